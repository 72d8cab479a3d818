//! Python's answers to the printer.

use std::borrow::Cow;

use super::comprehensions::with_their_lines;
use super::fields::{self, Requoter};
use super::place::Place;
use super::{legalize, parentheses, scopes, spacing};
use crate::lang::python::kind::Kind::{self, *};
use crate::lang::python::kind::{is_case, is_compound_statement};
use crate::lang::python::language::Python;
use crate::lang::python::lex::{self, Encoding};
use crate::lang::python::table::TABLE;
use crate::lang::{Context, Conventions, ListStyle, Offside, Separator, Writing};
use crate::term::{Arena, Label, ParseOnDemand, Span, Term};

impl Writing for Python {
    fn conventions(&self) -> &'static Conventions {
        &Conventions {
            block_opener: ":",
            indent: "    ",
            line_width: 88,
            comment_padding: "  ",
            optional_tokens: &["(", ")", ",", ";", "\\"],
            respells_literals: true,
            closes_up_blank_lines: true,
            sets_tall_elements_apart: false,
        }
    }

    fn may_break_before(&self, parent: Term, position: usize, context: Context) -> bool {
        let child = parent.children.get(position);
        !Place::from(context).within(parent).is_unbracketed
            || Module.is(parent)
            || Block.is(parent)
            || child.is_some_and(|child| self.needs_own_lines(child))
    }

    fn list_style(&self, label: Label, _: &[Term]) -> Option<ListStyle> {
        TABLE.list_style(Kind::of_label(label)?)
    }

    fn offside(&self) -> Option<&'static dyn Offside> {
        Some(&Self::LANGUAGE)
    }

    /// A character that the file's encoding lacks is escaped. Outside a plain string or a comment,
    /// that does not read back.
    fn encoded<'t>(&self, source: &[u8], text: &'t [u8]) -> Cow<'t, [u8]> {
        let Some(text) = str::from_utf8(text).ok().filter(|it| !it.is_ascii()) else {
            return text.into();
        };
        let encoding = Encoding::of(source);
        let encoded = |character: char| {
            let known = encoding.encoded(character.encode_utf8(&mut [0; 4]));
            known.unwrap_or_else(|| match u32::from(character) {
                code @ ..=0xffff => format!("\\u{code:04x}").into(),
                code => format!("\\U{code:08x}").into(),
            })
        };
        text.chars().flat_map(encoded).collect()
    }

    fn holds_text(&self, parent: Label) -> bool {
        matches!(Kind::of_label(parent), Some(FormatString | FormatSpecifier))
    }

    fn separator_after(&self, list: Term, index: usize) -> Separator {
        spacing::separator_after(list, index)
    }

    fn context(&self, parent: Term, _: usize, outer: Context) -> Context {
        Place::from(outer).within(parent).into()
    }

    fn needs_parentheses(&self, parent: Term, index: usize, context: Context) -> bool {
        parentheses::are_needed(parent, index, context.into())
    }

    fn heeds_context(&self, term: Term) -> bool {
        ListSplat.is(term) || DictionarySplat.is(term)
    }

    fn is_self_contained(&self, term: Term) -> bool {
        parentheses::is_self_contained(term)
    }

    fn space_before(&self, parent: Term, position: usize) -> bool {
        spacing::space_before(parent, position)
    }

    fn would_fuse(&self, before: &[u8], after: &[u8]) -> bool {
        spacing::would_fuse(before, after)
    }

    fn legalize<'a>(&self, term: Term<'a>, arena: &'a Arena) -> Result<Term<'a>, Vec<Term<'a>>> {
        legalize::legalize(term, arena)
    }

    fn legalize_file<'a>(
        &self,
        file: Term<'a>,
        source: &'a [u8],
        parser: &dyn ParseOnDemand<'a>,
        arena: &'a Arena,
    ) -> Result<Term<'a>, Vec<Term<'a>>> {
        match scopes::misplaced(file, parser) {
            misplaced if misplaced.is_empty() => {
                Ok(Requoter { source, arena }.changed(with_their_lines(file, source, arena)))
            }
            misplaced => Err(misplaced),
        }
    }

    fn needs_later_release(&self, term: Term, source: &[u8], written: &[u8]) -> bool {
        let was_classic = |old: Term| {
            let span = old.source_span().filter(|_| FormatString.is(old));
            span.is_none_or(|span| fields::is_classic(&source[span.range()]))
        };
        FormatString.is(term)
            && !fields::is_classic(written)
            && term.layout_source().is_none_or(was_classic)
    }
}

impl Offside for Python {
    fn is_bracketed(&self, context: Context) -> bool {
        !Place::from(context).is_unbracketed
    }

    fn needs_own_lines(&self, term: Term) -> bool {
        let is_clause = |kind: Kind| kind.is_later_clause() || kind == Decorator;
        is_compound_statement(term) || is_case(term) || Kind::of(term).is_some_and(is_clause)
    }

    fn has_loose_line_break(&self, text: &[u8], span: Span) -> bool {
        lex::has_loose_line_break(text, span)
    }

    fn takes_parentheses(&self, parent: Term, index: usize) -> bool {
        parentheses::may_stand_round(parent, index)
    }

    fn statement_separator(&self) -> &'static str {
        ";"
    }
}

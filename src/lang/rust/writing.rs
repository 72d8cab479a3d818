//! From values to Rust text.

use std::borrow::Cow;

use super::kind::Kind;
use super::rustfmt::OPTIONAL_TOKENS;
use super::surroundings::Surroundings;
use super::{Rust, legalize, names, parentheses, recast, shorthand, spacing};
use crate::lang::backend::Grammar;
use crate::lang::{Context, Conventions, ListStyle, Separator, Writing};
use crate::term::{Arena, Label, ParseOnDemand, Term};

impl Writing for Rust {
    fn conventions(&self) -> &'static Conventions {
        &Conventions {
            block_opener: "{",
            indent: "    ",
            line_width: 100,
            comment_padding: " ",
            optional_tokens: OPTIONAL_TOKENS,
            respells_literals: false,
            closes_up_blank_lines: false,
            sets_tall_elements_apart: false,
        }
    }

    fn may_break_before(&self, parent: Term, position: usize, _: Context) -> bool {
        spacing::may_break_before(parent, position)
    }

    fn list_style(&self, label: Label, children: &[Term]) -> Option<ListStyle> {
        Self::style_of_list(label, children)
    }

    fn name_spelling<'t>(&self, name: &'t [u8]) -> Cow<'t, [u8]> {
        names::spelling(name)
    }

    fn escaped_name(&self, name: &[u8]) -> Vec<u8> {
        names::raw(name)
    }

    fn shorthand_label(&self) -> Option<Label> {
        Some(Kind::FieldPattern.label())
    }

    fn long_form<'a>(&self, term: Term<'a>, arena: &'a Arena) -> Option<Term<'a>> {
        shorthand::long_form(term, arena)
    }

    fn short_form<'a>(&self, term: Term<'a>, long: Term<'a>, arena: &'a Arena) -> Term<'a> {
        shorthand::short_form(term, long, arena)
    }

    /// An import that is split in two is still one thing to those who use it.
    fn shares_decoration(&self, old: Term, new: Term) -> bool {
        Kind::UseDeclaration.is(old) && Kind::UseDeclaration.is(new)
    }

    fn separator_after(&self, list: Term, index: usize) -> Separator {
        spacing::separator_after(list, index)
    }

    fn is_implied(&self, parent: Label, index: usize) -> bool {
        index == 0 && parent == Kind::ShorthandFieldInitializer.label()
    }

    fn context(&self, parent: Term, index: usize, outer: Context) -> Context {
        Surroundings::from(outer).of_child(parent, index).into()
    }

    fn needs_parentheses(&self, parent: Term, index: usize, context: Context) -> bool {
        parentheses::are_needed(parent, index, context.into())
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

    fn is_recast<'a, 'r>(
        &self,
        intended: Term<'a>,
        old: &dyn ParseOnDemand<'a>,
        reread: Term<'r>,
        new: &dyn ParseOnDemand<'r>,
    ) -> bool {
        recast::is_recast(intended, old, reread, new)
    }
}

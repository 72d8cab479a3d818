//! From values to Go text.

use super::kind::Kind;
use super::language::Go;
use super::{jumps, legalize, mend, parentheses, spacing};
use crate::lang::backend::Grammar;
use crate::lang::{Context, Conventions, Line, ListStyle, Separator, Writing};
use crate::term::{Arena, Label, ParseOnDemand, Term};

impl Writing for Go {
    fn conventions(&self) -> &'static Conventions {
        &Conventions {
            block_opener: "{",
            indent: "\t",
            // gofmt has no limit.
            line_width: 100,
            comment_padding: " ",
            optional_tokens: &["(", ")", ",", ";"],
            respells_literals: true,
            closes_up_blank_lines: true,
            sets_tall_elements_apart: false,
        }
    }

    fn may_break_before(&self, parent: Term, position: usize, _: Context) -> bool {
        spacing::may_break_before(parent, position)
    }

    fn list_style(&self, label: Label, children: &[Term]) -> Option<ListStyle> {
        Self::style_of_list(label, children)
    }

    fn separator_after(&self, list: Term, index: usize) -> Separator {
        spacing::separator_after(list, index)
    }

    fn mark_at(&self, list: Term, position: usize, line: Line) -> Option<&'static str> {
        spacing::mark_at(list, position, line)
    }

    fn needs_elements(&self, list: Label) -> bool {
        matches!(
            Kind::of_label(list),
            Some(Kind::Indices | Kind::TypeParameterList)
        )
    }

    fn context(&self, parent: Term, index: usize, outer: Context) -> Context {
        parentheses::context(parent, index, outer)
    }

    fn needs_parentheses(&self, parent: Term, index: usize, context: Context) -> bool {
        parentheses::are_needed(parent, index, context)
    }

    fn is_self_contained(&self, term: Term) -> bool {
        parentheses::is_primary(term)
    }

    fn space_before(&self, parent: Term, position: usize) -> bool {
        spacing::space_before(parent, position)
    }

    fn would_fuse(&self, before: &[u8], after: &[u8]) -> bool {
        spacing::would_fuse(before, after)
    }

    fn legalize<'a>(&self, term: Term<'a>, arena: &'a Arena) -> Result<Term<'a>, Vec<Term<'a>>> {
        let term = mend::mended(term, arena);
        let misplaced = legalize::misplaced(term);
        if misplaced.is_empty() {
            Ok(term)
        } else {
            Err(misplaced)
        }
    }

    fn legalize_file<'a>(
        &self,
        file: Term<'a>,
        source: &'a [u8],
        parser: &dyn ParseOnDemand<'a>,
        _: &'a Arena,
    ) -> Result<Term<'a>, Vec<Term<'a>>> {
        let stray = jumps::stray(file, source, parser);
        if stray.is_empty() {
            Ok(file)
        } else {
            Err(stray)
        }
    }
}

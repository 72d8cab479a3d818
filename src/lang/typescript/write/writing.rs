//! TypeScript's hooks for the printer.

use super::finish::{Around, Finisher};
use super::{guard, mend, parentheses, shorthand, spacing, validity};
use crate::lang::backend::Grammar;
use crate::lang::typescript::kind::Kind;
use crate::lang::typescript::language::TypeScript;
use crate::lang::{Context, Conventions, Line, ListStyle, Separator, Writing};
use crate::term::{Arena, Label, ParseOnDemand, Term};

impl Writing for TypeScript {
    fn conventions(&self) -> &'static Conventions {
        &Conventions {
            block_opener: "{",
            indent: "  ",
            line_width: 80,
            comment_padding: " ",
            optional_tokens: &["(", ")", ",", ";", "|"],
            respells_literals: true,
            closes_up_blank_lines: true,
            sets_tall_elements_apart: true,
        }
    }

    fn may_break_before(&self, parent: Term, position: usize, _: Context) -> bool {
        spacing::may_break_before(parent, position)
    }

    fn list_style(&self, label: Label, children: &[Term]) -> Option<ListStyle> {
        Self::style_of_list(label, children)
    }

    fn reads_statements_alone(&self) -> bool {
        false
    }

    fn holds_text(&self, parent: Label) -> bool {
        matches!(
            Kind::of_label(parent),
            Some(Kind::TemplateLiteralType | Kind::TemplateString)
        )
    }

    fn shorthand_label(&self) -> Option<Label> {
        Some(Kind::Pair.label())
    }

    fn long_form<'a>(&self, term: Term<'a>, arena: &'a Arena) -> Option<Term<'a>> {
        shorthand::long_form(term, arena)
    }

    fn short_form<'a>(&self, term: Term<'a>, long: Term<'a>, arena: &'a Arena) -> Term<'a> {
        shorthand::short_form(term, long, arena)
    }

    fn separator_after(&self, list: Term, index: usize) -> Separator {
        spacing::separator_after(list, index)
    }

    fn mark_at(&self, list: Term, position: usize, line: Line) -> Option<&'static str> {
        let is_between = (1..list.children.len()).contains(&position);
        let shares_line =
            line == Line::GoesOn && is_between && self.list_style(list.label, &[])?.is_block();
        (shares_line && guard::needs_line_break(list, position)).then_some(";")
    }

    fn guard_before<'a>(
        &self,
        list: Term<'a>,
        index: usize,
        source: &[u8],
        parser: &dyn ParseOnDemand<'a>,
    ) -> Option<&'static str> {
        (self.list_style(list.label, &[])?.is_block()
            && guard::runs_on(list, index, source, parser))
        .then_some(";")
    }

    fn context(&self, parent: Term, index: usize, outer: Context) -> Context {
        parentheses::context(parent, index, outer)
    }

    fn needs_parentheses(&self, parent: Term, index: usize, context: Context) -> bool {
        parentheses::are_needed(parent, index, context)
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
        let term = mend::mended(term, arena);
        match validity::faults(term, self.dialect) {
            faults if faults.is_empty() => Ok(term),
            faults => Err(faults),
        }
    }

    fn legalize_file<'a>(
        &self,
        file: Term<'a>,
        source: &'a [u8],
        parser: &dyn ParseOnDemand<'a>,
        arena: &'a Arena,
    ) -> Result<Term<'a>, Vec<Term<'a>>> {
        let mut finisher = Finisher::new(*self, source, parser, arena);
        let file = finisher.node(file, Around::default());
        if finisher.misplaced.is_empty() {
            Ok(file)
        } else {
            Err(finisher.misplaced)
        }
    }
}

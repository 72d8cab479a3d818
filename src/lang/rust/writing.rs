//! From values to Rust text.

use std::borrow::Cow;

use super::kind::{self, Kind};
use super::{Rust, legalize, names, precedence, spacing};
use crate::lang::{Context, ListStyle, Separator, Writing};
use crate::term::{Arena, Label, ParseOnDemand, Term};

impl Writing for Rust {
    fn list_style(&self, label: Label, children: &[Term]) -> Option<ListStyle> {
        kind::list_style(label, children)
    }

    fn name_spelling<'t>(&self, name: &'t [u8]) -> Cow<'t, [u8]> {
        names::spelling(name)
    }

    fn separator_after(&self, list: Term, index: usize) -> Separator {
        spacing::separator_after(list, index)
    }

    fn is_implied(&self, parent: Label, index: usize) -> bool {
        index == 0 && parent == Kind::ShorthandFieldInitializer.label()
    }

    fn context(&self, parent: Term, index: usize, outer: Context) -> Context {
        precedence::context(parent, index, outer)
    }

    fn needs_parentheses(&self, parent: Term, index: usize, context: Context) -> bool {
        precedence::needs_parentheses(parent, index, context)
    }

    fn is_self_contained(&self, term: Term) -> bool {
        precedence::is_self_contained(term)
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

    fn is_recast<'a>(
        &self,
        intended: (Term<'a>, &dyn ParseOnDemand<'a>),
        reread: (Term<'a>, &dyn ParseOnDemand<'a>),
    ) -> bool {
        legalize::is_recast(intended, reread)
    }
}

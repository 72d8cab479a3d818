//! The parentheses that end an optional chain mean something, and so stay in the value.

use crate::lang::backend::{is_bare, placement_for};
use crate::lang::typescript::kind::Kind::ParenthesizedChain;
use crate::lang::typescript::kind::is_open_chain;
use crate::lang::typescript::language::Builder;
use crate::term::{Placement, Role, Span, Term};

/// The children of a link.
pub fn with_ended_chain<'a>(build: Builder<'a>, children: &[Term<'a>]) -> Option<Vec<Term<'a>>> {
    let [object, next, ..] = *children else {
        return None;
    };
    if is_bare(object) || next.is_token("?.") || !is_open_chain(object) {
        return None;
    }

    let (outer, inner) = (object.placement.span, object.source_span()?);
    let placement = Placement {
        span: inner,
        anchor: Some(inner),
        ..object.placement
    };
    let [open, close] =
        [outer.start(), outer.end() - 1].map(|at| build.token(Span::new(at, at + 1)));
    let parts = [open, build.arena.with_placement(object, placement), close];
    let ended = build.joined(ParenthesizedChain, &parts, placement_for(Role::Expression));
    Some([&[ended], &children[1..]].concat())
}

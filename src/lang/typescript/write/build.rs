//! Makes the nodes that no quote has written.

use crate::lang::typescript::kind::Kind;
use crate::term::{Arena, Label, Node, Placement, Role, Term};

/// A token among the parts of what stands in the place of `term`.
pub fn token<'a>(text: &'static str, term: Term<'a>, arena: &'a Arena) -> Term<'a> {
    let placement = Placement {
        span: term.placement.span,
        role: Role::Other,
        ..Placement::default()
    };
    arena.node(Node {
        placement,
        ..Node::leaf(Label::Token, text.as_bytes())
    })
}

/// A node that takes the place of `term`, which may be among its children.
pub fn wrapper<'a>(
    kind: Kind,
    children: &[Term<'a>],
    term: Term<'a>,
    arena: &'a Arena,
) -> Term<'a> {
    let without_gap = |child: &Term<'a>| {
        arena.with_placement(
            child,
            Placement {
                gap: None,
                ..child.placement
            },
        )
    };
    let children = Vec::from_iter(children.iter().map(without_gap));
    arena.node(Node {
        placement: term.placement,
        ..Node::list(kind.label(), arena.terms(&children))
    })
}

/// `term` between two marks.
pub fn enclosed<'a>(
    kind: Kind,
    [open, close]: [&'static str; 2],
    term: Term<'a>,
    arena: &'a Arena,
) -> Term<'a> {
    wrapper(
        kind,
        &[token(open, term, arena), term, token(close, term, arena)],
        term,
        arena,
    )
}

/// `inner` in the place of `outer`.
pub fn unwrapped<'a>(inner: Term<'a>, outer: Term<'a>, arena: &'a Arena) -> Term<'a> {
    let placement = Placement {
        role: inner.placement.role,
        ..outer.placement
    };
    arena.with_placement(inner, placement)
}

pub fn deleted<'a>(term: Term<'a>, arena: &'a Arena) -> Term<'a> {
    arena.node(Node {
        placement: term.placement,
        ..Node::list(Label::Run, &[])
    })
}

pub fn is_deleted(term: Term) -> bool {
    term.run().is_some_and(<[_]>::is_empty)
}

/// The same node with more or fewer children, in the layout that it has or takes over.
pub fn rebuilt<'a>(term: Term<'a>, children: &[Term<'a>], arena: &'a Arena) -> Term<'a> {
    arena.rebuilt(term, term.label, children)
}

/// `term` itself, if `new` leaves each of its children as it is.
pub fn with_each_child<'a>(
    term: Term<'a>,
    arena: &'a Arena,
    mut new: impl FnMut(usize, Term<'a>) -> Term<'a>,
) -> Term<'a> {
    let children: Vec<_> = term
        .children
        .iter()
        .enumerate()
        .map(|(index, it)| new(index, it))
        .collect();
    let is_same = children
        .iter()
        .zip(term.children)
        .all(|(new, old)| std::ptr::eq(*new, *old));
    if is_same {
        term
    } else {
        arena.edited(term, &children)
    }
}

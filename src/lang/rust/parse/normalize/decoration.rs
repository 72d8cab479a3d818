//! Attributes and visibility, which stand outside the node that carries them.

use crate::lang::backend::Grammar;
use crate::lang::backend::extent;
use crate::lang::rust::Rust;
use crate::lang::rust::kind::Kind;
use crate::lang::rust::parse::builder::Builder;
use crate::term::{Label, Placement, Role, Span, Term};

pub fn is_decoration(term: Term) -> bool {
    Kind::AttributeItem.is(term) || Kind::VisibilityModifier.is(term)
}

pub fn with_decoration_outside<'a>(
    build: Builder<'a>,
    kind: Kind,
    children: &[Term<'a>],
    span: Span,
    placement: Placement<'a>,
) -> Term<'a> {
    let leading = children.iter().take_while(|child| is_decoration(child));
    let (decoration, own) = children.split_at(leading.count());

    let inner = match (kind, own) {
        (_, []) => return build.node(kind, children, span, placement),
        // `S { x }` holds both the field's name and the variable.
        (Kind::ShorthandFieldInitializer, [name]) => {
            build.joined(kind, &[build.in_role(name, Role::Member), name], placement)
        }
        _ => build.joined(kind, own, placement),
    };
    decorated(build, decoration, inner)
}

pub fn decorated<'a>(build: Builder<'a>, decoration: &[Term<'a>], term: Term<'a>) -> Term<'a> {
    if decoration.is_empty() {
        return term;
    }

    let (own, inner) = term.split_decoration();
    let children = [decoration, own, &[inner]].concat();
    let span = extent(&children);
    let decorated = build.labelled(Label::Decorated, &children, span, inner.placement);

    let mut neighbours = children.iter().zip(&children[1..]);
    let is_marked = neighbours.any(|(left, right)| {
        let gap = Span::new(left.placement.span.end(), right.placement.span.start());
        Rust::says_skip(build.source, gap)
    });
    if is_marked {
        build.protected(decorated)
    } else {
        decorated
    }
}

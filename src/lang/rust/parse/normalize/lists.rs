//! Lists lose their delimiters and separators, and join what the tree has as siblings.

use super::decoration::{decorated, is_decoration};
use crate::lang::backend::placement_for;
use crate::lang::rust::kind::{Kind, is_statement};
use crate::lang::rust::parse::builder::Builder;
use crate::term::{Label, Placement, Role, Span, Term};

pub fn list<'a>(
    build: Builder<'a>,
    kind: Kind,
    children: &[Term<'a>],
    span: Span,
    placement: Placement<'a>,
) -> Term<'a> {
    let mut elements: Vec<Term<'a>> = Vec::with_capacity(children.len());
    let mut decoration = Vec::new();
    for &child in children {
        if child.is_token("..") {
            elements.push(bare_dots(build, kind, child));
        } else if child.label == Label::Token {
            continue;
        } else if is_decoration(child) {
            decoration.push(child);
        } else if let Some(last) = elements.last_mut()
            && let Some(joined) = continued(build, last, child)
        {
            *last = joined;
        } else {
            elements.push(decorated(build, &decoration, child));
            decoration.clear();
        }
    }
    elements.append(&mut decoration);

    build.protect_marked(&mut elements, span.start());
    build.node(kind, &elements, span, placement)
}

/// The `..` before a closing brace, which a repair kept from the parser.
fn bare_dots<'a>(build: Builder<'a>, list: Kind, dots: Term<'a>) -> Term<'a> {
    let (kind, role) = match list {
        Kind::FieldInitializerList => (Kind::BaseFieldInitializer, Role::Other),
        Kind::FieldPatterns => (Kind::RemainingFieldPattern, Role::Pattern),
        _ => (Kind::RangeExpression, Role::Expression),
    };
    build.joined(kind, &[dots], placement_for(role))
}

/// The element `last` together with `next`, if that is the rest of it.
fn continued<'a>(build: Builder<'a>, last: Term<'a>, next: Term<'a>) -> Option<Term<'a>> {
    let (kind, end) = match (Kind::of(next)?, next.children) {
        // `m!();` among items, and `if a {};`.
        (Kind::EmptyStatement, [semicolon]) if !is_statement(last) => {
            (Kind::ExpressionStatement, *semicolon)
        }
        // `Iterator<Item: Clone>`.
        (Kind::TraitBounds, _) => (Kind::BoundedArgument, next),
        _ => return None,
    };

    let (decoration, start) = last.split_decoration();
    let inner = Placement {
        statement: false,
        ..start.placement
    };
    let outer = Placement {
        role: Role::Other,
        ..start.placement
    };
    let children = [build.arena.with_placement(start, inner), end];
    let joined = build.joined(kind, &children, outer);
    Some(decorated(build, decoration, joined))
}

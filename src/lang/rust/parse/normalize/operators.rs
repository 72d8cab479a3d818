//! Operations, calls and assignments.

use crate::lang::rust::kind::Kind;
use crate::lang::rust::operators;
use crate::lang::rust::parse::builder::{Builder, extent, is_bare, placement_for};
use crate::lang::rust::parse::shape::Shape;
use crate::term::{Label, Node, Placement, Role, Term};

/// `a * b`, and a `let` chain, which is a flat list in the tree.
pub fn operation<'a>(
    build: Builder<'a>,
    children: &[Term<'a>],
    placement: Placement<'a>,
) -> Term<'a> {
    let mut left = children[0];
    let (pairs, _) = children[1..].as_chunks();
    for &[symbol, right] in pairs {
        let name = operators::spelled(symbol.text).map(|operator| operator.name().as_bytes());
        let operator = build.arena.node(Node {
            label: Label::Custom,
            text: name.unwrap_or(symbol.text),
            ..*symbol
        });
        let span = extent(&[left, right]);
        left = build.labelled(Label::Op, &[operator, left, right], span, placement);
    }
    left
}

/// `x.f(y)` is a method call, not a call of the field `x.f`.
pub fn call<'a>(
    build: Builder<'a>,
    callee: Term<'a>,
    arguments: Term<'a>,
    placement: Placement<'a>,
) -> Term<'a> {
    let (field, turbofish) = match callee.children {
        [field, turbofish @ ..] if Kind::GenericFunction.is(callee) && is_bare(callee) => {
            (*field, turbofish)
        }
        _ => (callee, &[][..]),
    };

    let is_name = |member: Term| member.label == Label::Name || Kind::Metavariable.is(member);
    let has_name = matches!(field.children, [_receiver, _dot, member] if is_name(member));
    if Kind::FieldExpression.is(field) && is_bare(field) && has_name {
        let children = [field.children, turbofish, &[arguments]].concat();
        return build.joined(Kind::MethodCall, &children, placement);
    }
    build.joined(Kind::CallExpression, &[callee, arguments], placement)
}

fn assigns(kind: Kind) -> bool {
    matches!(
        kind,
        Kind::AssignmentExpression | Kind::CompoundAssignmentExpr
    )
}

/// The grammar reads `a = b = c` and `return a = b` from the left, and Rust from the right.
pub fn assignment<'a>(
    build: Builder<'a>,
    kind: Kind,
    children: &[Term<'a>],
    placement: Placement<'a>,
    parent: Shape,
) -> Term<'a> {
    use Kind::*;
    // Some ranges are shown to the parser as assignments.
    let kind = match children {
        [_start, dots, _end] if dots.text.starts_with(b"..") => RangeExpression,
        _ => kind,
    };
    let mut term = build.joined(kind, children, placement);
    if matches!(parent, Shape::Node(parent) if assigns(parent)) {
        return term;
    }

    while let (Some(outer), [left, operator, right]) = (Kind::of(term), term.children)
        && let (Some(inner), [start @ .., last]) = (Kind::of(left), left.children)
        && (assigns(outer) || outer == RangeExpression)
        && (assigns(inner) || matches!(inner, ReturnExpression | YieldExpression | BreakExpression))
        && is_bare(left)
        && last.placement.role == Role::Expression
    {
        let operand = placement_for(Role::Expression);
        let tail = build.joined(outer, &[last, operator, right], operand);
        term = build.joined(inner, &[start, &[tail]].concat(), placement);
    }
    term
}

//! Calls and assignments.

use crate::lang::backend::Shape;
use crate::lang::backend::{is_bare, placement_for};
use crate::lang::rust::kind::Kind;
use crate::lang::rust::parse::builder::Builder;
use crate::term::{Label, Placement, Role, Term};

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
    parent: Shape<Kind>,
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

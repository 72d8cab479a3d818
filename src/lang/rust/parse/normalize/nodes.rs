//! Makes the value of a node whose children have theirs.

use super::decoration::with_decoration_outside;
use super::lists::list;
use super::{operators, restore};
use crate::lang::backend::{self, Shape};
use crate::lang::backend::{extent, placement_for};
use crate::lang::rust::kind::Kind;
use crate::lang::rust::parse::builder::Builder;
use crate::lang::rust::parse::{macro_body, split};
use crate::term::{Placement, Role, Span, Term};

pub type Branch<'a, 'c> = backend::Branch<'a, 'c, Kind>;

pub fn normalize<'a>(build: Builder<'a>, branch: &Branch<'a, '_>) -> Term<'a> {
    let Branch {
        children,
        span,
        placement,
        ..
    } = *branch;
    let kind = match (branch.shape, children) {
        // `($($x),*)` is a tuple.
        (Shape::Parentheses, [_open, inner, _close]) if Kind::MacroRepetition.is(inner) => {
            Kind::TupleExpression
        }
        (Shape::Parentheses, [_open, inner, _close]) => return build.grouped(inner, branch),
        (Shape::Node(kind), _) => kind,
        _ => return build.operation(children, placement),
    };

    let special = only_child(build, kind, branch)
        .or_else(|| restore::node(build, kind, children, span, placement))
        .or_else(|| reshaped(build, kind, branch));
    match special {
        Some(term) => term,
        None if kind.list_style().is_some() => list(build, kind, children, span, placement),
        None => with_decoration_outside(build, kind, children, span, placement),
    }
}

/// The one child of a node that is otherwise filler.
pub fn unwrapped<'a>(build: Builder<'a>, only: Term<'a>, wrapper: &Branch<'a, '_>) -> Term<'a> {
    match wrapper.shape {
        Shape::Node(Kind::ScopedIdentifier) => {}
        Shape::Node(Kind::ExpressionStatement) => return normalize(build, wrapper),
        _ => return only,
    }

    // What starts a path is read as a type, wherever the path stands.
    let (kind, role) = match wrapper.placement.role {
        Role::Expression => (Kind::GenericFunction, Role::Expression),
        Role::Pattern => (Kind::GenericPattern, Role::Pattern),
        _ => (Kind::GenericType, Role::Type),
    };
    let mut children = only.children.to_vec();
    if let Some(name) = children.first_mut() {
        let name_role = if role == Role::Pattern {
            Role::Other
        } else {
            role
        };
        *name = build.in_role(name, name_role);
    }
    let placement = Placement {
        role,
        ..wrapper.placement
    };
    build.node(kind, &children, wrapper.span, placement)
}

/// The child of a node that adds nothing to it.
fn only_child<'a>(build: Builder<'a>, kind: Kind, branch: &Branch<'a, '_>) -> Option<Term<'a>> {
    use Kind::*;
    Some(match (kind, branch.children) {
        // `(A + B)` and `(a | b)` are parentheses, not tuples.
        (TupleType | TuplePattern, [_open, inner, _close])
            if !inner.is_token(",")
                && !RemainingFieldPattern.is(inner)
                && !MacroRepetition.is(inner) =>
        {
            build.grouped(inner, branch)
        }
        // `if a {}` is the same expression, whether or not it is the last in its block.
        (ExpressionStatement, [only]) => {
            let placement = Placement {
                statement: true,
                ..only.placement
            };
            build.arena.with_placement(only, placement)
        }
        (MatchPattern | LifetimeParameter, [only]) => only,
        // The `T` of `fn f<T>(x: T)` is the same value in both places, and so is a plain variant.
        (TypeParameter, [name]) => build.in_role(name, Role::Parameter),
        (EnumVariant, [name]) => build.in_role(name, Role::Variant),
        _ => return None,
    })
}

/// A node whose label or children are not the grammar's.
fn reshaped<'a>(build: Builder<'a>, kind: Kind, branch: &Branch<'a, '_>) -> Option<Term<'a>> {
    use Kind::*;
    let placement = branch.placement;
    let node = |kind, children: &[Term<'a>]| build.node(kind, children, branch.span, placement);
    let inner_list =
        |kind, children, role| list(build, kind, children, extent(children), placement_for(role));

    Some(match (kind, branch.children) {
        (CallExpression, [callee, arguments]) => {
            operators::call(build, callee, arguments, placement)
        }
        (AssignmentExpression | CompoundAssignmentExpr, children) => {
            operators::assignment(build, kind, children, placement, branch.parent)
        }
        (ArrayExpression, [.., semicolon, _length, _close]) if semicolon.is_token(";") => {
            node(ArrayRepeat, branch.children)
        }
        (Block, [label, colon, body @ ..]) if LoopLabel.is(label) => {
            let block = inner_list(Block, body, Role::Expression);
            node(LabeledBlock, &[label, colon, block])
        }
        // The fields of a pattern get a list of their own, like the arguments of a call.
        (TupleStructPattern, [name, fields @ ..]) => {
            let fields = inner_list(PatternArguments, fields, Role::Other);
            node(kind, &[name, fields])
        }
        (StructPattern, [name, fields @ ..]) => {
            let fields = inner_list(FieldPatterns, fields, Role::Other);
            node(kind, &[name, fields])
        }
        // A body that the parser was not shown.
        (DeclarationList, [open, close]) => {
            let inside = Span::new(open.placement.span.end(), close.placement.span.start());
            node(kind, &split::items(build, inside))
        }
        (MacroDefinition, [keyword, name, rules @ ..]) => node(
            kind,
            &[keyword, name, macro_body::rules(build, extent(rules))],
        ),
        (MatchArm, children) => arm(build, children, placement),
        _ => return None,
    })
}

/// The comma belongs to the list of arms, and the guard to the arm.
fn arm<'a>(build: Builder<'a>, children: &[Term<'a>], placement: Placement<'a>) -> Term<'a> {
    let mut parts = Vec::with_capacity(children.len());
    for &child in children {
        if Kind::MatchPattern.is(child) {
            parts.extend_from_slice(child.children);
        } else if !child.is_token(",") {
            parts.push(child);
        }
    }
    with_decoration_outside(build, Kind::MatchArm, &parts, extent(&parts), placement)
}

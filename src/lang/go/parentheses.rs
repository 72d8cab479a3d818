//! Where Go needs the parentheses that values leave out.

use super::kind::Kind::{self, *};
use super::table::TABLE;
use crate::lang::Context;
use crate::term::{Label, Role, Term};

/// Between an `if`, `for` or `switch` and its body, and within no brackets there.
const IN_HEAD: Context = Context([1, 0, 0]);

pub fn context(parent: Term, index: usize, outer: Context) -> Context {
    let Some(kind) = Kind::of(parent) else {
        return outer;
    };
    let is_body = matches!(
        Kind::of(parent.children[index]),
        Some(Block | CaseList | IfStatement)
    );
    let is_delimited = TABLE.list_style(kind).is_some_and(|it| !it.open.is_empty());
    match kind {
        _ if is_body || is_delimited => Context::default(),
        IfStatement | ForStatement | ExpressionSwitchStatement | TypeSwitchStatement => IN_HEAD,
        SliceExpression | TypeAssertionExpression if index > 0 => Context::default(),
        ArrayType => Context::default(),
        _ => outer,
    }
}

pub fn are_needed(parent: Term, index: usize, context: Context) -> bool {
    let child = parent.children[index];
    if context == IN_HEAD && starts_like_body(child) {
        return true;
    }

    let is_followed_by_dot = parent
        .children
        .get(index + 1)
        .is_some_and(|it| it.is_token("."));
    match Kind::of(parent) {
        None => TABLE.is_loose_operand(parent, index),
        Some(UnaryExpression | StarExpression | NegatedType) => child.label == Label::Op,
        // `1.x` would start with a float.
        _ if is_followed_by_dot => child.label == Label::Number || !is_primary(child),
        Some(IndexExpression | SliceExpression) => index == 0 && !is_primary(child),
        Some(CallExpression) => index == 0 && !can_be_called(child),
        // In `chan <-chan T`, the arrow is the first `chan`'s.
        Some(ChannelType) => index == 1 && only_receives(child),
        _ => false,
    }
}

/// In `if x == T{} {`, the first braces would be the body.
fn starts_like_body(term: Term) -> bool {
    let is_named = |of: &Term| !is_written_as_type(of);
    CompositeLiteral.is(term) && term.children.first().is_some_and(is_named)
}

fn is_written_as_type(term: Term) -> bool {
    Kind::of(term).is_some_and(|kind| TABLE.role(kind) == Some(Role::Type))
}

fn only_receives(term: Term) -> bool {
    ChannelType.is(term) && term.children.first().is_some_and(|it| it.is_token("<-"))
}

/// Whether a selector, an index or arguments after it would apply to all of it.
pub fn is_primary(term: Term) -> bool {
    match Kind::of(term) {
        Some(UnaryExpression | FunctionType) => false,
        Some(kind) => !kind.is_prefix_type(),
        None => term.label != Label::Op,
    }
}

/// Most types can be, as in `[]byte(s)`.
fn can_be_called(term: Term) -> bool {
    if !is_written_as_type(term) {
        return is_primary(term);
    }

    // What follows `func()` would be its results.
    let mut last = term;
    while let (Some(kind), [.., element]) = (Kind::of(last), last.children)
        && kind.is_prefix_type()
    {
        last = element;
    }
    !only_receives(term) && !FunctionType.is(last)
}

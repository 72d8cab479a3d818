//! What the grammar accepts and the compiler does not.

use super::kind::Kind::{self, *};
use crate::term::Term;

/// The children that cannot stand where they do.
pub fn misplaced(parent: Term<'_>) -> Vec<Term<'_>> {
    match (Kind::of(parent), parent.children) {
        (Some(DeferStatement | GoStatement), [_, call]) if !CallExpression.is(call) => vec![call],
        (Some(ArgumentList), [earlier @ .., _]) => earlier
            .iter()
            .copied()
            .filter(|it| VariadicArgument.is(it))
            .collect(),
        _ => Vec::new(),
    }
}

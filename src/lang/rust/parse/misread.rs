//! What the grammar accepts and Rust does not. Tokens that only read so are not code.

use crate::lang::backend::is_bare;
use crate::lang::rust::kind::Kind;
use crate::lang::rust::names::is_bare_keyword;
use crate::lang::rust::precedence::{Operand, is_comparison};
use crate::term::{Term, with_stack};

pub fn is_misread(term: Term) -> bool {
    // The name of an attribute may be `unsafe`.
    let inside = match term.children {
        [_name, rest @ ..] if Kind::Attribute.is(term) => rest,
        children => children,
    };
    is_bare_keyword(term)
        || chains_comparisons(term)
        || guesses_at_opaque(term)
        || with_stack(|| inside.iter().any(|child| is_misread(child)))
}

/// `Vec<T>::new()`, read as two comparisons.
fn chains_comparisons(term: Term) -> bool {
    let compares = |term: Term| term.operator().is_some_and(is_comparison);
    let mut children = term.children.iter();
    compares(term) && children.any(|child| compares(child) && is_bare(child))
}

/// `$($x)* * 2` need not be a product, nor `a $rest` a struct.
fn guesses_at_opaque(term: Term) -> bool {
    let mut children = term.children.iter().enumerate();
    children.any(|(index, child)| match Kind::of(child) {
        Some(Kind::MacroRepetition) => Operand::at(term, index).is_some(),
        Some(Kind::Metavariable) => Kind::StructExpression.is(term) && index > 0,
        _ => false,
    })
}

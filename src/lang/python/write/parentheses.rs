//! Where Python needs grouping parentheses.

use super::place::Place;
use crate::lang::python::kind::Kind::{self, *};
use crate::lang::python::precedence::{Precedence, takes_bare_tuple, takes_yield};
use crate::term::{Label, Operator, Role, Term};

/// `place` is the child's.
pub fn are_needed(parent: Term, index: usize, place: Place) -> bool {
    let mut child = parent.children[index];
    if let (true, [value]) = (ValuePattern.is(child), child.children) {
        child = value;
    }
    if ValuePattern.is(parent) || parent.children[index].label == Label::Token {
        return false;
    }
    if Interpolation.is(parent) && (starts_with_brace(child) || ends_with_lambda(child)) {
        return true;
    }

    match Kind::of(child) {
        Some(GeneratorExpression) => {
            place.is_in_bases || !(ArgumentList.is(parent) && parent.children.len() == 1)
        }
        Some(Yield) => !takes_yield(parent, index),
        Some(Tuple | TuplePattern) => child.omits_delimiters() && !takes_bare_tuple(parent, index),
        // Parentheses cannot mend one that is in the wrong place.
        Some(ListSplat | DictionarySplat) => false,
        _ if Attribute.is(parent) && is_decimal_integer(child) => true,
        _ if place.is_in_display && (ListSplat.is(parent) || DictionarySplat.is(parent)) => {
            Precedence::of(child) < Precedence::of_operator(Operator::BitOr)
        }
        _ => Precedence::of(child) < Precedence::at(parent, index),
    }
}

/// A dot would make a float of it.
fn is_decimal_integer(term: Term) -> bool {
    term.label == Label::Number && !term.text.iter().any(u8::is_ascii_alphabetic)
}

/// In an f-string, a second brace would make text of the first.
fn starts_with_brace(mut term: Term) -> bool {
    loop {
        let first = term.written_at(0);
        match Kind::of(term) {
            Some(Dictionary | Set | DictionaryComprehension | SetComprehension) => return true,
            Some(Tuple) if term.omits_delimiters() => {}
            _ if term.children.is_empty() => return false,
            _ if Precedence::of_operand(term, first).is_none() => return false,
            _ if is_grouped(term, first) => return false,
            _ => {}
        }
        term = term.children[first];
    }
}

fn ends_with_lambda(mut term: Term) -> bool {
    if Tuple.is(term) && term.omits_delimiters() {
        return term.children.iter().any(|it| ends_with_lambda(it));
    }
    while let (true, [.., last]) = (ConditionalExpression.is(term), term.children) {
        if is_grouped(term, term.children.len() - 1) {
            return false;
        }
        term = last;
    }
    Lambda.is(term)
}

/// Whether a child gets parentheses, or keeps those of the source.
fn is_grouped(parent: Term, index: usize) -> bool {
    let child = parent.children[index];
    let old = parent.original().and_then(|it| it.children.get(index));
    let keeps_own = old.is_some_and(|old| {
        old.source_span() == child.source_span() && old.source_span() != Some(old.placement.span)
    });
    keeps_own || Precedence::of(child) < Precedence::at(parent, index)
}

pub fn is_self_contained(term: Term) -> bool {
    match Kind::of(term) {
        Some(GeneratorExpression | Yield) => false,
        Some(Tuple | TuplePattern) => !term.omits_delimiters(),
        _ => Precedence::of(term) == Precedence::Primary,
    }
}

/// Whether a child is an expression or a pattern, in a place for one.
pub fn may_stand_round(parent: Term, index: usize) -> bool {
    let child = parent.children[index];
    let is_part = ConcatenatedString.is(parent) || Slice.is(child);
    let is_operator = parent.label == Label::Op && index == 0;
    let is_value = match Kind::of(child) {
        Some(kind) => matches!(kind.role(), Role::Expression | Role::Pattern),
        None => child.label == Label::Op,
    };
    is_value && !is_part && !is_operator
}

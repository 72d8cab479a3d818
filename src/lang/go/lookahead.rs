//! What the grammar misreads or rejects, told from the tokens that follow a word.

use super::tokens::{is_keyword, may_end_statement};
use crate::lang::backend::{Lexeme, Token};
use crate::term::Span;

/// So that nested calls cannot make this quadratic.
const MOST_TOKENS: usize = 256;

/// After `new` or `make`: whether the first argument is a type that does not read as an expression.
/// The grammar takes such a type only after these words, and then takes nothing else.
pub fn takes_type(source: &[u8], mut rest: impl Iterator<Item = Token>) -> bool {
    if !rest.next().is_some_and(|next| next.is(b'(')) {
        return false;
    }

    let (mut has_type, mut has_function) = (false, false);
    let (mut depth, mut previous) = (0_usize, &b"("[..]);
    for token in rest.take(MOST_TOKENS) {
        let text = token.text(source);
        let follows_operand = may_end_statement(previous);
        let only_expressions_have_it = match token.lexeme {
            Lexeme::Punctuation(b',' | b')') if depth == 0 => break,
            Lexeme::Punctuation(b'(') => previous == b"." || (follows_operand && !has_function),
            Lexeme::Punctuation(b'{') => !matches!(previous, b"interface" | b"struct"),
            Lexeme::Punctuation(b'[' | b'*' | b'.') | Lexeme::Word => false,
            _ => text != b"<-",
        };
        if depth == 0 && only_expressions_have_it {
            return false;
        }

        has_function |= text == b"func";
        has_type |= is_keyword(text) || (token.is(b'[') && !follows_operand);
        depth = (depth + usize::from(token.opens())).saturating_sub(usize::from(token.closes()));
        previous = text;
    }
    has_type
}

/// After `func`: the brackets of `(r T) name[P any](`.
pub fn type_parameters_of_method(mut rest: impl Iterator<Item = Token>) -> Option<Span> {
    group(&mut rest, b'(')?;
    rest.next().filter(|name| name.lexeme == Lexeme::Word)?;
    let brackets = group(&mut rest, b'[')?;
    rest.next()?.is(b'(').then_some(brackets)
}

/// Passes the group that comes next, if it opens so.
fn group(rest: &mut impl Iterator<Item = Token>, opening: u8) -> Option<Span> {
    let first = rest.next().filter(|first| first.is(opening))?;
    let mut depth = 1;
    let last = rest.find(|token| {
        depth = depth + usize::from(token.opens()) - usize::from(token.closes());
        depth == 0
    })?;
    Some(first.span.join(last.span))
}

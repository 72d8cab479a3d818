//! What tree-sitter is shown of an expression: one line, with every name and literal alike.
//!
//! So it cannot take `print`, `match` or `type` for a keyword, never scans a string or an indent,
//! and meets the same few shapes again and again.

use crate::lang::ReadError;
use crate::lang::backend::{Excerpt, Masked};
use crate::lang::python::lex::{Lexeme, Lexer, Token};
use crate::term::Span;

pub fn mask(source: &[u8], excerpt: Excerpt) -> Result<Masked, ReadError> {
    let mut masked = Masked::opening(excerpt);
    let mut tokens = Lexer::new(source, excerpt.span).code().peekable();
    let mut previous: Option<Token> = None;

    while let Some(mut token) = tokens.next() {
        let is_string = |next: &Token| next.lexeme == Lexeme::String;
        while let Some(next) = tokens.next_if(|next| is_string(&token) && is_string(next)) {
            token.end = next.end;
        }

        match token.lexeme {
            Lexeme::Word if token.is_name(source) => masked.stand_in("xx", token.span()),
            Lexeme::Number | Lexeme::String => {
                masked.stand_in("00", token.span());
                masked.spell(b" ", token.end - 1);
            }
            // The grammar may take it for a name.
            Lexeme::Word if token.text(source) == b"await" => masked.spell(b" -", token.start),
            _ if is_unreadable_star(source, previous, token, tokens.peek().copied()) => {
                masked.spell(b" -", token.start);
            }
            Lexeme::Word => spaced(&mut masked, source, token.span()),
            Lexeme::Punctuation(b'!'..=b'~') if !token.is(b'\\') && !token.is(b';') => {
                let is_mark = |it: Token| matches!(it.lexeme, Lexeme::Punctuation(_));
                if previous.is_some_and(|it| is_mark(it) && it.end < token.start) {
                    masked.spell(b" ", token.start);
                }
                masked.copy(source, token.span());
            }
            _ => return Err(ReadError::Syntax(token.start)),
        }
        previous = Some(token);
    }

    masked.close(source, excerpt);
    Ok(masked)
}

fn spaced(masked: &mut Masked, source: &[u8], word: Span) {
    masked.spell(b" ", word.start());
    masked.copy(source, word);
}

/// In an index and after `yield`, the grammar lets a star unpack only what starts with a name.
fn is_unreadable_star(
    source: &[u8],
    previous: Option<Token>,
    token: Token,
    next: Option<Token>,
) -> bool {
    let is_prefix =
        previous.is_none_or(|it| it.opens() || it.is(b',') || it.text(source) == b"yield");
    let starts_no_name = |next: Token| match next.lexeme {
        Lexeme::Word => next.text(source) == b"await",
        _ => !next.is(b'*') && !next.is(b','),
    };
    token.is(b'*') && is_prefix && next.is_some_and(starts_no_name)
}

//! How a file writes what the language leaves to its author.

use crate::lang::typescript::language::TypeScript;
use crate::lang::typescript::lex::{Class, Token};
use crate::term::Span;

/// So many tokens show a file's habits well enough.
const SAMPLE: usize = 3000;

pub struct Habits {
    pub has_semicolons: bool,
    /// `None` if it shows no preference.
    pub quote: Option<u8>,
}

impl Habits {
    pub fn of(language: TypeScript, source: &[u8]) -> Self {
        // Each counts up for the first of two ways, and down for the other.
        let (mut semicolons, mut single_quotes) = (0, 0);
        let mut previous: Option<Token> = None;
        let lexer = language.lexer(source, Span::new(0, source.len()));
        for token in lexer.filter(Token::is_code).take(SAMPLE) {
            if token.is(";") && !token.starts_line {
                semicolons += 1;
            } else if previous.is_some_and(|it| lacks_semicolon(it, token)) {
                semicolons -= 1;
            }
            if token.class == Class::String && previous.is_none_or(|it| it.class != Class::TagMark)
            {
                single_quotes += if token.text[0] == b'\'' { 1 } else { -1 };
            }
            previous = Some(token);
        }

        let ends_without = previous.is_some_and(|last| !last.is_any(&[";", "}"]));
        Self {
            has_semicolons: semicolons - i32::from(ends_without) >= 0,
            quote: (single_quotes != 0).then_some(if single_quotes > 0 { b'\'' } else { b'"' }),
        }
    }
}

/// Whether a statement seems to end between the two.
fn lacks_semicolon(last: Token, next: Token) -> bool {
    let starts_statement = next.class == Class::Word
        && !next.is_any(&["as", "else", "extends", "from", "implements", "in"]);
    let ends_call = last.is(")") && next.is("}");
    next.starts_line
        && next.follows_operand
        && !last.is("}")
        && (starts_statement || ends_call || next.is(";"))
}

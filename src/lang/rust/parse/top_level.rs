//! What the outermost tokens of a macro's arguments tell without a parse, which is slow to fail.

use super::builder::Builder;
use crate::lang::rust::lexer::{Lexeme, Lexer};
use crate::term::Span;

#[derive(Default)]
pub struct TopLevel {
    /// From the first token to the last.
    pub code: Option<Span>,
    pub commas: Vec<usize>,
    pub semicolons: usize,
    /// It has what no expression, type or statement has there.
    pub is_foreign: bool,
}

impl TopLevel {
    pub fn of(build: Builder, span: Span) -> Self {
        let source = build.source;
        let mut top = Self::default();
        let mut has_for = false;
        // Only generics, closures and `where` put a comma at the top of a statement.
        let mut allows_commas = false;

        let mut lexer = Lexer::new(source, span);
        while let Some(token) = lexer.next_code() {
            match (token.lexeme, token.text(source)) {
                (Lexeme::Punctuation(b','), _) => top.commas.push(token.start),
                (Lexeme::Punctuation(b';'), _) => top.semicolons += 1,
                (Lexeme::Punctuation(b'$'), _) => {
                    top.is_foreign |= !build.language.reads_macro_bodies;
                    allows_commas = true;
                }
                (Lexeme::Punctuation(b'='), _) => top.is_foreign |= source[token.end] == b'>',
                (_, b"<" | b"|" | b"where") => allows_commas = true,
                (_, b"for") => has_for = true,
                (_, b"in") => top.is_foreign |= !has_for,
                _ if token.opens() => top.is_foreign |= !lexer.skip_group(token),
                _ => {}
            }
            let start = top.code.map_or(token.start, Span::start);
            top.code = Some(Span::new(start, lexer.at));
        }

        top.is_foreign |= top.semicolons > 0 && !top.commas.is_empty() && !allows_commas;
        top
    }
}

//! Finds the delimiter, string or comment of a quote that lacks its other end.

use crate::lang::Imbalance;
use crate::lang::rust::lexer::{Lexeme, Lexer};
use crate::term::Span;

pub fn imbalance(code: &str) -> Option<Imbalance> {
    let source = code.as_bytes();
    let mut open: Vec<Span> = Vec::new();

    for token in Lexer::new(source, Span::new(0, source.len())) {
        let span = token.span();
        if token.lexeme == Lexeme::Unclosed {
            if source[span.start()] == b'/' {
                return Some(Imbalance::UnclosedComment(span));
            }
            return Some(Imbalance::UnclosedString(span));
        }

        if token.opens() {
            open.push(span);
        } else if token.closes() {
            let Some(opening) = open.pop() else {
                return Some(Imbalance::Unopened(span));
            };
            let pair = [source[opening.start()], source[span.start()]];
            if !matches!(&pair, b"()" | b"[]" | b"{}") {
                let closing = span;
                return Some(Imbalance::Mismatched { opening, closing });
            }
        }
    }
    open.pop().map(Imbalance::Unclosed)
}

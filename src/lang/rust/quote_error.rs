//! Where a quote that cannot be read goes wrong.

use super::holes::Filled;
use super::lexer::{Lexeme, Lexer};
use crate::lang::Imbalance;
use crate::term::Span;

/// Where `code` has what stands at `offset` once its holes are filled.
pub fn offset_in_quote(code: &str, filled: &Filled, offset: usize) -> usize {
    // Count back from the next hole: a stand-in may be followed by text that the quote lacks.
    let mut holes = filled.stand_ins.iter().zip(&filled.holes);
    let (end_in_filled, end) = match holes.find(|(stand_in, _)| offset < stand_in.end()) {
        // The stand-in of `'$a` takes in the quotation mark.
        Some((stand_in, hole)) if filled.text[stand_in.start()] == b'\'' => {
            (stand_in.start(), hole.span.start() - 1)
        }
        Some((stand_in, hole)) => (stand_in.start(), hole.span.start()),
        None => (filled.text.len() - 1, code.len()),
    };

    let mut before = &code.as_bytes()[..end];
    for _ in offset..end_in_filled {
        if let [rest @ .., b'$', b'$'] | [rest @ .., _] = before {
            before = rest;
        }
    }
    before.len()
}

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

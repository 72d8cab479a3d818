//! Finds the delimiter, string or comment of a quote that lacks its other end.

use crate::lang::Imbalance;
use crate::lang::backend::grammar::Grammar;
use crate::lang::backend::lexer::Lexeme;
use crate::term::Span;

pub fn imbalance<G: Grammar>(code: &str) -> Option<Imbalance> {
    let source = code.as_bytes();
    let mut open: Vec<Span> = Vec::new();

    for token in G::tokens(source, Span::new(0, source.len())) {
        let span = token.span;
        if token.lexeme == Lexeme::Unclosed {
            let opens_it = |(open, _): (&str, _)| code[span.start()..].starts_with(open);
            if G::table().lexicon.block_comment.is_some_and(opens_it) {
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

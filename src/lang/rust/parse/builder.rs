//! The nodes that only Rust's source has: tokens that are no code, or not yet.

use super::unparsed::Unparsed;
use crate::lang::backend::{self, placement_for};
use crate::lang::rust::Rust;
use crate::lang::rust::lexer::Lexer;
use crate::term::{Node, Role, Span, Term};

pub type Builder<'a> = backend::Builder<'a, Rust>;

impl<'a> Builder<'a> {
    /// Several tokens as one, whose text does not depend on the spaces and comments between them.
    pub(super) fn data(self, span: Span) -> Term<'a> {
        let mut lexer = Lexer::new(self.source, span);
        let words: Vec<_> = std::iter::from_fn(|| lexer.next_code())
            .map(|token| self.spelling(token.span()))
            .collect();
        self.arena.node(Node {
            text: self.arena.bytes(&words.join(&b' ')),
            ..*self.token(span)
        })
    }

    /// A group of tokens, delimiters included, that is read when something looks inside it.
    pub(super) fn unparsed(self, unparsed: Unparsed, span: Span) -> Term<'a> {
        let node = Node {
            placement: placement_for(Role::Other),
            ..unparsed.node(&self.source[span.range()])
        };
        self.arena.node(node.read_at(span))
    }
}

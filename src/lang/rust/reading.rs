//! From Rust text to values.

use super::kind::Kind;
use super::lexer::{Lexer, Token};
use super::parse::{self, Builder};
use super::{Rust, comments, gaps};
use crate::lang::{GapScanner, Holds, ReadError, Reading, Verbatim};
use crate::term::{Arena, Label, Node, Payload, Span, Term};

impl Rust {
    pub(super) fn builder<'a>(&self, source: &'a [u8], arena: &'a Arena) -> Builder<'a> {
        let mut builder = Builder::new(source, arena);
        builder.reads_macro_bodies = self.reads_macro_bodies;
        builder
    }
}

impl Reading for Rust {
    fn split_into_items<'a>(&self, source: &'a [u8], span: Span, arena: &'a Arena) -> Term<'a> {
        parse::split_into_items(self.builder(source, arena), span)
    }

    fn parse<'a>(
        &self,
        source: &'a [u8],
        span: Span,
        holds: Holds,
        arena: &'a Arena,
    ) -> Result<Term<'a>, ReadError> {
        parse::parse(self.builder(source, arena), span, holds)
    }

    fn parse_unparsed<'a>(
        &self,
        source: &'a [u8],
        term: Term<'a>,
        arena: &'a Arena,
    ) -> Result<Term<'a>, ReadError> {
        parse::parse_unparsed(self.builder(source, arena), term)
    }

    fn broken<'a>(&self, item: Term<'a>, arena: &'a Arena) -> Term<'a> {
        let text = arena.node(Node {
            label: Label::Token,
            ..*item
        });
        arena.node(Node {
            label: Kind::Error.label(),
            text: b"",
            children: arena.terms(&[text]),
            payload: Payload::List,
            protected: true,
            ..*item
        })
    }

    fn unread_parts(&self, unparsed: Term, parsed: Term) -> Vec<Span> {
        parse::unread_parts(unparsed, parsed)
    }

    fn verbatim(&self, source: &[u8], span: Span) -> Vec<Verbatim> {
        comments::verbatim(source, span)
    }

    fn next_token(&self, source: &[u8], span: Span) -> Option<Span> {
        Lexer::new(source, span).next_code().map(Token::span)
    }

    fn gap_scanner(&self) -> &'static dyn GapScanner {
        &gaps::Gaps
    }
}

//! From Rust text to values.

use super::kind::Kind;
use super::normalize::Builder;
use super::{Rust, fragment, gaps, lexer, split};
use crate::lang::{GapScanner, Holds, ReadError, Reading, Verbatim};
use crate::term::{Arena, Label, Node, Payload, Placement, Role, Span, Term};

impl Reading for Rust {
    fn split_into_items<'a>(&self, source: &'a [u8], span: Span, arena: &'a Arena) -> Term<'a> {
        let items = split::items(source, fragment::code_in(source, span), arena);
        Builder::new(source, arena).node(
            Kind::SourceFile,
            &items,
            span,
            Placement {
                role: Role::Other,
                ..Placement::default()
            },
        )
    }

    fn parse<'a>(
        &self,
        source: &'a [u8],
        span: Span,
        holds: Holds,
        arena: &'a Arena,
    ) -> Result<Term<'a>, ReadError> {
        fragment::parse(Builder::new(source, arena), span, holds)
    }

    fn parse_unparsed<'a>(
        &self,
        source: &'a [u8],
        term: Term<'a>,
        arena: &'a Arena,
    ) -> Result<Term<'a>, ReadError> {
        fragment::parse_unparsed(Builder::new(source, arena), term)
    }

    fn broken<'a>(&self, item: Term<'a>, arena: &'a Arena) -> Term<'a> {
        let children = arena.terms(&[arena.node(Node {
            label: Label::Token,
            ..*item
        })]);
        arena.node(Node {
            label: Kind::Error.label(),
            text: b"",
            children,
            payload: Payload::List,
            protected: true,
            ..*item
        })
    }

    fn verbatim(&self, source: &[u8], span: Span) -> Vec<(Span, Verbatim)> {
        lexer::verbatim(source, span)
    }

    fn next_token(&self, source: &[u8], span: Span) -> Option<Span> {
        lexer::Lexer::new(source, span)
            .next_code()
            .map(lexer::Token::span)
    }

    fn gap_scanner(&self) -> &'static dyn GapScanner {
        &gaps::Gaps
    }
}

//! From Rust text to values.

use super::parse::{self, Builder};
use super::{Rust, comments, gaps};
use crate::lang::backend::Splitting;
use crate::lang::{Documents, GapScanner, ReadError};
use crate::term::{Span, Term};

impl Splitting for Rust {
    fn items(build: Builder<'_>, span: Span) -> Vec<Term<'_>> {
        parse::split_into_items(build, span)
    }

    fn parse_items(build: Builder<'_>, span: Span) -> Result<Term<'_>, ReadError> {
        parse::parse_items(build, span)
    }

    fn parse_fragment<'a>(build: Builder<'a>, term: Term<'a>) -> Result<Term<'a>, ReadError> {
        parse::parse_unparsed(build, term)
    }

    fn unread_tokens(unparsed: Term, parsed: Term) -> Vec<Span> {
        parse::unread_parts(unparsed, parsed)
    }

    fn documents(source: &[u8], comment: Span) -> Documents {
        comments::documents(&source[comment.range()])
    }

    fn gaps() -> &'static dyn GapScanner {
        &gaps::Gaps
    }
}

//! From text to values.

use super::writing::Holds;
use crate::term::{Arena, Span, Term};

/// How deep a source file's syntax tree may be.
pub const DEPTH_LIMIT: usize = 50_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReadError {
    /// At this offset.
    Syntax(usize),
    /// Nested past the limit, at this offset.
    TooDeep(usize),
}

/// Text whose bytes count, spaces and line breaks included.
#[derive(Clone, Copy, Debug)]
pub struct Verbatim {
    pub span: Span,
    pub kind: VerbatimKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VerbatimKind {
    Literal,
    Comment(Comment),
    /// A line end, with the mark that joins the two lines. No comment can stand between them.
    Continuation,
}

impl Verbatim {
    pub fn is_line_comment(self) -> bool {
        matches!(self.kind, VerbatimKind::Comment(comment) if comment.ends_line)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Comment {
    /// Nothing can follow it on its line.
    pub ends_line: bool,
    pub documents: Documents,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Documents {
    Nothing,
    WhatFollows,
    WhatEncloses,
}

/// From text to values.
pub trait Reading {
    /// Cuts `span` into items without parsing them, as the children of a file.
    fn split_into_items<'a>(&self, source: &'a [u8], span: Span, arena: &'a Arena) -> Term<'a>;
    /// Parses `span` as the inside of a file or block, without cutting it first.
    fn parse<'a>(
        &self,
        source: &'a [u8],
        span: Span,
        holds: Holds,
        arena: &'a Arena,
    ) -> Result<Term<'a>, ReadError>;
    fn parse_unparsed<'a>(
        &self,
        source: &'a [u8],
        term: Term<'a>,
        arena: &'a Arena,
    ) -> Result<Term<'a>, ReadError>;
    /// What stands for an item with a syntax error.
    fn broken<'a>(&self, item: Term<'a>, arena: &'a Arena) -> Term<'a>;
    /// The tokens that `parse_unparsed` left as they are, where it had hoped for code.
    fn unread_parts(&self, unparsed: Term, parsed: Term) -> Vec<Span>;
    /// The comments and literals in `span`, which starts between two tokens.
    fn verbatim(&self, source: &[u8], span: Span) -> Vec<Verbatim>;
    /// Whether only the start of a file tells if a span of it starts in code or in text.
    fn is_lexed_whole(&self) -> bool;
    /// The first token in `span`, which starts between two tokens. Comments do not count.
    fn next_token(&self, source: &[u8], span: Span) -> Option<Span>;
    fn gap_scanner(&self) -> &'static dyn GapScanner;
}

/// What lies next to a token in raw text, beyond what values leave out.
pub enum Neighbour {
    /// The next token starts, or the one before ends, here.
    At(usize),
    /// It would take a lexer to tell.
    Unknown,
}

/// Quick and cautious looks at raw text.
pub trait GapScanner: Sync {
    /// Whether values leave this token out, so that the source may have more or fewer of them.
    fn is_ignorable(&self, token: &[u8]) -> bool;
    /// Whether the source may spell a token with this value in another way.
    fn has_other_spellings(&self, _token: &[u8]) -> bool {
        false
    }
    fn is_word_byte(&self, byte: u8) -> bool;
    /// Whether code has this mark less often than brackets, dots and the like. It is only a guess.
    fn is_rare_punctuation(&self, byte: u8) -> bool;
    fn after(&self, source: &[u8], offset: usize) -> Neighbour;
    fn before(&self, source: &[u8], offset: usize) -> Neighbour;
    /// Where each pair of parentheses opens that closes just before `offset`. `None` if it would
    /// take a lexer to tell.
    fn lists_before(&self, _source: &[u8], _offset: usize) -> Option<Vec<usize>> {
        None
    }
    /// Whether arguments may follow what ends at `offset`.
    fn may_be_called(&self, source: &[u8], offset: usize) -> bool;
    /// Whether `offset` certainly is not in code. It may answer `false` when in doubt.
    fn is_commented_out(&self, source: &[u8], offset: usize) -> bool;
}

//! Questions about lines that need a node, or the language.

use crate::lang::VerbatimKind;
use crate::source::document::Document;
use crate::term::{Span, Term};
use crate::text::starts_line;

/// Whether the source that a node stands for starts a line.
pub fn had_own_line(source: &[u8], term: Term) -> bool {
    term.placement
        .anchor
        .is_some_and(|anchor| starts_line(source, anchor.start()))
}

/// The offsets of the line feeds in `span` that are in no literal or block comment.
pub fn line_breaks_in_code(document: &Document, span: Span) -> Vec<usize> {
    let lengths = memchr::memchr_iter(b'\n', &document.text[span.range()]);
    let mut line_breaks: Vec<_> = lengths.map(|length| span.start() + length).collect();
    if line_breaks.is_empty() {
        return line_breaks;
    }

    let verbatim = document.verbatim(span);
    let mut unbroken = verbatim
        .iter()
        .filter(|it| !it.is_line_comment() && it.kind != VerbatimKind::Continuation)
        .map(|verbatim| verbatim.span)
        .peekable();
    line_breaks.retain(|&offset| {
        while unbroken.next_if(|span| span.end() <= offset).is_some() {}
        unbroken.peek().is_none_or(|span| span.start() > offset)
    });
    line_breaks
}

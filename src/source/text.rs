//! Small questions about the lines of a text.

use super::document::Document;
use crate::term::{Span, Term};

pub const BOM: &[u8] = "\u{feff}".as_bytes();

pub fn without_bom(text: &[u8]) -> &[u8] {
    text.strip_prefix(BOM).unwrap_or(text)
}

pub fn is_blank(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

/// The spaces and tabs that start at `offset`.
pub fn blanks_at(text: &[u8], offset: usize) -> &[u8] {
    &text[offset
        ..offset
            + text[offset..]
                .iter()
                .take_while(|byte| is_blank(byte))
                .count()]
}

/// Where the spaces and tabs that end at `offset` start.
pub fn before_blanks(text: &[u8], offset: usize) -> usize {
    offset
        - text[..offset]
            .iter()
            .rev()
            .take_while(|byte| is_blank(byte))
            .count()
}

pub fn after_blanks(text: &[u8], offset: usize) -> usize {
    offset + blanks_at(text, offset).len()
}

/// Whether only indentation comes before `offset` on its line.
pub fn starts_line(text: &[u8], offset: usize) -> bool {
    let before = &text[..before_blanks(text, offset)];
    before.is_empty() || before.ends_with(b"\n") || before == BOM
}

/// Where the next line starts, if only blanks follow `offset` on this one.
pub fn next_line_after_blanks(text: &[u8], offset: usize) -> Option<usize> {
    let at = after_blanks(text, offset);
    match text[at..] {
        [] => Some(at),
        [b'\n', ..] => Some(at + 1),
        [b'\r', b'\n', ..] => Some(at + 2),
        _ => None,
    }
}

pub fn has_line_break(text: &[u8]) -> bool {
    memchr::memchr(b'\n', text).is_some()
}

/// Whether `offset` starts its line, and the line above is blank.
pub fn has_blank_line_before(text: &[u8], offset: usize) -> bool {
    let Some(above) = text[..before_blanks(text, offset)].strip_suffix(b"\n") else {
        return false;
    };
    let above = above.strip_suffix(b"\r").unwrap_or(above);
    starts_line(above, above.len())
}

/// Whether `offset` ends its line, and the line below is blank.
pub fn has_blank_line_after(text: &[u8], offset: usize) -> bool {
    next_line_after_blanks(text, offset)
        .is_some_and(|below| below < text.len() && next_line_after_blanks(text, below).is_some())
}

/// Whether the source that a node stands for starts a line.
pub fn had_own_line(source: &[u8], term: Term) -> bool {
    term.placement
        .anchor
        .is_some_and(|anchor| starts_line(source, anchor.start()))
}

/// How the line at `offset` ends, or else the line before it.
pub fn line_end_near(document: &Document, offset: usize) -> &'static [u8] {
    let Document { text, lines, .. } = document;
    let line = lines.line_of(offset);
    let mut up_to_line_end = &text[..lines.start(line + 1)];
    if !up_to_line_end.ends_with(b"\n") {
        up_to_line_end = &text[..lines.start(line)];
    }
    if up_to_line_end.ends_with(b"\r\n") {
        b"\r\n"
    } else {
        b"\n"
    }
}

/// The offsets of the line feeds in `span` that are in no literal or block comment.
pub fn line_breaks_in_code(document: &Document, span: Span) -> Vec<usize> {
    let lengths = memchr::memchr_iter(b'\n', &document.text[span.range()]);
    let mut line_breaks: Vec<_> = lengths.map(|length| span.start() + length).collect();
    if line_breaks.is_empty() {
        return line_breaks;
    }

    let verbatim = document.language.verbatim(document.text, span);
    let mut unbroken = verbatim
        .iter()
        .filter(|verbatim| !verbatim.is_line_comment())
        .map(|verbatim| verbatim.span)
        .peekable();
    line_breaks.retain(|&offset| {
        while unbroken.next_if(|span| span.end() <= offset).is_some() {}
        unbroken.peek().is_none_or(|span| span.start() > offset)
    });
    line_breaks
}

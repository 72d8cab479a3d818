//! Small questions about the whitespace of a source text.

use crate::lang::rust::lexer::is_space;
use crate::term::Span;
use crate::text::BOM;

pub fn line_breaks(text: &[u8]) -> usize {
    memchr::memchr_iter(b'\n', text).count()
}

pub fn has_blank_line(text: &[u8]) -> bool {
    let mut lines = text.split(|&byte| byte == b'\n');
    lines.next();
    lines.next_back();
    lines.any(|line| line.iter().copied().all(is_space))
}

/// The whitespace that ends at `offset`.
pub fn gap_before(source: &[u8], offset: usize) -> Span {
    let spaces = source[..offset]
        .iter()
        .rev()
        .take_while(|&&byte| is_space(byte));
    Span::new(offset - spaces.count(), offset)
}

/// The whitespace that starts at `offset`.
pub fn gap_after(source: &[u8], offset: usize) -> Span {
    let spaces = source[offset..].iter().take_while(|&&byte| is_space(byte));
    Span::new(offset, offset + spaces.count())
}

/// What follows the last line break.
pub fn last_line(text: &[u8]) -> &[u8] {
    &text[memchr::memrchr(b'\n', text).map_or(0, |at| at + 1)..]
}

/// The indentation of the line that holds `offset`.
pub fn indentation(source: &[u8], offset: usize) -> &[u8] {
    let line = last_line(&source[..offset]);
    let blanks = line.iter().take_while(|byte| matches!(byte, b' ' | b'\t'));
    &line[..blanks.count()]
}

/// Whether at most a byte-order mark comes before `offset`.
pub fn is_top_of_file(source: &[u8], offset: usize) -> bool {
    offset == 0 || &source[..offset] == BOM
}

//! The pieces of source that a diagnostic underlines.

use std::fmt;
use std::ops::Range;

use super::lines::{LineColumn, LineIndex};
use crate::term::Span;

/// How many bytes of a long line are kept on each side of the underlined piece.
const MARGIN: usize = 400;
/// How many bytes are underlined at most.
const LONGEST: usize = 2000;

/// A place in a file.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Position {
    /// The file's name, as messages show it.
    pub file: String,
    /// Counted from 1.
    pub line: usize,
    /// In characters, counted from 1.
    pub column: usize,
}

impl fmt::Display for Position {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}:{}:{}", self.file, self.line, self.column)
    }
}

/// An underlined piece of source. It holds its own excerpt, so that it outlives the file's text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Mark {
    pub(super) position: Position,
    span: Span,
    pub(super) excerpt: String,
    pub(super) underlined: Range<usize>,
    /// The excerpt starts in the middle of a long line.
    pub(super) clipped: bool,
    pub(super) label: Option<String>,
}

impl Mark {
    /// An empty label is left out.
    pub fn new(file: &str, lines: &LineIndex, span: Span, label: impl Into<String>) -> Self {
        let text = lines.text();
        let start = span.start().min(text.len());
        let end = span.end().min(text.len()).min(start + LONGEST);
        let LineColumn { line, column } = lines.line_and_column(start);

        let line_start = lines.visible_start(line - 1).min(start);
        let excerpt_start = line_start.max(start.saturating_sub(MARGIN));
        let rest = &text[end..text.len().min(end + MARGIN)];
        let rest_of_line = memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());

        let before = String::from_utf8_lossy(&text[excerpt_start..start]);
        let inside = String::from_utf8_lossy(&text[start..end]);
        let after = String::from_utf8_lossy(&rest[..rest_of_line]);
        let label: String = label.into();
        Self {
            position: Position {
                file: file.to_owned(),
                line,
                column,
            },
            span,
            underlined: before.len()..before.len() + inside.len(),
            excerpt: [before, inside, after].concat(),
            clipped: excerpt_start > line_start,
            label: (!label.is_empty()).then_some(label),
        }
    }

    pub fn position(&self) -> &Position {
        &self.position
    }

    /// In the whole file, and not cut short as the excerpt is.
    pub fn span(&self) -> Span {
        self.span
    }

    pub fn label(&self) -> Option<&str> {
        self.label.as_deref()
    }

    #[cfg(test)]
    pub(super) fn underlined_text(&self) -> &str {
        &self.excerpt[self.underlined.clone()]
    }

    pub(super) fn shares_excerpt_with(&self, other: &Self) -> bool {
        self.position.file == other.position.file
            && self.position.line == other.position.line
            && self.excerpt == other.excerpt
    }
}

//! Between byte offsets and the lines and columns of the protocol.

use std::cell::Cell;

use gen_lsp_types::{Position, Range};

use crate::term::Span;

/// What a column counts.
#[derive(Clone, Copy, Default)]
pub enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Encoding {
    pub fn width(self, text: &str) -> usize {
        match self {
            Self::Utf8 => text.len(),
            Self::Utf16 => text.chars().map(char::len_utf16).sum(),
            Self::Utf32 => text.chars().count(),
        }
    }
}

/// Unlike in messages, a `\r` alone ends a line too.
pub struct Positions<'t> {
    text: &'t str,
    encoding: Encoding,
    line_starts: Vec<usize>,
    /// Kept so that a walk along one long line stays linear.
    last_counted: Cell<Counted>,
}

#[derive(Clone, Copy, Default)]
struct Counted {
    offset: usize,
    column: usize,
}

impl<'t> Positions<'t> {
    pub fn new(text: &'t str, encoding: Encoding) -> Self {
        let bytes = text.as_bytes();
        let breaks = memchr::memchr2_iter(b'\n', b'\r', bytes);
        let line_ends = breaks.filter(|&at| !bytes[at..].starts_with(b"\r\n"));
        Self {
            text,
            encoding,
            line_starts: std::iter::once(0)
                .chain(line_ends.map(|at| at + 1))
                .collect(),
            last_counted: Cell::default(),
        }
    }

    pub fn position(&self, mut offset: usize) -> Position {
        offset = offset.min(self.text.len());
        while !self.text.is_char_boundary(offset) {
            offset -= 1;
        }
        let line = self.line_starts.partition_point(|&start| start <= offset) - 1;
        let start = self.line_starts[line];

        let known = self.last_counted.get();
        let width = |range: std::ops::Range<usize>| self.encoding.width(&self.text[range]);
        let column = if (start..=offset).contains(&known.offset) {
            known.column + width(known.offset..offset)
        } else {
            width(start..offset)
        };
        self.last_counted.set(Counted { offset, column });
        Position::new(line as u32, column as u32)
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start()), self.position(span.end()))
    }

    /// A position past the end of its line is at that end, and one within a character at its start.
    pub fn offset(&self, position: Position) -> usize {
        let Some(&start) = self.line_starts.get(position.line as usize) else {
            return self.text.len();
        };

        let mut column = 0;
        for (offset, character) in self.text[start..].char_indices() {
            column += self.encoding.width(character.encode_utf8(&mut [0; 4]));
            if column > position.character as usize || matches!(character, '\n' | '\r') {
                return start + offset;
            }
        }
        self.text.len()
    }

    pub fn span(&self, range: Range) -> Span {
        Span::new(self.offset(range.start), self.offset(range.end))
    }
}

//! From byte offsets to lines and columns.

use crate::text::BOM;
use std::cell::{Cell, OnceCell};

/// The lines of a text, found when first asked for. Only `\n` ends a line.
pub struct LineIndex<'t> {
    text: &'t [u8],
    starts: OnceCell<Vec<usize>>,
    /// Kept so that a walk to and fro along one long line stays linear.
    last_counted: Cell<CountedPrefix>,
}

/// Both counted from 1, the column in characters.
#[derive(Clone, Copy)]
pub struct LineColumn {
    pub line: usize,
    pub column: usize,
}

/// How many characters its line has before `offset`.
#[derive(Clone, Copy, Default)]
struct CountedPrefix {
    offset: usize,
    characters: usize,
}

impl<'t> LineIndex<'t> {
    pub fn new(text: &'t [u8]) -> Self {
        Self {
            text,
            starts: OnceCell::new(),
            last_counted: Cell::default(),
        }
    }

    pub fn text(&self) -> &'t [u8] {
        self.text
    }

    fn starts(&self) -> &[usize] {
        self.starts.get_or_init(|| {
            let after_breaks = memchr::memchr_iter(b'\n', self.text).map(|at| at + 1);
            std::iter::once(0).chain(after_breaks).collect()
        })
    }

    /// The line that holds `offset`, counted from 0.
    pub fn line_of(&self, offset: usize) -> usize {
        self.starts().partition_point(|&start| start <= offset) - 1
    }

    pub fn start(&self, line: usize) -> usize {
        self.starts().get(line).copied().unwrap_or(self.text.len())
    }

    /// Like `start`, but after a byte-order mark.
    pub fn visible_start(&self, line: usize) -> usize {
        if line == 0 && self.text.starts_with(BOM) {
            BOM.len()
        } else {
            self.start(line)
        }
    }

    pub fn line_and_column(&self, offset: usize) -> LineColumn {
        let line = self.line_of(offset);
        let start = self.visible_start(line).min(offset);

        let count = |from: usize, to: usize| {
            let text = String::from_utf8_lossy(&self.text[from..to]);
            text.chars().count()
        };
        let known = self.last_counted.get();
        let is_in_line = (start..self.start(line + 1)).contains(&known.offset);
        let characters = if (start..=offset).contains(&known.offset) {
            known.characters + count(known.offset, offset)
        } else if is_in_line && known.offset - offset < offset - start {
            known.characters.saturating_sub(count(offset, known.offset))
        } else {
            count(start, offset)
        };
        self.last_counted.set(CountedPrefix { offset, characters });

        LineColumn {
            line: line + 1,
            column: characters + 1,
        }
    }

    /// How the line at `offset` ends, or else the line before it.
    pub fn line_end_near(&self, offset: usize) -> &'static [u8] {
        let line = self.line_of(offset);
        let mut up_to_line_end = &self.text()[..self.start(line + 1)];
        if !up_to_line_end.ends_with(b"\n") {
            up_to_line_end = &self.text()[..self.start(line)];
        }
        if up_to_line_end.ends_with(b"\r\n") {
            b"\r\n"
        } else {
            b"\n"
        }
    }
}

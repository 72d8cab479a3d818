//! From byte offsets to lines and columns.

use std::cell::{Cell, OnceCell};

const BOM: &[u8] = "\u{feff}".as_bytes();

/// The lines of a text, found when first asked for. Only `\n` ends a line.
pub struct LineIndex<'t> {
    text: &'t [u8],
    starts: OnceCell<Vec<usize>>,
    /// The last offset asked for and its column, so that a walk along one long line stays linear.
    last_column: Cell<(usize, usize)>,
}

impl<'t> LineIndex<'t> {
    pub fn new(text: &'t [u8]) -> Self {
        Self {
            text,
            starts: OnceCell::new(),
            last_column: Cell::new((0, 0)),
        }
    }

    pub fn text(&self) -> &'t [u8] {
        self.text
    }

    fn starts(&self) -> &[usize] {
        let after_breaks = || memchr::memchr_iter(b'\n', self.text).map(|at| at + 1);
        self.starts
            .get_or_init(|| std::iter::once(0).chain(after_breaks()).collect())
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

    /// Both counted from 1, the column in characters.
    pub fn line_and_column(&self, offset: usize) -> (usize, usize) {
        let line = self.line_of(offset);
        let start = self.visible_start(line).min(offset);
        let (from, before) = Some(self.last_column.get())
            .filter(|last| (start..=offset).contains(&last.0))
            .unwrap_or((start, 0));
        let column = before
            + String::from_utf8_lossy(&self.text[from..offset])
                .chars()
                .count();
        self.last_column.set((offset, column));
        (line + 1, column + 1)
    }
}

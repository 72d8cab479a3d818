//! Which lines differ. The edits are known, so only the lines that they touch are compared.

use std::ops::Range;

use similar::{Algorithm, DiffTag, capture_diff_slices};

use crate::diagnostic::LineIndex;
use crate::driver::Change;

/// Comparing takes time in proportion to lines times differences, so larger windows are paired off.
const COMPARED_LINES: usize = 2000;

/// The old or the new text, by lines.
pub struct DiffSide<'t> {
    index: LineIndex<'t>,
    pub line_count: usize,
}

impl<'t> DiffSide<'t> {
    fn new(text: &'t [u8]) -> Self {
        let index = LineIndex::new(text);
        let line_count = match text.len().checked_sub(1) {
            Some(last_byte) => index.line_of(last_byte) + 1,
            None => 0,
        };
        Self { index, line_count }
    }

    /// With their line ends.
    pub fn text(&self, lines: Range<usize>) -> &'t [u8] {
        &self.index.text()[self.index.start(lines.start)..self.index.start(lines.end)]
    }

    fn line(&self, line: usize) -> &'t [u8] {
        self.text(line..line + 1)
    }

    fn starts_line(&self, offset: usize) -> bool {
        offset == 0 || self.index.text()[offset - 1] == b'\n'
    }
}

/// Old lines, and the new ones that replace them. Either may be empty.
#[derive(Clone, Debug)]
pub struct Block {
    pub old: Range<usize>,
    pub new: Range<usize>,
}

impl Block {
    fn extend_over(&mut self, next: &Self) {
        self.old.end = next.old.end;
        self.new.end = next.new.end;
    }
}

pub struct ChangedLines<'t> {
    pub old: DiffSide<'t>,
    pub new: DiffSide<'t>,
    /// In order, and apart.
    pub blocks: Vec<Block>,
}

impl<'t> ChangedLines<'t> {
    pub fn of_change(change: &'t Change) -> Self {
        let mut lines = Self::unchanged(&change.old, &change.new);
        for window in lines.windows(change) {
            lines.compare(window);
        }
        lines
    }

    pub fn of_texts(old: &'t [u8], new: &'t [u8]) -> Self {
        let mut lines = Self::unchanged(old, new);
        lines.compare(Block {
            old: 0..lines.old.line_count,
            new: 0..lines.new.line_count,
        });
        lines
    }

    fn unchanged(old: &'t [u8], new: &'t [u8]) -> Self {
        Self {
            old: DiffSide::new(old),
            new: DiffSide::new(new),
            blocks: Vec::new(),
        }
    }

    /// The lines that the edits touch. Edits that share a line share a window.
    fn windows(&self, change: &Change) -> Vec<Block> {
        let mut windows: Vec<Block> = Vec::new();
        for edit in &change.edits {
            let ends_between_lines =
                self.old.starts_line(edit.old.end()) && self.new.starts_line(edit.new.end());
            let lines_of = |side: &DiffSide, bytes: Range<usize>| {
                let mut end = side.index.line_of(bytes.end);
                if !ends_between_lines {
                    end += 1;
                }
                side.index.line_of(bytes.start)..end.min(side.line_count)
            };
            let window = Block {
                old: lines_of(&self.old, edit.old.range()),
                new: lines_of(&self.new, edit.new.range()),
            };

            match windows.last_mut() {
                Some(last)
                    if last.old.end > window.old.start || last.new.end > window.new.start =>
                {
                    last.extend_over(&window);
                }
                _ => windows.push(window),
            }
        }
        windows
    }

    fn compare(&mut self, window: Block) {
        let shorter = window.old.len().min(window.new.len());
        let is_too_large = shorter > COMPARED_LINES;
        if window.old.len() == window.new.len() && (shorter == 1 || is_too_large) {
            self.pair_off(window);
        } else if is_too_large {
            self.push(window);
        } else {
            self.align(window);
        }
    }

    /// Compares each old line with the new one at the same position in the window.
    fn pair_off(&mut self, window: Block) {
        for (old, new) in window.old.zip(window.new) {
            if self.old.line(old) != self.new.line(new) {
                self.push(Block {
                    old: old..old + 1,
                    new: new..new + 1,
                });
            }
        }
    }

    fn align(&mut self, window: Block) {
        // Positions are counted here, since an operation's position on the side that it leaves
        // alone may be anywhere.
        let mut old_at = window.old.start;
        let mut new_at = window.new.start;
        let old: Vec<_> = window.old.map(|line| self.old.line(line)).collect();
        let new: Vec<_> = window.new.map(|line| self.new.line(line)).collect();

        for operation in capture_diff_slices(Algorithm::Myers, &old, &new) {
            let block = Block {
                old: old_at..old_at + operation.old_range().len(),
                new: new_at..new_at + operation.new_range().len(),
            };
            old_at = block.old.end;
            new_at = block.new.end;
            if operation.tag() != DiffTag::Equal {
                self.push(block);
            }
        }
    }

    fn push(&mut self, block: Block) {
        match self.blocks.last_mut() {
            Some(last) if last.old.end == block.old.start || last.new.end == block.new.start => {
                last.extend_over(&block);
            }
            _ => self.blocks.push(block),
        }
    }
}

//! Which lines differ. The edits are known, so only the lines that they touch are compared.

use std::ops::Range;

use similar::{Algorithm, DiffTag, capture_diff_slices};

use crate::diagnostic::LineIndex;
use crate::term::Span;

/// Comparing takes time in proportion to lines times differences, so larger windows are paired off instead.
const COMPARED_LINES: usize = 2000;

pub struct Lines<'t> {
    index: LineIndex<'t>,
    pub count: usize,
}

impl<'t> Lines<'t> {
    pub fn new(text: &'t [u8]) -> Self {
        let index = LineIndex::new(text);
        let count = if text.is_empty() {
            0
        } else {
            index.line_of(text.len() - 1) + 1
        };
        Self { index, count }
    }

    /// With their line ends.
    pub fn text(&self, lines: Range<usize>) -> &'t [u8] {
        &self.index.text()[self.index.start(lines.start)..self.index.start(lines.end)]
    }

    pub fn line(&self, line: usize) -> &'t [u8] {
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

fn push_merging(blocks: &mut Vec<Block>, block: Block, merges: fn(usize, usize) -> bool) {
    match blocks.last_mut() {
        Some(last)
            if merges(last.old.end, block.old.start) || merges(last.new.end, block.new.start) =>
        {
            (last.old.end, last.new.end) = (block.old.end, block.new.end);
        }
        _ => blocks.push(block),
    }
}

/// `edits` pairs each old span with its new one, in order.
pub fn blocks(old: &Lines, new: &Lines, edits: impl Iterator<Item = (Span, Span)>) -> Vec<Block> {
    let mut windows = Vec::new();
    for (before, after) in edits {
        let rest_of_line =
            usize::from(!(old.starts_line(before.end()) && new.starts_line(after.end())));
        let lines = |lines: &Lines, span: Span| {
            lines.index.line_of(span.start())
                ..(lines.index.line_of(span.end()) + rest_of_line).min(lines.count)
        };
        push_merging(
            &mut windows,
            Block {
                old: lines(old, before),
                new: lines(new, after),
            },
            |end, start| end > start,
        );
    }
    let mut blocks = Vec::new();
    for window in windows {
        compare(old, new, &window, &mut |block| {
            push_merging(&mut blocks, block, |end, start| end == start)
        });
    }
    blocks
}

fn compare(old: &Lines, new: &Lines, window: &Block, found: &mut impl FnMut(Block)) {
    let (old_start, new_start) = (window.old.start, window.new.start);
    if window.old.len() == window.new.len()
        && (window.old.len() == 1 || window.old.len() > COMPARED_LINES)
    {
        let differing = (0..window.old.len())
            .filter(|line| old.line(old_start + line) != new.line(new_start + line));
        return differing.for_each(|line| {
            found(Block {
                old: old_start + line..old_start + line + 1,
                new: new_start + line..new_start + line + 1,
            })
        });
    } else if window.old.len().min(window.new.len()) > COMPARED_LINES {
        return found(window.clone());
    }
    let (before, after): (Vec<_>, Vec<_>) = (
        window.old.clone().map(|line| old.line(line)).collect(),
        window.new.clone().map(|line| new.line(line)).collect(),
    );
    // Positions are counted here, since an operation's place on the side that it leaves alone may be anywhere.
    let (mut old_at, mut new_at) = (old_start, new_start);
    for operation in capture_diff_slices(Algorithm::Myers, &before, &after) {
        let block = Block {
            old: old_at..old_at + operation.old_range().len(),
            new: new_at..new_at + operation.new_range().len(),
        };
        (old_at, new_at) = (block.old.end, block.new.end);
        if operation.tag() != DiffTag::Equal {
            found(block);
        }
    }
}

//! Where in a changed text the formatter's edits are wanted.

use fixedbitset::FixedBitSet;

use super::hunks::{Hunk, hunks};
use super::plain::Plain;
use super::tokens::Tokens;
use crate::driver::Change;
use crate::lang::Language;
use crate::report::ChangedLines;

/// Formats a plain text as that of the file at hand, if it can.
pub type Format<'f> = &'f dyn Fn(&[u8]) -> Option<Vec<u8>>;

/// By line of the new text.
pub struct Due {
    /// Those that are changed, and those that the formatter was content with before. If it now
    /// edits one of the latter, a change is the cause.
    lines: FixedBitSet,
    /// Those that follow a change, which may be a deletion.
    after_change: FixedBitSet,
}

impl Due {
    pub fn new(language: &dyn Language, change: &Change, format: Format) -> Self {
        let changed = ChangedLines::of_change(change);
        let untidy = untidy_lines(language, &Plain::new(&change.old).text, format);

        let mut lines = FixedBitSet::with_capacity(changed.new.line_count + 1);
        let mut after_change = lines.clone();
        let mut blocks = changed.blocks.iter().peekable();
        let mut old_line = 0;
        let mut new_line = 0;
        while new_line < lines.len() {
            if let Some(block) = blocks.next_if(|block| block.new.start <= new_line) {
                lines.insert_range(block.new.clone());
                after_change.insert(block.new.end);
                old_line = block.old.end;
                new_line = block.new.end;
            } else {
                lines.set(new_line, !untidy.contains(old_line));
                old_line += 1;
                new_line += 1;
            }
        }
        Self {
            lines,
            after_change,
        }
    }

    pub fn covers(&self, hunk: &Hunk) -> bool {
        let mut later_lines = hunk.lines().skip(1);
        hunk.lines().any(|line| self.lines.contains(line))
            || later_lines.any(|line| self.after_change.contains(line))
    }
}

/// The lines that the formatter edits: all, if it fails.
fn untidy_lines(language: &dyn Language, text: &[u8], format: Format) -> FixedBitSet {
    let before = Tokens::new(language, text);
    let Some(formatted) = format(text) else {
        return (0..=before.line_count()).collect();
    };
    let after = Tokens::new(language, &formatted);
    hunks(&before, &after)
        .iter()
        .flat_map(Hunk::lines)
        .collect()
}

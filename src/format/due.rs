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
    changed: FixedBitSet,
    /// Those that follow a change, which may be a deletion.
    after_change: FixedBitSet,
    /// Those that the formatter would have edited in the old text too.
    untidy: FixedBitSet,
}

impl Due {
    pub fn new(language: &dyn Language, change: &Change, format: Format) -> Self {
        let lines = ChangedLines::of_change(change);
        let was_untidy = untidy_lines(language, &Plain::new(&change.old).text, format);

        let none = FixedBitSet::with_capacity(lines.new.line_count + 1);
        let mut due = Self {
            changed: none.clone(),
            after_change: none.clone(),
            untidy: none,
        };
        let mut blocks = lines.blocks.iter().peekable();
        let mut old_line = 0;
        let mut new_line = 0;
        while new_line <= lines.new.line_count {
            if let Some(block) = blocks.next_if(|block| block.new.start <= new_line) {
                due.changed.insert_range(block.new.clone());
                due.after_change.insert(block.new.end);
                old_line = block.old.end;
                new_line = block.new.end;
            } else {
                due.untidy.set(new_line, was_untidy.contains(old_line));
                old_line += 1;
                new_line += 1;
            }
        }
        due
    }

    /// Whether hunks that go together touch a change. If the formatter was content with all their
    /// lines before, a change is their cause, and that counts too.
    pub fn covers(&self, hunks: &[Hunk]) -> bool {
        let lines = || hunks.iter().flat_map(Hunk::lines);
        let mut later_lines = hunks.iter().flat_map(|hunk| hunk.lines().skip(1));
        lines().any(|line| self.changed.contains(line))
            || later_lines.any(|line| self.after_change.contains(line))
            || !lines().any(|line| self.untidy.contains(line))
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

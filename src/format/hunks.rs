//! The formatter's edits, as the shortest runs of whole lines that stand for each other.
//!
//! A diff of lines would join an edit to its neighbours. So the tokens are compared, and the texts
//! are cut wherever both break the line at the same token.

use std::ops::Range;

use similar::{Algorithm, DiffTag, capture_diff_slices};

use super::tokens::Tokens;

/// Lines before formatting, and those that take their place. Either may be empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hunk {
    pub before: Range<usize>,
    pub after: Range<usize>,
}

impl Hunk {
    /// The lines that it replaces, or else the one that it is inserted at.
    pub fn lines(&self) -> Range<usize> {
        self.before.start..self.before.end.max(self.before.start + 1)
    }
}

/// In order, and apart.
pub fn hunks(before: &Tokens, after: &Tokens) -> Vec<Hunk> {
    let mut hunks = Vec::new();
    let mut last = Hunk {
        before: 0..0,
        after: 0..0,
    };
    let mut cut = |before_line, after_line| {
        if let (Some(before_line), Some(after_line)) = (before_line, after_line) {
            last = Hunk {
                before: last.before.end..before_line,
                after: last.after.end..after_line,
            };
            if before.text_of(&last.before) != after.text_of(&last.after) {
                hunks.push(last.clone());
            }
        }
    };

    let operations = capture_diff_slices(Algorithm::Myers, &before.texts, &after.texts);
    for same in operations.iter().filter(|it| it.tag() == DiffTag::Equal) {
        for (old, new) in same.old_range().zip(same.new_range()) {
            cut(before.line_started_by(old), after.line_started_by(new));
            cut(before.line_after(old), after.line_after(new));
        }
    }
    cut(Some(before.line_count()), Some(after.line_count()));
    hunks
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lang::DEFAULT;

    fn shown(before: &str, after: &str) -> String {
        let tokens = [before, after].map(|text| Tokens::new(DEFAULT, text.as_bytes()));
        let show = |hunk: &Hunk| format!("{:?}>{:?}", hunk.before, hunk.after);
        let hunks: Vec<_> = hunks(&tokens[0], &tokens[1]).iter().map(show).collect();
        hunks.join(" ")
    }

    #[test]
    fn neighbouring_lines_are_hunks_of_their_own() {
        assert_eq!(
            shown("a ;\nb ;\nc;\n", "a;\nb;\nc;\n"),
            "0..1>0..1 1..2>1..2"
        );
        assert_eq!(
            shown("f(a);\n b\n", "f(\na,\n);\nb\n"),
            "0..1>0..3 1..2>3..4"
        );
        assert_eq!(shown("a\n\n\nb", "a\n\nb\n"), "1..3>1..2 3..4>2..3");
        assert_eq!(shown("a\n", ""), "0..1>0..0");
    }

    #[test]
    fn no_hunk_ends_within_a_literal() {
        assert_eq!(shown("f( \"a\nb\");\n", "f(\"a\nb\");\n"), "0..2>0..2");
    }
}

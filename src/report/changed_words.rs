//! Which words differ within changed lines, so that a coloured diff can mark them.

use std::ops::Range;

use similar::{Algorithm, DiffTag, capture_diff_slices};

/// Larger blocks are coloured without marking their words.
const COMPARED_BYTES: usize = 8 << 10;

/// The byte ranges of each text that the other lacks. None crosses a line end.
#[derive(Default)]
pub struct ChangedWords {
    pub old: Vec<Range<usize>>,
    pub new: Vec<Range<usize>>,
}

impl ChangedWords {
    pub fn new(old: &[u8], new: &[u8]) -> Self {
        let mut changed = Self::default();
        if old.is_empty() || new.is_empty() || old.len() + new.len() > COMPARED_BYTES {
            return changed;
        }

        let old = Words::new(old);
        let new = Words::new(new);
        for operation in capture_diff_slices(Algorithm::Myers, &old.words, &new.words) {
            if operation.tag() != DiffTag::Equal {
                old.mark(operation.old_range(), &mut changed.old);
                new.mark(operation.new_range(), &mut changed.new);
            }
        }
        changed
    }
}

/// A text cut into words. Any byte outside a word counts as one.
struct Words<'t> {
    words: Vec<&'t [u8]>,
    starts: Vec<usize>,
}

impl<'t> Words<'t> {
    fn new(text: &'t [u8]) -> Self {
        let in_word = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii();
        let words: Vec<_> = text.chunk_by(|&a, &b| in_word(a) && in_word(b)).collect();

        let mut starts = Vec::with_capacity(words.len());
        let mut start = 0;
        for word in &words {
            starts.push(start);
            start += word.len();
        }
        Self { words, starts }
    }

    /// Adds the bytes of these words to `marked`, joining neighbours.
    fn mark(&self, indexes: Range<usize>, marked: &mut Vec<Range<usize>>) {
        for index in indexes {
            let word = self.words[index];
            if matches!(word, b"\n" | b"\r") {
                continue;
            }
            let start = self.starts[index];
            let end = start + word.len();
            match marked.last_mut() {
                Some(last) if last.end == start => last.end = end,
                _ => marked.push(start..end),
            }
        }
    }
}

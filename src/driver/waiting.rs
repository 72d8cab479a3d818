//! Outcomes that wait for the other files of a run, without a second copy of their text.

use super::change::Change;
use super::outcome::{FileOutcome, Verdict};

/// What the edits of a change insert, one after another.
#[derive(Debug)]
pub struct Insertions(Vec<u8>);

impl FileOutcome {
    /// Its change has no new text until it is unpacked.
    pub(super) fn packed(mut self) -> Self {
        if let Verdict::Changed(change) = &mut self.verdict {
            let new = std::mem::take(&mut change.new);
            let inserted = change.edits.iter().flat_map(|edit| &new[edit.new.range()]);
            let insertions = Insertions(inserted.copied().collect());
            debug_assert!(insertions.new_text_of(change) == new);
            self.insertions = Some(insertions);
        }
        self
    }

    pub(super) fn unpacked(mut self) -> Self {
        if let (Verdict::Changed(change), Some(insertions)) =
            (&mut self.verdict, self.insertions.take())
        {
            change.new = insertions.new_text_of(change);
        }
        self
    }
}

impl Insertions {
    fn new_text_of(&self, Change { old, edits, .. }: &Change) -> Vec<u8> {
        let mut new = Vec::with_capacity(old.len() + self.0.len());
        let (mut copied, mut insertions) = (0, self.0.as_slice());
        for edit in edits {
            let (inserted, later) = insertions.split_at(edit.new.len());
            new.extend_from_slice(&old[copied..edit.old.start()]);
            new.extend_from_slice(inserted);
            (copied, insertions) = (edit.old.end(), later);
        }
        new.extend_from_slice(&old[copied..]);
        new
    }
}

//! Ties a file's edits to the steps that made them, and groups the edits that go together.

use std::ops::Range;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::source::{Author, Printed};
use crate::term::Span;

/// An edit of the printer's, with the steps that it comes from.
#[derive(Clone, Debug)]
pub struct TracedEdit {
    pub old: Span,
    pub new: Span,
    pub firings: FiringIndexes,
}

/// Indexes into `Change::firings`, in the order in which they were taken. Most edits have one.
pub type FiringIndexes = SmallVec<[usize; 2]>;

/// A step that leaves its own text as it is shows in the edits of imports, which so become one
/// change.
pub(super) fn credit_later_edits(edits: &mut [TracedEdit], printed: &Printed, step_count: usize) {
    let is_later = |index: &usize| printed.edits[*index].author == Author::LaterPass;
    let later: Vec<_> = (0..edits.len()).filter(is_later).collect();
    if later.is_empty() {
        return;
    }

    let shown: FxHashSet<_> = edits.iter().flat_map(|edit| &edit.firings).collect();
    let unseen: FiringIndexes = (0..step_count)
        .filter(|step| !shown.contains(step))
        .collect();
    for index in later {
        edits[index].firings.clone_from(&unseen);
    }
}

/// Edits that share a step go together, with all between them. An edit that has no step of its
/// own goes with the one before it.
pub(super) fn group_edits(edits: &[TracedEdit], firing_count: usize) -> Vec<Range<usize>> {
    let mut first_edit_of = vec![usize::MAX; firing_count];
    let mut groups: Vec<Range<usize>> = Vec::with_capacity(edits.len());
    for (index, edit) in edits.iter().enumerate() {
        let mut start = if edit.firings.is_empty() {
            index.saturating_sub(1)
        } else {
            index
        };
        for &firing in &edit.firings {
            first_edit_of[firing] = first_edit_of[firing].min(index);
            start = start.min(first_edit_of[firing]);
        }

        while let Some(group) = groups.pop_if(|group| group.end > start) {
            start = start.min(group.start);
        }
        groups.push(start..index + 1);
    }
    groups
}

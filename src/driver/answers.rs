//! Rewrites a run's files again with only the changes that were accepted, so that their imports
//! follow from those.

use super::batch::{Batch, BatchOutcome};
use super::change::Change;
use super::outcome::{FileOutcome, Verdict};
use crate::engine::Bans;
use crate::names::ImportEdits;

/// How often the files are rewritten to find the changes that a refusal brings to light.
const ROUND_LIMIT: usize = 8;

/// The steps behind the changes to one file that were accepted, and behind those that were not.
#[derive(Default)]
pub struct Answers {
    accepted: Bans,
    declined: Bans,
}

impl Answers {
    /// `is_accepted` takes the number of a group of edits.
    pub fn new(change: &Change, is_accepted: impl Fn(usize) -> bool) -> Self {
        let mut answers = Self::default();
        for (number, group) in change.groups().enumerate() {
            let steps = match is_accepted(number) {
                true => &mut answers.accepted,
                false => &mut answers.declined,
            };
            let firings = change
                .firings_of(group)
                .into_iter()
                .map(|it| &change.firings[it]);
            steps.extend(firings.map(|firing| (firing.by, firing.span)));
        }
        answers
    }

    /// Declines the groups of `change` that nobody was asked about, and says whether it had any.
    fn decline_unasked(&mut self, change: &Change) -> bool {
        let known = self.declined.len();
        for group in change.groups() {
            let firings = change
                .firings_of(group)
                .into_iter()
                .map(|it| &change.firings[it]);
            let steps: Vec<_> = firings.map(|firing| (firing.by, firing.span)).collect();
            if !steps.iter().any(|step| self.accepted.contains(step)) {
                self.declined.extend(steps);
            }
        }
        self.declined.len() > known
    }
}

impl Batch<'_> {
    /// `answers` are by file.
    ///
    /// A step that kept its text, because an import changed in its place, shows once that import
    /// is declined. It is then declined too.
    pub fn keeping(&self, mut answers: Vec<Answers>) -> BatchOutcome<FileOutcome> {
        for _ in 0..ROUND_LIMIT {
            let mut offered = self.with_answers(&answers, ImportEdits::Retargeted);
            let mut has_unasked = false;
            for (outcome, answers) in offered.files.iter_mut().zip(&mut answers) {
                if let Verdict::Changed(change) = &mut outcome.verdict {
                    change.group_by_step();
                    has_unasked |= answers.decline_unasked(change);
                }
            }
            if !has_unasked {
                break;
            }
        }
        self.with_answers(&answers, ImportEdits::All)
    }

    fn with_answers(
        &self,
        answers: &[Answers],
        import_edits: ImportEdits,
    ) -> BatchOutcome<FileOutcome> {
        let declined: Vec<_> = answers.iter().map(|it| it.declined.clone()).collect();
        let mut batch = Batch {
            declined: &declined,
            ..*self
        };
        batch.options.import_edits = import_edits;
        batch.run(&|| (), |_, outcome| outcome)
    }
}

//! Keeps the changes that pass, and says why each of the others is dropped.

use super::blame::Blame;
use super::failure::Failure;
use super::offer::{Candidates, Proposal};
use super::runner::Runner;
use super::search::{Dropped, Search};
use crate::diagnostic::{Diagnostic, counted};
use crate::driver::{BatchOutcome, FileOutcome};

pub struct Verifier<'v, 'r> {
    pub offer: &'v Proposal<'v>,
    pub runner: &'v mut Runner<'r>,
}

pub struct Verified {
    pub kept: Candidates,
    /// The command has passed with exactly these texts.
    pub outcome: BatchOutcome<FileOutcome>,
    /// About the candidates that are not kept.
    pub warnings: Vec<Diagnostic>,
}

impl Verifier<'_, '_> {
    /// `on_trial` is told how many changes each trial has.
    pub fn verify(
        &mut self,
        wanted: &Candidates,
        on_trial: &dyn Fn(usize),
    ) -> Result<Verified, Diagnostic> {
        let offer = self.offer;
        let mut trial = |tried: &Candidates| {
            on_trial(tried.len());
            self.failure_with(tried, &offer.outcome_with(tried).files)
        };
        let Search { kept, dropped, .. } = Search::run(wanted, &mut trial)?;

        // These texts are known to pass, unless the search never had cause to try them.
        let outcome = offer.outcome_with(&kept);
        if let Some(failure) = self.failure_with(&kept, &outcome.files)? {
            let error = Diagnostic::error(format!(
                "the command {} with the changes that are left",
                failure.ending
            ));
            return Err(failure.error.into_iter().fold(error, Diagnostic::note));
        }

        let explain = |(&number, dropped): (_, &Dropped)| self.why_dropped(number, &dropped.latest);
        let mut warnings: Vec<_> = dropped.iter().map(explain).collect();
        let in_effect = offer.in_effect(&kept, &outcome.files);
        if !dropped.is_empty() && in_effect.len() < kept.len() {
            let changes = counted(kept.len() - in_effect.len(), "other change");
            let message = format!("{changes} cannot be made without what is dropped");
            warnings.push(Diagnostic::note_of(message));
        }
        Ok(Verified {
            kept: in_effect,
            outcome,
            warnings,
        })
    }

    fn failure_with(
        &mut self,
        tried: &Candidates,
        outcomes: &[FileOutcome],
    ) -> Result<Option<Failure>, Diagnostic> {
        let finished = self.runner.run(self.offer.files(), outcomes)?;
        if finished.ending.is_success() {
            return Ok(None);
        }
        let blame = Blame::new(self.offer, tried, outcomes, self.runner.working_directory());
        Ok(Some(blame.failure(&finished)))
    }

    fn why_dropped(&self, number: usize, failure: &Failure) -> Diagnostic {
        let message = format!(
            "a change is dropped: with it, the command {}",
            failure.ending
        );
        let warning = self.offer.point_at(number, Diagnostic::warning(message));
        failure
            .error_of(number)
            .into_iter()
            .fold(warning, Diagnostic::note)
    }
}

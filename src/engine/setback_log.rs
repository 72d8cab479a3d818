//! Keeps the setback that came nearest to a change, while the engine runs.

use super::matcher::Purpose;
use super::setback::{Cause, Failure, NearestSetback, Setback};
use super::state::Engine;
use crate::program::StrategyId;
use crate::term::Term;

impl Engine<'_, '_> {
    /// The match that came nearest to a change. It means nothing if the file did change.
    pub fn setback(&self) -> Option<Setback> {
        let Some(step) = self.steps.first() else {
            return self.nearest.setback;
        };
        // Steps were kept, so they must cancel out.
        Some(Setback {
            rule: step.by,
            span: step.span,
            cause: Cause::SameCode,
            failure: None,
        })
    }

    pub(super) fn note_setback(&mut self, setback: Setback) {
        let known = self.nearest.setback;
        if self.is_acting() && known.is_none_or(|known| known.cause < setback.cause) {
            self.nearest.setback = Some(setback);
        }
    }

    /// The last failure before a step leaves the log is the one that undid it.
    pub(super) fn note_failure(&mut self, strategy: StrategyId, term: Term) {
        let Some(step) = self.steps.last() else {
            return;
        };
        if !self.is_acting() || self.has_lost_a_step() {
            return;
        }

        self.nearest = NearestSetback {
            setback: Some(Setback {
                rule: step.by,
                span: step.span,
                cause: Cause::LaterStep,
                failure: Some(Failure::new(strategy, term)),
            }),
            log_index: self.steps.len() - 1,
        };
    }

    fn has_lost_a_step(&self) -> bool {
        let Some(known) = self.nearest.setback else {
            return false;
        };
        let logged = self.steps.get(self.nearest.log_index);
        let is_logged = logged.is_some_and(|step| step.by == known.rule && step.span == known.span);
        known.cause >= Cause::LaterStep && !is_logged
    }

    /// Not within a test or a condition.
    pub(super) fn is_acting(&self) -> bool {
        self.purpose == Purpose::Rewrite && self.enclosing_rules.is_empty()
    }
}

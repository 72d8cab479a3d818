//! Remembers why a match led to no change, to explain a run that changed nothing.

use super::matcher::Purpose;
use super::state::Engine;
use crate::program::StrategyId;
use crate::term::{Span, Term};

/// A match that came to nothing.
#[derive(Clone, Copy, Debug)]
pub struct Setback {
    pub rule: StrategyId,
    pub span: Span,
    pub cause: Cause,
    /// Where the strategy that is to blame failed, if one is.
    pub failure: Option<Failure>,
}

/// A later one comes nearer to a change than an earlier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cause {
    Condition,
    SameCode,
    LaterStep,
    /// The step is banned.
    Unwritable,
}

/// A strategy, and the code that it failed on.
#[derive(Clone, Copy, Debug)]
pub struct Failure {
    pub strategy: StrategyId,
    pub span: Span,
}

impl Failure {
    pub(super) fn new(strategy: StrategyId, term: Term) -> Self {
        Self {
            strategy,
            span: term.placement.span,
        }
    }
}

/// The first setback of the highest cause so far.
#[derive(Default)]
pub(super) struct NearestSetback {
    setback: Option<Setback>,
    /// Where the log had its step. While it is there, the step is not lost yet.
    log_index: usize,
}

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

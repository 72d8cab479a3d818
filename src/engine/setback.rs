//! Remembers why a match led to no change, to explain a run that changed nothing.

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
    pub setback: Option<Setback>,
    /// Where the log had its step. While it is there, the step is not lost yet.
    pub log_index: usize,
}

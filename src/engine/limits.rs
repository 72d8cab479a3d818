//! Stops a strategy that would never end, or would fill the memory.

use std::fmt;

use super::{Engine, Step};
use crate::program::StrategyId;
use crate::term::{Span, Term};

/// Strategies running inside one another. A traversal takes a few for each level of the tree.
const RECURSION_LIMIT: usize = 500_000;

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// Rule applications, counting those that are backtracked over.
    steps: u64,
    /// Strategies tried. This stops a loop in which no rule applies.
    work: u64,
    /// The size of a result, about in bytes.
    growth: u64,
    memory: u64,
}

impl Limits {
    /// The limits for an input of this many bytes.
    pub fn scaled(bytes: usize, max_steps: Option<u64>) -> Self {
        let bytes = bytes as u64;
        let usual_steps = 100_000 + 2 * bytes;
        let steps = max_steps.unwrap_or(usual_steps);
        let allowed = steps.max(usual_steps);
        Self {
            steps,
            work: allowed.saturating_mul(250),
            growth: (1 << 20) + 16 * bytes,
            memory: allowed.saturating_mul(512).saturating_add(256 << 20),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Steps(u64),
    Work(u64),
    Growth(u64),
    Memory(u64),
    Recursion,
    Unfolding,
}

impl fmt::Display for Limit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Steps(limit) => write!(out, "the step limit of {limit} rule applications"),
            Self::Work(limit) => write!(out, "the step limit of {limit} attempts"),
            Self::Growth(limit) => write!(out, "the growth limit of {limit} bytes of output"),
            Self::Memory(limit) => write!(out, "the memory limit of {} MiB", limit >> 20),
            Self::Recursion => write!(out, "the nesting limit of {RECURSION_LIMIT} calls"),
            Self::Unfolding => write!(out, "the nesting limit for a `def` whose arguments grow"),
        }
    }
}

/// A run that hit a limit, with the strategy that was at work and where.
#[derive(Clone, Copy, Debug)]
pub struct Stopped {
    pub limit: Limit,
    pub by: StrategyId,
    pub span: Span,
}

#[derive(Default)]
pub struct Meter {
    steps: u64,
    work: u64,
    depth: usize,
    /// The last step, and the work done by then.
    last: Option<(StrategyId, Span, u64)>,
}

impl<'a> Engine<'a, '_> {
    /// Blames the last rule that applied, unless the run has long been going without one.
    #[cold]
    pub(super) fn stopped(&self, limit: Limit, strategy: StrategyId, term: Term) -> Stopped {
        let recent = self.meter.last.filter(|last| last.2 >= self.meter.work / 2);
        let (by, place) = recent.map_or((strategy, term.placement.span), |last| (last.0, last.1));
        Stopped {
            limit,
            by,
            span: place,
        }
    }

    #[inline]
    pub(super) fn work(
        &mut self,
        amount: usize,
        strategy: StrategyId,
        term: Term,
    ) -> Result<(), Stopped> {
        self.meter.work += amount as u64;
        let limit = self.settings.limits.work;
        if self.meter.work > limit {
            Err(self.stopped(Limit::Work(limit), strategy, term))
        } else {
            Ok(())
        }
    }

    #[inline]
    pub(super) fn descend(&mut self, strategy: StrategyId, term: Term) -> Result<(), Stopped> {
        self.meter.depth += 1;
        if self.meter.depth > RECURSION_LIMIT {
            Err(self.stopped(Limit::Recursion, strategy, term))
        } else {
            Ok(())
        }
    }

    #[inline]
    pub(super) fn ascend(&mut self) {
        self.meter.depth -= 1;
    }

    /// Counts a rule application, whether or not it changes anything.
    pub(super) fn count(&mut self, step: &Step<'a>) -> Result<(), Stopped> {
        self.meter.steps += 1;
        // Comparing the result with the match may read all of both.
        self.meter.work += u64::from(step.before.size.min(step.after.size)) / 128;
        self.meter.last = Some((step.by, step.span, self.meter.work));
        let limit = self.settings.limits.steps;
        if self.meter.steps > limit {
            Err(self.stopped(Limit::Steps(limit), step.by, step.before))
        } else {
            self.check_size(step.by, step.after)
        }
    }

    /// Counts one more way to split a list among its captures, each of which takes memory.
    pub(super) fn count_split(&mut self, strategy: StrategyId, term: Term) -> Result<(), Stopped> {
        self.work(8, strategy, term)?;
        self.check_size(strategy, term)
    }

    pub(super) fn check_size(&self, strategy: StrategyId, term: Term) -> Result<(), Stopped> {
        let Limits { growth, memory, .. } = self.settings.limits;
        if u64::from(term.size) > growth {
            Err(self.stopped(Limit::Growth(growth), strategy, term))
        } else if self.arena.used_bytes() as u64 > memory {
            Err(self.stopped(Limit::Memory(memory), strategy, term))
        } else {
            Ok(())
        }
    }
}

//! Stops a strategy that would never end, or would fill the memory.

use std::fmt;

use super::step::Step;
use crate::interruption::is_interrupted;
use crate::program::StrategyId;
use crate::term::{Arena, Span, Term};

/// Strategies running inside one another. A traversal takes a few for each level of the tree.
const RECURSION_LIMIT: usize = 500_000;

/// How much work is done between two looks at whether the run is still wanted.
const CHECKPOINT_INTERVAL: u64 = 1 << 14;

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
    /// Only within `interruptibly`, which throws the result away.
    Interruption,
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
            Self::Interruption => write!(out, "an interruption"),
        }
    }
}

/// A limit that was hit, with the strategy that was at work and where.
#[derive(Clone, Copy, Debug)]
pub struct Stopped {
    pub limit: Limit,
    pub by: StrategyId,
    pub span: Span,
}

#[derive(Clone, Copy)]
struct LastStep {
    by: StrategyId,
    span: Span,
    /// The work done by then.
    work: u64,
}

/// Counts what a strategy uses up. The strategy and term that its methods take are for the blame.
pub struct Meter<'a> {
    limits: Limits,
    arena: &'a Arena,
    steps: u64,
    work: u64,
    /// Never past the limit on work.
    checkpoint: u64,
    depth: usize,
    last_step: Option<LastStep>,
}

impl<'a> Meter<'a> {
    pub fn new(limits: Limits, arena: &'a Arena) -> Self {
        Self {
            limits,
            arena,
            steps: 0,
            work: 0,
            checkpoint: 0,
            depth: 0,
            last_step: None,
        }
    }

    /// Blames the last rule that applied, unless the strategy has long been going without one.
    #[cold]
    pub fn stopped(&self, limit: Limit, strategy: StrategyId, term: Term) -> Stopped {
        match self.last_step {
            Some(LastStep { by, span, work }) if work >= self.work / 2 => {
                Stopped { limit, by, span }
            }
            _ => Stopped {
                limit,
                by: strategy,
                span: term.placement.span,
            },
        }
    }

    #[inline]
    pub fn count_work(
        &mut self,
        amount: usize,
        strategy: StrategyId,
        term: Term,
    ) -> Result<(), Stopped> {
        self.work += amount as u64;
        if self.work > self.checkpoint {
            return self.pass_checkpoint(strategy, term);
        }
        Ok(())
    }

    #[cold]
    fn pass_checkpoint(&mut self, strategy: StrategyId, term: Term) -> Result<(), Stopped> {
        if self.work > self.limits.work {
            return Err(self.stopped(Limit::Work(self.limits.work), strategy, term));
        }
        if is_interrupted() {
            return Err(self.stopped(Limit::Interruption, strategy, term));
        }
        self.checkpoint = self.limits.work.min(self.work + CHECKPOINT_INTERVAL);
        Ok(())
    }

    #[inline]
    pub fn descend(&mut self, strategy: StrategyId, term: Term) -> Result<(), Stopped> {
        self.depth += 1;
        if self.depth > RECURSION_LIMIT {
            return Err(self.stopped(Limit::Recursion, strategy, term));
        }
        Ok(())
    }

    #[inline]
    pub fn ascend(&mut self) {
        self.depth -= 1;
    }

    /// Counts a rule application, whether or not it changes anything.
    pub fn count_step(&mut self, step: &Step) -> Result<(), Stopped> {
        self.steps += 1;
        // Comparing the result with the match may read all of both.
        self.work += u64::from(step.before.size().min(step.after.size())) / 128;
        self.last_step = Some(LastStep {
            by: step.by,
            span: step.span,
            work: self.work,
        });

        if self.steps > self.limits.steps {
            return Err(self.stopped(Limit::Steps(self.limits.steps), step.by, step.before));
        }
        self.check_size(step.by, step.after)
    }

    /// Counts one more way to split a list among its captures, each of which takes memory.
    pub fn count_split(&mut self, strategy: StrategyId, term: Term) -> Result<(), Stopped> {
        self.count_work(8, strategy, term)?;
        self.check_size(strategy, term)
    }

    pub fn check_size(&self, strategy: StrategyId, term: Term) -> Result<(), Stopped> {
        let Limits { growth, memory, .. } = self.limits;
        if u64::from(term.size()) > growth {
            return Err(self.stopped(Limit::Growth(growth), strategy, term));
        }
        if self.arena.used_bytes() as u64 > memory {
            return Err(self.stopped(Limit::Memory(memory), strategy, term));
        }
        Ok(())
    }
}

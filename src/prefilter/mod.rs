//! Tells, from the bytes alone, where a strategy can do nothing.
//!
//! A rule cannot match code that lacks the tokens of its left side (`tokens`). If none of a strategy's
//! rules can match anywhere in a subtree, its outcome there follows from its form alone (`idle`).
//! So one search of the file (`search`) says which files, items and subtrees need no parsing or visit.
//!
//! Only subtrees that are still as the source has them are ever skipped. What an earlier pass wrote is
//! always visited, and so is whatever a condition asks about.

mod idle;
mod search;
mod tokens;

use idle::{Outcome, Summary};
use search::Searcher;

use crate::engine::NoOp;
use crate::program::{Program, StrategyId};
use crate::term::Span;

/// A run of adjacent tokens, by its number.
type RunId = u32;

pub struct Prefilter {
    searcher: Searcher,
    /// For each trigger, the runs that must all be there. The first is the one that is looked for.
    triggers: Vec<Vec<RunId>>,
    /// For each run, the triggers that start with it.
    triggers_by_run: Vec<Vec<usize>>,
    summaries: Vec<Summary>,
}

/// Where one file has the runs.
pub struct Occurrences<'p> {
    prefilter: &'p Prefilter,
    /// Each trigger's first run, in order of offset.
    leads: Vec<(u32, RunId)>,
    /// For every run, its offsets in order.
    by_run: rustc_hash::FxHashMap<RunId, Vec<u32>>,
}

impl Prefilter {
    pub fn new(program: &Program, root: StrategyId) -> Self {
        let mut table = tokens::Table::default();
        let summaries = idle::summarize(program, root, |id| table.trigger(program, id));
        let mut triggers_by_run = vec![Vec::new(); table.runs.len()];
        for (trigger, runs) in table.triggers.iter().enumerate() {
            triggers_by_run[runs[0] as usize].push(trigger);
        }
        let searcher = Searcher::new(table.runs, program.language.gap_scanner());
        Self {
            searcher,
            triggers: table.triggers,
            triggers_by_run,
            summaries,
        }
    }

    pub fn search(&self, source: &[u8]) -> Occurrences<'_> {
        let mut occurrences = Occurrences {
            prefilter: self,
            leads: Vec::new(),
            by_run: Default::default(),
        };
        self.searcher.search(source, |run, offset| {
            occurrences
                .by_run
                .entry(run)
                .or_default()
                .push(offset as u32);
            if !self.triggers_by_run[run as usize].is_empty() {
                occurrences.leads.push((offset as u32, run));
            }
        });
        occurrences.leads.sort_unstable();
        occurrences
            .by_run
            .values_mut()
            .for_each(|offsets| offsets.sort_unstable());
        occurrences
    }
}

impl Occurrences<'_> {
    /// The outcome of `strategy` on the untouched source at `span`, if no rule of it can match there.
    #[inline]
    pub fn predict(&self, strategy: StrategyId, span: Span) -> Option<NoOp> {
        let summary = &self.prefilter.summaries[strategy.index()];
        let idle = match summary.outcome {
            Outcome::Succeeds => NoOp::Succeeds,
            Outcome::Fails => NoOp::Fails,
            Outcome::Either | Outcome::Unknown => return None,
        };
        (!self.is_triggered(summary, span)).then_some(idle)
    }

    pub fn may_change(&self, strategy: StrategyId, span: Span) -> bool {
        let summary = &self.prefilter.summaries[strategy.index()];
        summary.outcome == Outcome::Unknown || self.is_triggered(summary, span)
    }

    fn is_triggered(&self, summary: &Summary, span: Span) -> bool {
        let (start, end) = (span.start() as u32, span.end() as u32);
        let has = |run: &RunId| {
            let offsets = self.by_run.get(run).map_or(&[][..], Vec::as_slice);
            offsets
                .get(offsets.partition_point(|&offset| offset < start))
                .is_some_and(|&offset| offset < end)
        };
        let Prefilter {
            triggers,
            triggers_by_run,
            ..
        } = self.prefilter;
        let inside = self.leads[self.leads.partition_point(|lead| lead.0 < start)..]
            .iter()
            .take_while(|lead| lead.0 < end);
        let mut candidates = inside.flat_map(|lead| &triggers_by_run[lead.1 as usize]);
        candidates.any(|&trigger| {
            summary.triggers.contains(trigger) && triggers[trigger][1..].iter().all(has)
        })
    }
}

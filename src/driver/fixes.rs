//! Cuts a change into its separate rewrites, and tells which of them fix a finding.

use rustc_hash::FxHashMap;

use super::attribution::group_edits;
use super::change::{Change, Grouping, RunNumber, TracedEdit};
use super::finding::Finding;
use crate::program::StrategyId;
use crate::term::Span;

/// Edits go by their indexes in `Change::edits`, and rewrites by theirs in `rewrites`.
pub struct Fixes {
    /// The edits that each rewrite makes to code, in order. If only imports change, those are one.
    pub rewrites: Vec<Vec<usize>>,
    /// The edits that only serve the others.
    imports: Vec<usize>,
    grouping: Grouping,
    rewrite_of_step: FxHashMap<(RunNumber, StrategyId, Span), usize>,
}

impl Fixes {
    pub fn new(change: &Change) -> Self {
        let firings_of = |edit: usize| {
            let indexes = change.edits[edit].firings.iter();
            indexes.map(|&index| &change.firings[index])
        };
        let is_import = |&edit: &usize| {
            change.grouping != Grouping::ByStep && firings_of(edit).all(|it| it.adds_import)
        };

        let mut rewrites = Vec::new();
        let mut imports = Vec::new();
        for group in group_edits(&change.edits, change.firings.len()) {
            let (serving, own): (Vec<_>, Vec<_>) = group.partition(is_import);
            imports.extend(serving);
            if !own.is_empty() {
                rewrites.push(own);
            }
        }
        if rewrites.is_empty() && !imports.is_empty() {
            rewrites.push(std::mem::take(&mut imports));
        }

        let mut rewrite_of_step = FxHashMap::default();
        for (number, edits) in rewrites.iter().enumerate() {
            let firings = edits.iter().flat_map(|&edit| firings_of(edit));
            rewrite_of_step.extend(firings.map(|it| ((it.run, it.by, it.span), number)));
        }
        Self {
            rewrites,
            imports,
            grouping: change.grouping,
            rewrite_of_step,
        }
    }

    /// In order. There are none if it has no fix, or if its fix was refused or dropped.
    pub fn rewrites_of(&self, finding: &Finding) -> Vec<usize> {
        let steps = finding.fix.iter();
        let mut numbers: Vec<_> = steps
            .filter_map(|&(by, span)| self.rewrite_of_step.get(&(finding.run, by, span)).copied())
            .collect();
        numbers.sort_unstable();
        numbers.dedup();
        numbers
    }

    /// An import goes or leads elsewhere, so that no rewrite can be made without the others.
    pub fn are_inseparable(&self) -> bool {
        self.grouping == Grouping::WholeFile
    }

    /// All the edits that it takes to make these rewrites, imports included, in order.
    pub fn edits<'c>(&self, change: &'c Change, rewrites: &[usize]) -> Vec<&'c TracedEdit> {
        if rewrites.is_empty() {
            return Vec::new();
        }
        if self.are_inseparable() {
            return change.edits.iter().collect();
        }

        let own = rewrites.iter().flat_map(|&number| &self.rewrites[number]);
        let mut indexes: Vec<_> = own.chain(&self.imports).copied().collect();
        indexes.sort_unstable();
        indexes.into_iter().map(|it| &change.edits[it]).collect()
    }
}

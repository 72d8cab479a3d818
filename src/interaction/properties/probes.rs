//! Code on which a strategy's rules meet, to try its properties on.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::overlap::Overlap;
use crate::interaction::analysis::Analysis;
use crate::interaction::loops::{CHAIN_LIMIT, Chain};
use crate::interaction::passes::changing_steps;
use crate::interaction::rule_view::{RuleView, nodes};
use crate::interaction::witness::Snippet;
use crate::program::StrategyId;
use crate::types::Trace;

/// How many shapes of each kind are tried.
const PROBE_LIMIT: usize = 40;

impl Analysis<'_, '_> {
    /// Where two rules overlap, where one gives the other a match, each rule's own left side, and
    /// the inputs of the examples.
    pub(super) fn probes(&mut self, entry: StrategyId) -> Vec<Snippet> {
        let steps = changing_steps(self.program, &[entry]);
        let among = FxHashSet::from_iter(steps.iter().copied());
        let rules: Vec<_> = steps.iter().filter_map(|&id| self.rule(id)).collect();

        let mut overlaps = Vec::new();
        let mut chains = Vec::new();
        let mut alone = Vec::new();
        for rule in &rules {
            if overlaps.len() < PROBE_LIMIT {
                overlaps.extend(rules.iter().flat_map(|inner| self.meetings(rule, inner)));
            }
            let chain = Chain {
                rules: vec![rule.id],
                trace: rule.narrowed.clone(),
            };
            chains.extend(
                self.extensions(&chain, &among, CHAIN_LIMIT)
                    .into_iter()
                    .map(|it| it.trace),
            );
            alone.push(chain.trace);
        }

        let kinds = [alone, chains, overlaps].into_iter();
        let traces = kinds.flat_map(|traces| traces.into_iter().take(PROBE_LIMIT));
        let mut probes: Vec<_> = traces.flat_map(|trace| self.witnesses.of(&trace)).collect();
        probes.extend(self.examples(&among).take(PROBE_LIMIT));

        let mut seen = FxHashSet::default();
        probes.retain(|probe| seen.insert(probe.file()));
        probes
    }

    /// The code in which `inner` matches a part of a match of `outer`, or makes one.
    fn meetings(&mut self, outer: &RuleView, inner: &RuleView) -> Vec<Trace> {
        let mut found = Vec::new();
        if !self.spend(1) {
            return found;
        }

        let [outer, inner] = [&outer.narrowed, &inner.narrowed];
        for part in nodes(&outer.input) {
            for meeting in [&inner.input, &inner.output] {
                if part.may_meet(meeting) && !Rc::ptr_eq(part, meeting) {
                    found.extend(Overlap::new(outer, part, inner, meeting).map(|it| it.trace));
                }
            }
        }
        found
    }

    /// The inputs of the examples that are about some of these steps.
    fn examples(&self, steps: &FxHashSet<StrategyId>) -> impl Iterator<Item = Snippet> {
        let program = self.program;
        program.examples.iter().filter_map(move |example| {
            let own = changing_steps(program, &[example.entry.strategy]);
            own.iter().find(|step| steps.contains(step))?;
            Snippet::new(program.language, &example.input, example.sort)
        })
    }
}

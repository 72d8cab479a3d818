//! Finds rules that lead back to a match of their own, in a strategy that goes on with its results.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::analysis::{Analysis, Subject};
use super::lab::Lab;
use super::passes::changing_steps;
use super::rule_view::{RuleView, nodes, unified};
use super::witness::Snippet;
use crate::diagnostic::{Diagnostic, WarningKind};
use crate::program::StrategyId;
use crate::term::RoleSet;
use crate::types::{Shape, Trace};

/// The most rules in a cycle.
const LONGEST_CHAIN: usize = 8;
/// How many chains are followed from one rule.
pub(super) const CHAIN_LIMIT: usize = 24;

/// Rules, each applied within the result of the one before.
pub(super) struct Chain {
    pub rules: Vec<StrategyId>,
    /// From the input of the first to the result of the last.
    pub trace: Trace,
}

/// A chain, and code on which a strategy follows it for ever.
pub(super) struct Loop {
    chain: Chain,
    pub witness: Snippet,
}

impl Analysis<'_, '_> {
    pub(super) fn find_endless_loops(&mut self, subject: &Subject) {
        let steps = self.repeated_steps(&subject.new_parts);
        let among = self.recurring_rules(&steps);
        for start in steps {
            if self.wants(WarningKind::EndlessLoop, subject, start)
                && let Some(found) = self.loop_from(start, &among, subject.binding.strategy)
            {
                self.warn_of_loop(subject, &found);
            }
        }
    }

    /// The steps whose results one of `parts` can come to take as its own input.
    pub(super) fn repeated_steps(&self, parts: &[StrategyId]) -> Vec<StrategyId> {
        let repeated = parts
            .iter()
            .flat_map(|&id| self.cycles.repeated_parts(self.program, id));
        changing_steps(self.program, &repeated.copied().collect::<Vec<_>>())
    }

    /// Those of `steps` from which a chain can go on without end, if each link is taken alone.
    /// Most sets of rules have none, and need no search.
    pub(super) fn recurring_rules(&mut self, steps: &[StrategyId]) -> FxHashSet<StrategyId> {
        let mut recurring = FxHashSet::from_iter(steps.iter().copied());
        let mut predecessors = FxHashMap::<_, Vec<_>>::default();
        let mut links_left = FxHashMap::default();
        let mut ended = Vec::new();
        for &id in steps {
            let successors = self.successors(id, &recurring);
            if successors.is_empty() {
                ended.push(id);
            }
            links_left.insert(id, successors.len());
            for successor in successors {
                predecessors.entry(successor).or_default().push(id);
            }
        }

        while let Some(id) = ended.pop() {
            recurring.remove(&id);
            for predecessor in predecessors.remove(&id).unwrap_or_default() {
                let left = links_left.entry(predecessor).or_insert(1);
                *left -= 1;
                if *left == 0 {
                    ended.push(predecessor);
                }
            }
        }
        recurring
    }

    /// The rules that may match a node which this one writes.
    fn successors(&mut self, id: StrategyId, among: &FxHashSet<StrategyId>) -> Vec<StrategyId> {
        let Some(rule) = self.rule(id).filter(|rule| !rule.computes()) else {
            return Vec::new();
        };
        let Trace { input, output, .. } = &rule.narrowed;

        let mut found = Vec::from_iter(input.covers(output).then_some(id));
        for part in nodes(output) {
            let candidates = self.by_left_side.candidates(part);
            if !self.spend(candidates.len()) {
                break;
            }
            let rules = candidates.into_iter().filter(|next| among.contains(next));
            let matches = |next: &Rc<RuleView>| {
                unified(&rule.narrowed, part, &next.narrowed, &next.narrowed.input).is_some()
            };
            found.extend(
                rules
                    .filter_map(|next| self.rule(next))
                    .filter(matches)
                    .map(|next| next.id),
            );
        }
        found
    }

    /// The shortest chain from `start` through `among` on which `entry` does not end.
    pub(super) fn loop_from(
        &mut self,
        start: StrategyId,
        among: &FxHashSet<StrategyId>,
        entry: StrategyId,
    ) -> Option<Loop> {
        let first = self
            .rule(start)
            .filter(|rule| among.contains(&start) && !rule.computes())?;
        let mut chains = VecDeque::from([Chain {
            rules: vec![start],
            trace: first.narrowed.clone(),
        }]);
        let is_endless = |lab: &mut Lab, snippet: &Snippet| {
            lab.run(entry, &snippet.file())
                .is_some_and(|trial| trial.is_endless())
        };

        for turns_left in (0..CHAIN_LIMIT).rev() {
            let chain = chains.pop_front()?;
            let Trace { input, output, .. } = &chain.trace;
            // Shapes say little of a list with a capture in the middle, so the engine decides.
            let is_vague =
                chain.rules.len() == 1 && first.rule.captures.iter().any(|it| it.is_list());
            let recurs =
                |part: &Rc<Shape>| input.covers(part) || (is_vague && input.may_meet(part));
            if nodes(output).into_iter().any(recurs) || input.covers(output) {
                match self.confirmed(&chain.trace, is_endless) {
                    Some(witness) => return Some(Loop { chain, witness }),
                    None if chain.rules.len() > 1 => continue,
                    None => {}
                }
            }
            if chain.rules.len() < LONGEST_CHAIN && chains.len() < turns_left {
                chains.extend(self.extensions(&chain, among, turns_left - chains.len()));
            }
        }
        None
    }

    /// Up to `limit` chains with one more rule. One that computes its result is left out, since it
    /// may count up to any bound.
    pub(super) fn extensions(
        &mut self,
        chain: &Chain,
        among: &FxHashSet<StrategyId>,
        limit: usize,
    ) -> Vec<Chain> {
        let mut longer = Vec::new();
        for part in nodes(&chain.trace.output) {
            let mut to_part = chain.trace.clone();
            if !Rc::ptr_eq(part, &chain.trace.output) {
                to_part.output = part.clone();
                to_part.kinds.output_roles = Some(RoleSet::ALL);
            }

            for id in self.by_left_side.candidates(part) {
                if longer.len() >= limit || !self.spend(1) {
                    return longer;
                }
                if let Some(next) = self
                    .rule(id)
                    .filter(|next| among.contains(&id) && !next.computes())
                    && let Some(trace) = to_part.then(&next.narrowed, &mut 0)
                {
                    let rules = [&chain.rules[..], &[id]].concat();
                    longer.push(Chain { rules, trace });
                }
            }
        }
        longer
    }

    fn warn_of_loop(&mut self, subject: &Subject, Loop { chain, witness }: &Loop) {
        let mut rules = chain.rules.clone();
        let mut seen = FxHashSet::default();
        rules.retain(|&id| seen.insert(id));

        let name = &subject.binding.name;
        let mut warning = Diagnostic::warning(format!("`{name}` does not end on some code"));
        for (position, &id) in rules.iter().enumerate() {
            let label = match position {
                0 if rules.len() == 1 => "this matches again in its own result",
                0 => "this starts a cycle",
                _ if position + 1 < rules.len() => "this goes on with that result",
                _ => "this leads back to a match of the first",
            };
            warning = warning.at(self.mark(id, label));
        }

        let Trace { input, output, .. } = &chain.trace;
        let help = if !nodes(output).iter().skip(1).any(|part| input.covers(part)) {
            "add a condition that holds in one direction only, or apply it once, with `everywhere`"
        } else {
            "`everywhere` works from the bottom up, and does not look into a result again"
        };
        let warning = warning
            .note(format!("it does not end on {}", witness.shown()))
            .help(help);
        self.warn(WarningKind::EndlessLoop, &rules, warning);
    }
}

//! Decides which steps of a sequence run on each replacement of a rule about several statements.
//!
//! It looks at the sequence without its parentheses and `let`s, which makes `;` associative.

use rustc_hash::FxHashSet;

use super::graph::Program;
use super::id::StrategyId;
use super::rule::{Rule, RuleKind};
use super::strategy::{Primitive, Strategy};
use crate::term::{Label, LabelSet};

/// A sequence with more parts than this, nested ones included, stays as it is written.
const PART_LIMIT: usize = 1024;

impl Program {
    /// Whether `id` is a sequence that starts with a rule about a run, and goes on with each
    /// replacement. Its own result is the list that holds them.
    pub fn follows_each_run(&self, id: StrategyId) -> bool {
        let Strategy::Sequence(parts) = &self[id] else {
            return false;
        };
        parts.first().is_some_and(|&first| self.matches_run(first)) && !self.traverses(id)
    }

    /// Makes each rule about a run one sequence with the steps that follow its replacements.
    pub(super) fn group_run_steps(&mut self) {
        if !self.ids().any(|id| self.matches_run(id)) {
            return;
        }

        self.report_in_each_arm();
        let flattened: Vec<_> = self.ids().map(|id| self.steps_of(id)).collect();
        for (id, steps) in self.ids().zip(flattened) {
            if let Some(steps) = steps
                && steps.iter().any(|&step| self.matches_run(step))
            {
                let parts = self.grouped(id, &steps);
                self.replace(id, Strategy::Sequence(parts));
            }
        }
    }

    /// Makes `(a <+ b) ; warn "…"` into `a ; warn "…" <+ b ; warn "…"` if an arm is about a run,
    /// so that the finding is at the run and not at its list.
    fn report_in_each_arm(&mut self) {
        let mut pending: Vec<_> = self.ids().collect();
        let mut added = 0;
        while let Some(id) = pending.pop()
            && added < PART_LIMIT
        {
            let Strategy::Sequence(parts) = &self[id] else {
                continue;
            };
            let [choice, report] = parts[..] else {
                continue;
            };
            if self.report_of(report).is_none()
                || !self
                    .first_steps(choice)
                    .iter()
                    .any(|&it| self.matches_run(it))
            {
                continue;
            }

            let mut distributed = self[choice].clone();
            if let Strategy::Choice(arms) | Strategy::LeftChoice(arms) = &mut distributed {
                let at = self.location(id);
                for arm in arms {
                    *arm = self.add_strategy(Strategy::Sequence(vec![*arm, report]), at);
                    pending.push(*arm);
                    added += 1;
                }
                self.replace(id, distributed);
            }
        }
    }

    fn matches_run(&self, id: StrategyId) -> bool {
        self.rule_of(id).is_some_and(Rule::matches_run)
    }

    /// The steps of a sequence of strategies. The execution of one on a term has none.
    fn steps_of(&self, sequence: StrategyId) -> Option<Vec<StrategyId>> {
        if !matches!(self[sequence], Strategy::Sequence(_)) {
            return None;
        }

        let mut steps = Vec::new();
        let mut pending = vec![sequence];
        for _ in 0..PART_LIMIT {
            let Some(id) = pending.pop() else {
                return (!self.is_result(*steps.first()?)).then_some(steps);
            };
            match &self[id] {
                Strategy::Sequence(parts) => pending.extend(parts.iter().rev()),
                _ => steps.push(id),
            }
        }
        None
    }

    fn is_result(&self, id: StrategyId) -> bool {
        let mut rules = self
            .first_steps(id)
            .into_iter()
            .filter_map(|id| self.rule_of(id));
        rules.any(|rule| rule.kind == RuleKind::Constant)
    }

    fn grouped(&mut self, sequence: StrategyId, mut steps: &[StrategyId]) -> Vec<StrategyId> {
        let mut parts = Vec::new();
        while let [first, rest @ ..] = steps {
            if !self.matches_run(*first) {
                parts.push(*first);
                steps = rest;
                continue;
            }

            let (group, later) = steps.split_at(self.group_length(steps));
            if parts.is_empty() && later.is_empty() {
                return group.to_vec();
            }
            let at = self.location(sequence);
            parts.push(self.add_strategy(Strategy::Sequence(group.to_vec()), at));
            steps = later;
        }
        parts
    }

    /// How many of `steps`, which start with a rule about a run, are about its replacements.
    fn group_length(&self, steps: &[StrategyId]) -> usize {
        let mut replacement = None;
        for (position, &step) in steps.iter().enumerate() {
            if self.traverses(step) || replacement.is_some_and(|it| self.needs_list(step, it)) {
                return position;
            }
            replacement = self.label_after(step, replacement, position);
        }
        steps.len()
    }

    /// The label of a replacement after one more step, if it is known.
    fn label_after(
        &self,
        step: StrategyId,
        before: Option<Label>,
        position: usize,
    ) -> Option<Label> {
        match &self[step] {
            Strategy::Rule(..) if position > 0 && self.matches_run(step) => before,
            Strategy::Rule(rule, _) => {
                let (_, root) = self[*rule].right.split_decoration();
                root.label()
            }
            Strategy::Primitive(_) if !self.can_change(step) => before,
            other if *other == Strategy::Id || other.is_test() => before,
            _ => None,
        }
    }

    /// Whether `step` can only succeed on a list, and not on a node with the label `replacement`.
    fn needs_list(&self, step: StrategyId, replacement: Label) -> bool {
        let lists = self.language.list_labels();
        let takes_other_list = |labels: LabelSet| {
            !labels.contains(replacement) && !labels.intersection(&lists).is_empty()
        };

        self.first_steps(step)
            .into_iter()
            .all(|id| match &self[id] {
                Strategy::Rule(..) if self.matches_run(id) => {
                    replacement != Label::Run && !lists.contains(replacement)
                }
                Strategy::Rule(rule, _) => takes_other_list(LabelSet::of(self[*rule].left.label())),
                Strategy::Primitive(Primitive::Is(kind)) => {
                    takes_other_list(self.language.extent_of(*kind).certain)
                }
                Strategy::Primitive(Primitive::EnsureUse(_)) => {
                    takes_other_list(self.language.container_labels())
                }
                _ => false,
            })
    }

    /// The strategies of which one must succeed on the input of `root`, if that is to.
    fn first_steps(&self, root: StrategyId) -> Vec<StrategyId> {
        let mut found = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![root];
        while let Some(id) = pending.pop() {
            match &self[id] {
                _ if !seen.insert(id) => {}
                Strategy::Sequence(parts) => pending.extend(parts.first()),
                Strategy::Choice(arms) | Strategy::LeftChoice(arms) => pending.extend(arms),
                Strategy::Call(part) | Strategy::Changed(part) | Strategy::Test(part) => {
                    pending.push(*part);
                }
                _ => found.push(id),
            }
        }
        found
    }
}

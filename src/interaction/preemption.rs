//! Finds the rules whose matches are always gone when their turn comes: an earlier pass has
//! rewritten them, or an inner rule of the same pass has.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::analysis::{Analysis, Subject};
use super::passes::{Order, Pass, changing_steps, stages};
use super::rule_view::{RuleView, nodes};
use super::witness::Snippet;
use crate::diagnostic::{Diagnostic, WarningKind};
use crate::program::{Strategy, StrategyId};

/// One part of a sequence.
struct Stage {
    pass: Option<Pass>,
    steps: Vec<StrategyId>,
}

impl<'p> Analysis<'_, 'p> {
    pub(super) fn find_preempted_rules(&mut self, subject: &Subject) {
        let program = self.program;
        for &id in &subject.new_parts {
            // Each pass has one sequence or choice at its top, which all its calls come to.
            if !matches!(program[id], Strategy::Sequence(_) | Strategy::LeftChoice(_)) {
                continue;
            }
            match Pass::of(program, id) {
                Some(pass) => self.compare_within(subject, id, &pass),
                None => self.compare_stages(subject, id),
            }
        }
    }

    fn compare_within(&mut self, subject: &Subject, id: StrategyId, pass: &Pass) {
        if matches!(pass.order, Order::TopDown | Order::Outermost) {
            return;
        }
        for &arm in &pass.arms {
            let Some(later) = self.rule(arm) else {
                continue;
            };
            let mut firsts = self.rules_that_take(&later, 1).into_iter();
            if let Some(first) = firsts.find(|first| first.id != arm && self.clears(pass, first))
                && self.wants(WarningKind::PreemptedRule, subject, arm)
                && let Some(witness) = self.never_applies(&later, id)
            {
                let help = "the pass works from the bottom up; \
                    give this rule a pass of its own, before the other";
                let warning = self.preemption(&first, &later, "an inner rule", &witness);
                self.warn(WarningKind::PreemptedRule, &[arm], warning.help(help));
            }
        }
    }

    fn compare_stages(&mut self, subject: &Subject, sequence: StrategyId) {
        let program = self.program;
        let ids = stages(program, sequence);
        let passes: Vec<_> = ids.iter().map(|&id| Pass::of(program, id)).collect();
        if passes.iter().rev().skip(1).all(Option::is_none) {
            return;
        }

        let mut stages = Vec::new();
        let mut positions: FxHashMap<StrategyId, Vec<usize>> = FxHashMap::default();
        for (id, pass) in ids.into_iter().zip(passes) {
            let steps = changing_steps(program, &[id]);
            if !self.spend(steps.len()) {
                return;
            }
            for &step in &steps {
                positions.entry(step).or_default().push(stages.len());
            }
            stages.push(Stage { pass, steps });
        }

        for (position, stage) in stages.iter().enumerate().skip(1) {
            for &step in stage.steps.iter().filter(|step| positions[step].len() == 1) {
                if let Some(later) = self.rule(step)
                    && let Some(first) =
                        self.rule_of_earlier_pass(&later, &stages[..=position], &positions)
                    && self.wants(WarningKind::PreemptedRule, subject, step)
                    && let Some(witness) = self.never_applies(&later, sequence)
                {
                    let warning = self.preemption(&first, &later, "an earlier pass", &witness);
                    let warning = warning.help("put the pass with the more specific rule first");
                    self.warn(WarningKind::PreemptedRule, &[step], warning);
                }
            }
        }
    }

    /// `later` is in the last of `stages`. `positions` has the stages that each step is in.
    fn rule_of_earlier_pass(
        &mut self,
        later: &RuleView,
        stages: &[Stage],
        positions: &FxHashMap<StrategyId, Vec<usize>>,
    ) -> Option<Rc<RuleView<'p>>> {
        self.rules_that_take(later, 0).into_iter().find(|first| {
            let mut own = positions.get(&first.id).into_iter().flatten();
            let Some(&position) = own.rfind(|&&position| position + 1 < stages.len()) else {
                return false;
            };
            let pass = stages[position].pass.as_ref();
            let since = stages[position + 1..].iter().flat_map(|stage| &stage.steps);
            let others: Vec<_> = since.copied().filter(|&step| step != later.id).collect();

            first.rule.conditions.is_empty()
                && pass.is_some_and(|pass| pass.order != Order::Outside && self.clears(pass, first))
                && self.none_of(&others, |step| step.may_enable(first))
        })
    }

    /// The rules that apply to a node in each match of `later`, without its `skipped` outermost.
    fn rules_that_take(&mut self, later: &RuleView, skipped: usize) -> Vec<Rc<RuleView<'p>>> {
        let mut found = Vec::new();
        for part in nodes(&later.written.input).into_iter().skip(skipped) {
            let candidates = self.by_left_side.candidates(part);
            if !self.spend(candidates.len()) {
                break;
            }
            let rules = candidates
                .into_iter()
                .filter(|&id| self.program.can_change(id));
            let rules = rules.filter_map(|id| self.rule(id));
            found.extend(rules.filter(|first| self.takes_all(first, later, part)));
        }
        found
    }

    /// Whether `rule` is an arm of `pass`, and has no match left in what the pass has been over.
    pub(super) fn clears(&mut self, pass: &Pass, rule: &RuleView) -> bool {
        if !pass.arms.contains(&rule.id) {
            return false;
        }
        match pass.order {
            Order::Innermost | Order::Outermost => true,
            Order::BottomUp | Order::Outside => {
                self.none_of(&pass.arms, |arm| arm.may_write_match_of(rule))
            }
            Order::TopDown => self.none_of(&pass.arms, |arm| arm.may_enable(rule)),
        }
    }

    /// Whether all of `steps` are rules, and none of them `may` do something.
    pub(super) fn none_of(
        &mut self,
        steps: &[StrategyId],
        may: impl Fn(&RuleView) -> bool,
    ) -> bool {
        self.spend(steps.len() / 8)
            && steps
                .iter()
                .all(|&id| self.rule(id).is_some_and(|step| !may(&step)))
    }

    fn preemption(
        &self,
        first: &RuleView,
        later: &RuleView,
        cause: &str,
        witness: &Snippet,
    ) -> Diagnostic {
        Diagnostic::warning(format!("{cause} takes every match of a rule"))
            .at(self.mark(later.id, "this finds nothing left to match"))
            .at(self.mark(first.id, "this has rewritten that code by then"))
            .note(format!("on {}, the rule is not used", witness.shown()))
    }
}

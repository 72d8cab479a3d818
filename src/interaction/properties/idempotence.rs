//! Whether a second run changes nothing. It does not if the first leaves its rules no match.

use super::answer::Answer;
use crate::interaction::analysis::Analysis;
use crate::interaction::passes::{Order, Pass, changing_steps, repeated, stages};
use crate::interaction::witness::Snippet;
use crate::program::{Primitive, Rule, Strategy, StrategyId};
use crate::term::Role;
use crate::types::may_be_refused;

impl Analysis<'_, '_> {
    pub(super) fn is_idempotent(&mut self, entry: StrategyId, probes: &[Snippet]) -> Answer {
        if let Some(input) = probes
            .iter()
            .find_map(|probe| self.second_change(entry, probe))
        {
            return Answer::No(input);
        }

        let program = self.program;
        let reason = if changing_steps(program, &[entry]).is_empty() {
            "it changes nothing"
        } else if !self.reads_back_alike(entry) {
            return Answer::NotKnown;
        } else if self.ends_at_fixpoint(entry) {
            "it stops only when it has nothing left to do"
        } else if self.leaves_no_match(entry) {
            "no result holds or makes a match of a rule that has had its turn"
        } else {
            return Answer::NotKnown;
        };
        Answer::Yes(reason.to_owned())
    }

    fn second_change(&mut self, entry: StrategyId, probe: &Snippet) -> Option<String> {
        let first = self.lab.result(entry, &probe.file())?;
        let second = self
            .lab
            .result(entry, &first)
            .filter(|second| *second != first)?;
        let [first, second] = [first, second].map(|file| probe.shown_in(&file));
        Some(format!(
            "{} becomes {first}, and then {second}",
            probe.shown()
        ))
    }

    /// Whether the next run sees the value that this one left, as far as its steps can tell.
    /// The printer may refuse a result, add a `;` to it, and lay it out anew.
    pub(super) fn reads_back_alike(&self, entry: StrategyId) -> bool {
        let program = self.program;
        let parts = program.reachable(entry, |_| true);
        let sees_only_values = parts.iter().all(|&id| match &program[id] {
            Strategy::Primitive(Primitive::Is(kind)) => !program.language.is_about_layout(*kind),
            Strategy::Primitive(primitive) => matches!(
                primitive,
                Primitive::Pure | Primitive::Attr(_) | Primitive::Fold
            ),
            Strategy::AnyFile(_) => false,
            _ => true,
        });

        let changing = changing_steps(program, &[entry]);
        let rewrites: Vec<_> = changing
            .iter()
            .filter_map(|&id| program.rule_of(id))
            .collect();
        let keeps_root = |rule: &&Rule| rule.left.label() == rule.right.label();
        let mut rules = parts.iter().filter_map(|&id| program.rule_of(id));
        sees_only_values
            && !rewrites.iter().any(|rule| may_be_refused(rule))
            && (rewrites.iter().all(keeps_root) || !rules.any(names_a_statement))
    }

    fn ends_at_fixpoint(&self, entry: StrategyId) -> bool {
        let program = self.program;
        let is_innermost = Pass::of(program, entry).is_some_and(|pass| pass.order.normalizes());
        is_innermost || (program.traverses(entry) && repeated(program, entry).is_some())
    }

    /// Whether it is a sequence of passes, each of which clears its rules' matches for good.
    fn leaves_no_match(&mut self, entry: StrategyId) -> bool {
        let Some(passes) = self.passes_of(entry) else {
            return false;
        };
        passes.iter().enumerate().all(|(position, pass)| {
            let later = passes[position + 1..].iter().flat_map(|pass| &pass.arms);
            let later: Vec<_> = later.copied().collect();
            pass.arms.iter().all(|&arm| {
                self.rule(arm).is_some_and(|rule| {
                    self.clears(pass, &rule) && self.none_of(&later, |step| step.may_enable(&rule))
                })
            })
        })
    }

    /// Those of a run, if it is only passes over the whole file.
    pub(super) fn passes_of(&self, entry: StrategyId) -> Option<Vec<Pass>> {
        let program = self.program;
        if !program.traverses(entry) {
            return Some(vec![Pass::everywhere(program, entry)]);
        }
        let whole = |id| Pass::of(program, id).filter(|pass| pass.order != Order::Outside);
        stages(program, entry).into_iter().map(whole).collect()
    }
}

fn names_a_statement(rule: &Rule) -> bool {
    let mut found = false;
    rule.left.walk(&mut |part| {
        found |= part.statement && part.node().is_some() && part.role != Role::Expression;
    });
    found
}

//! Finds the rules whose result cannot stand in the place of any of their matches.

use rustc_hash::FxHashSet;

use super::analysis::{Analysis, Subject};
use super::lab::Lab;
use super::rule_view::RuleView;
use super::witness::Snippet;
use crate::diagnostic::{Diagnostic, WarningKind};
use crate::engine::Cause;
use crate::program::StrategyId;
use crate::term::{Guard, Label, Role};
use crate::types::describe_role;

impl Analysis<'_, '_> {
    pub(super) fn find_wrong_sorts(&mut self, subjects: &[Subject]) {
        for (position, subject) in subjects.iter().enumerate() {
            for &id in &subject.new_parts {
                if let Some(rule) = self.rule(id)
                    && let Some(role) = self.role_it_does_not_fit(&rule)
                    && self.wants(WarningKind::WrongSort, subject, id)
                    && let Some(witness) = self.always_refused(&rule, &subjects[position..])
                {
                    self.warn_of_wrong_sort(&rule, role, &witness);
                }
            }
        }
    }

    /// The role of its matches, if no code in that role has the label of its result.
    fn role_it_does_not_fit(&self, view: &RuleView) -> Option<Role> {
        let rule = view.rule;
        let role = match rule.guard {
            Some(Guard::Role(role)) => role,
            None if rule.left.label() == Some(Label::Op) => Role::Expression,
            _ => return None,
        };
        // An expression may be a whole statement, and a statement can then take its place.
        if role == Role::Expression && rule.right.statement {
            return None;
        }

        let label = rule.right.label()?;
        let possible = self.program.language.nodes_at(None, role).labels;
        (!possible.contains(label)).then_some(role)
    }

    /// A later step may mend the result, so the witness is tried on each of `subjects` that has the
    /// rule. A condition may put the result anywhere.
    fn always_refused(&mut self, rule: &RuleView, subjects: &[Subject]) -> Option<Snippet> {
        let program = self.program;
        let mut users = Vec::new();
        for subject in subjects {
            let acting = FxHashSet::from_iter(program.acting_parts(subject.root));
            if !self.spend(acting.len()) || self.is_in_condition(rule.id, &acting) {
                return None;
            }
            users.extend(acting.contains(&rule.id).then_some(subject.root));
        }

        self.confirmed(&rule.narrowed, |lab: &mut Lab, snippet| {
            let is_refused = |&user| {
                let trial = lab.run(user, &snippet.file());
                trial.is_some_and(|trial| trial.setback == Some(Cause::Unwritable))
            };
            users.iter().all(is_refused)
        })
    }

    fn is_in_condition(&self, id: StrategyId, acting: &FxHashSet<StrategyId>) -> bool {
        let program = self.program;
        let tests = acting.iter().filter(|&&part| !program.acts(part));
        let mut conditions = tests.flat_map(|&test| program[test].parts());
        conditions.any(|&condition| program.reachable(condition, |_| true).contains(&id))
    }

    fn warn_of_wrong_sort(&mut self, rule: &RuleView, role: Role, witness: &Snippet) {
        let wanted = describe_role(role);
        let written = describe_role(rule.rule.right.role);
        let warning =
            Diagnostic::warning("the result of this rule cannot stand where its match does")
                .at(self.mark(
                    rule.id,
                    &format!("this puts {written} in the place of {wanted}"),
                ))
                .note(format!("on {}, the match is left alone", witness.shown()))
                .help(format!(
                    "make the right side {wanted}, or give the left the prefix of another sort"
                ));
        self.warn(WarningKind::WrongSort, &[rule.id], warning);
    }
}

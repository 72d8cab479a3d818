//! The parts of a binding that can never do anything, though the binding can.

use rustc_hash::FxHashSet;

use super::linter::{BindingPart, Linter};
use crate::diagnostic::{Diagnostic, Location, WarningKind};
use crate::program::{Binding, RuleKind, StrategyId};
use crate::types::infer::Shadow;
use crate::types::trace::Trace;

/// More warnings than this are not read by anyone.
const WARNING_LIMIT: usize = 100;

impl Linter<'_, '_> {
    /// `live` has the rules that lie on some path of the binding.
    pub fn warn_of_dead_parts(
        &mut self,
        binding: &Binding,
        parts: &[BindingPart],
        live: &FxHashSet<StrategyId>,
    ) {
        let program = self.program;
        let mut written_here = parts.to_vec();
        written_here.retain(|part| self.location_in(binding, part.id).is_some());

        // A rule within one of these needs no warning of its own.
        let mut explained = Vec::new();
        for &part in &written_here {
            if self.has_dead_end(part.id) {
                explained.push(part.nearest);
                self.warn_of_dead_end(binding, part);
            }
        }
        for choice in &written_here {
            for shadow in self.traces.shadows(choice.id).to_vec() {
                explained.push(program.location(shadow.arm));
                self.warn_of_shadow(binding, choice.nearest, shadow);
            }
        }

        // A `def` may have one written rule in the graph several times. One live copy is enough.
        let live: FxHashSet<_> = live.iter().map(|&id| program.location(id)).collect();
        written_here.retain(|part| {
            let rule = program.rule_of(part.id);
            rule.is_some_and(|rule| rule.kind != RuleKind::Constant)
                && !live.contains(&part.nearest)
                && !explained.iter().any(|it| it.contains(part.nearest))
        });
        self.warn_of_dead_rules(binding, &written_here);
    }

    /// `rules` lie on no path, and come outermost first.
    fn warn_of_dead_rules(&mut self, binding: &Binding, rules: &[BindingPart]) {
        if rules.is_empty() {
            return;
        }
        let needed = self.steps_that_matter(binding.strategy, &Trace::unknown());

        let mut reported: Vec<Location> = Vec::new();
        for &BindingPart { id, nearest: at } in rules {
            if !needed.contains(&at) && !reported.iter().any(|outer| outer.contains(at)) {
                reported.push(at);
                self.warn_of_dead_rule(binding, id, at);
            }
        }
    }

    /// Whether a warning about `at` is wanted, and there is room for it. If so, that is taken.
    pub fn claim_warning(&mut self, kind: WarningKind, binding: Location, at: Location) -> bool {
        let is_allowed = self.program.allows(kind, binding) || self.program.allows(kind, at);
        !is_allowed && self.warned.len() < WARNING_LIMIT && self.warned.insert(at)
    }

    fn warn_of_dead_end(&mut self, binding: &Binding, sequence: BindingPart) {
        if !self.claim_warning(WarningKind::DeadPart, binding.body, sequence.nearest) {
            return;
        }

        let message = format!("this part of `{}` can never succeed", binding.name);
        let warning = self.show_dead_end(Diagnostic::warning(message), binding, sequence);
        self.diagnostics.push(warning.named(WarningKind::DeadPart));
    }

    fn warn_of_shadow(&mut self, binding: &Binding, choice: Location, shadow: Shadow) {
        let arm = self.program.location(shadow.arm);
        let by = self.program.location(shadow.by);
        if !self.claim_warning(WarningKind::ShadowedArm, binding.body, arm) {
            return;
        }

        let mut warning = Diagnostic::warning("an arm of `<+` is shadowed by an earlier one");
        if !choice.contains(arm) {
            warning = warning.at(self.mark(choice, "in this choice"));
        }
        let warning = warning
            .at(self.mark(arm, "this is never tried on anything it could match"))
            .at(self.mark(by, "this takes all those inputs first"))
            .help("put the more specific arm first")
            .named(WarningKind::ShadowedArm);
        self.diagnostics.push(warning);
    }

    fn warn_of_dead_rule(&mut self, binding: &Binding, rule: StrategyId, at: Location) {
        if !self.claim_warning(WarningKind::DeadRule, binding.body, at) {
            return;
        }

        let message = format!("this rule lies on no path through `{}`", binding.name);
        let warning = Diagnostic::warning(message);
        let warning = match self.traces.contradiction(rule) {
            Some(contradiction) => self.show_contradiction(warning, rule, contradiction),
            None => warning.at(self.mark(at, "no run that succeeds can use it")),
        };
        self.diagnostics.push(warning.named(WarningKind::DeadRule));
    }
}

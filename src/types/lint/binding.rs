//! Decides what to report of each binding.

use rustc_hash::FxHashSet;

use super::linter::{BindingPart, Linter};
use crate::diagnostic::Diagnostic;
use crate::program::{Binding, Meaning, RuleKind, Strategy, StrategyId};
use crate::types::checker::Types;
use crate::types::trace::passes_of;

impl Types<'_> {
    /// Checks every binding.
    pub fn check(&mut self) -> Vec<Diagnostic> {
        let program = self.program;
        let mut linter = Linter::new(self);
        for binding in &program.bindings {
            linter.check(binding);
        }
        linter.diagnostics
    }
}

impl Linter<'_, '_> {
    fn check(&mut self, binding: &Binding) {
        let is_dead = self.is_dead(binding.strategy);
        let parts = self.new_parts(binding);

        let reported = self.diagnostics.len();
        for &part in &parts {
            // A sequence that also has no trace is better explained by its shapes.
            if let Some(clash) = self.types.rows.clash(part.id)
                && !(is_dead && binding.must_succeed && self.has_dead_end(part.id))
            {
                self.report_clash(binding, part, clash);
            }
            if self.loops.contains(&part.id) {
                self.report_endless_loop(part);
            }
        }
        if self.diagnostics.len() > reported || !binding.must_succeed {
            return;
        }

        if is_dead {
            self.report_dead_binding(binding, &parts);
            return;
        }

        let live = self.live_rules(binding.strategy);
        if let Some(&part) = parts.iter().find(|part| self.has_dead_end(part.id))
            && binding.meaning == Meaning::Strategy
            && !live.iter().any(|&id| self.can_change(id))
            && self.program.traverses(binding.strategy)
        {
            self.report_dead_traversal(binding, part);
            return;
        }
        self.warn_of_dead_parts(binding, &parts, &live);
    }

    /// The parts of `binding` that no earlier binding has, outermost first.
    fn new_parts(&mut self, binding: &Binding) -> Vec<BindingPart> {
        let mut parts = Vec::new();
        let mut work = vec![(binding.strategy, binding.body)];

        while let Some((id, outer)) = work.pop() {
            if !self.checked.insert(id) {
                continue;
            }
            let nearest = self.location_in(binding, id).unwrap_or(outer);
            parts.push(BindingPart { id, nearest });
            for &part in self.program[id].parts().iter().rev() {
                work.push((part, nearest));
            }
        }
        parts
    }

    /// The rules and primitives that lie on some path of `root`.
    fn live_rules(&mut self, root: StrategyId) -> FxHashSet<StrategyId> {
        let mut live = FxHashSet::default();
        let mut work = vec![root];

        while let Some(id) = work.pop() {
            for &passed in passes_of(&self.types.traces.of(id)).iter() {
                let is_new = live.insert(passed);
                if is_new && matches!(self.program[passed], Strategy::Call(_)) {
                    work.push(passed);
                }
            }
        }
        live
    }

    fn can_change(&self, id: StrategyId) -> bool {
        match &self.program[id] {
            Strategy::Rule(rule, _) => self.program[*rule].kind == RuleKind::Rewrite,
            Strategy::Primitive(primitive) => !primitive.only_tests(),
            _ => false,
        }
    }
}

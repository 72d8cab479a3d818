//! Decides what to report of each binding.

use super::linter::{BindingPart, Linter};
use crate::program::{Binding, Meaning, Strategy};

impl Linter<'_, '_> {
    pub fn check_binding(&mut self, binding: &Binding) {
        let is_dead = self.is_dead(binding.strategy);
        let parts = self.new_parts(binding);

        for &part in &parts {
            // A sequence that also has no trace is better explained by its shapes.
            if let Some(clash) = self.rows.clash(part.id)
                && !(is_dead && binding.must_succeed && self.has_dead_end(part.id))
            {
                self.report_clash(binding, part, clash);
            }
            if self.loops.contains(&part.id) {
                self.report_endless_loop(part);
            }
        }
        if !self.diagnostics.is_empty() || !binding.must_succeed {
            return;
        }

        if is_dead {
            self.report_dead_binding(binding, &parts);
            return;
        }

        let traces = self.traces.of(binding.strategy);
        let live = self.traces.steps_on(&traces);
        let is_call = |&id| matches!(self.program[id], Strategy::Call(_));
        if let Some(&part) = parts.iter().find(|part| self.has_dead_end(part.id))
            && binding.meaning == Meaning::Strategy
            && live.iter().all(is_call)
            && self.program.traverses(binding.strategy)
        {
            self.report_dead_traversal(binding, part);
            return;
        }
        self.warn_of_dead_parts(binding, &parts, &live);
    }

    /// Its parts do not count as those of a later binding that uses it.
    pub fn pass_over(&mut self, binding: &Binding) {
        self.new_parts(binding);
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
}

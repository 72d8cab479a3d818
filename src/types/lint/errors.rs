//! What makes the checker reject a binding.

use rustc_hash::FxHashSet;

use super::linter::{BindingPart, Linter};
use crate::diagnostic::{Diagnostic, Location};
use crate::program::{Binding, Strategy, StrategyId};
use crate::types::row_graph::Conflict;
use crate::types::rows::TypeClash;

impl Linter<'_, '_> {
    /// `whole` is the choice or sequence that has the clash.
    pub fn report_clash(&mut self, binding: &Binding, whole: BindingPart, clash: TypeClash) {
        let at = self.location_in(binding, clash.part);
        let label = match clash.conflict {
            Conflict::Mismatch { earlier, later } => {
                format!("this has {later} where what comes before it has {earlier}")
            }
            Conflict::EndlessPair => "with this, a pair would have to hold itself".to_owned(),
        };

        let note = "the sides of `||` and `;` must agree on what each label holds; \
                    `<+` does not ask this";
        let error = Diagnostic::error("these strategies have no type in common")
            .at(self.mark(at.unwrap_or(whole.nearest), label))
            .note(note);
        self.diagnostics.push(error);
    }

    pub fn report_endless_loop(&mut self, part: BindingPart) {
        let label = "what it repeats cannot fail, so it would run forever";
        let help = "let it fail when it has nothing to do: \
                    drop the `try`, or write `changed (…)` round it";
        let error = Diagnostic::error("this loop can never end")
            .at(self.mark(part.nearest, label))
            .help(help);
        self.diagnostics.push(error);
    }

    /// The binding succeeds, but only by doing nothing wherever `sequence` fails.
    pub fn report_dead_traversal(&mut self, binding: &Binding, sequence: BindingPart) {
        let error = Diagnostic::error(format!(
            "what `{}` applies across the tree can never succeed",
            binding.name
        ));
        let error = self.show_dead_end(error, binding, sequence);
        self.diagnostics.push(error);
    }

    /// T-Let: a binding must have a trace.
    pub fn report_dead_binding(&mut self, binding: &Binding, parts: &[BindingPart]) {
        let id = self.innermost_dead_part(binding.strategy);
        if !self.failed.insert(id) {
            return;
        }
        let nearest = match parts.iter().find(|part| part.id == id) {
            Some(part) => part.nearest,
            None => binding.body,
        };

        let error = Diagnostic::error(format!("`{}` can never succeed", binding.name));
        let mut error = if self.has_dead_end(id) {
            self.show_dead_end(error, binding, BindingPart { id, nearest })
        } else if let Some(contradiction) = self.traces.contradiction(id) {
            self.show_contradiction(error, id, contradiction)
        } else if let Strategy::Not(_) = self.program[id] {
            error.at(self.mark(nearest, "what this negates cannot fail"))
        } else {
            error.at(self.mark(nearest, "every path ends in this failure"))
        };

        if let Some(arm) = self.first_shadowed_arm(binding, parts) {
            error = error
                .at(self.mark(arm, "never tried: an earlier arm takes all its inputs"))
                .help("`||` tries the next arm when what follows fails; `<+` does not");
        }
        self.diagnostics.push(error);
    }

    fn innermost_dead_part(&mut self, mut id: StrategyId) -> StrategyId {
        let program = self.program;
        // The graph may have cycles.
        let mut seen = FxHashSet::default();

        loop {
            let mut parts = program[id].parts().iter();
            let Some(&part) = parts.find(|&part| self.is_dead(*part) && !seen.contains(part))
            else {
                return id;
            };
            seen.insert(part);
            id = part;
        }
    }

    fn first_shadowed_arm(&self, binding: &Binding, parts: &[BindingPart]) -> Option<Location> {
        parts
            .iter()
            .flat_map(|part| self.traces.shadows(part.id))
            .find_map(|shadow| self.location_in(binding, shadow.arm))
    }
}

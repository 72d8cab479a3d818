//! Shows where a path ends: two sides of a sequence that do not meet, or a condition.

use super::linter::{BindingPart, Linter};
use crate::diagnostic::{Diagnostic, Location};
use crate::program::{Binding, StrategyId};
use crate::types::conditions::{Contradiction, Opposite};
use crate::types::display::{End, alternatives};

impl Linter<'_, '_> {
    /// Adds marks for what one side of `sequence` gives and what the other needs.
    pub fn show_dead_end(
        &mut self,
        diagnostic: Diagnostic,
        binding: &Binding,
        sequence: BindingPart,
    ) -> Diagnostic {
        let Some(dead_end) = self.traces.dead_end(sequence.id) else {
            return diagnostic;
        };
        let position = dead_end.position;
        let so_far = dead_end.so_far.clone();
        let next = self.program[sequence.id].parts()[position];

        let language = self.program.language;
        let next_traces = self.traces.of(next);
        let outputs = alternatives(language, &so_far, 0, End::Output);
        let inputs = alternatives(language, &next_traces, so_far.len(), End::Input);

        let gives_at = self.location_before(sequence.id, position);
        let needs_at = self.program.location(next);
        let gives = self.mark(gives_at, format!("this gives {outputs}"));
        let needs = self.mark(needs_at, format!("this needs {inputs}"));

        // The first mark is the main one, so it should be in the binding.
        if binding.body.contains(needs_at) {
            return diagnostic.at(needs).at(gives);
        }
        if binding.body.contains(gives_at) {
            return diagnostic.at(gives).at(needs);
        }
        let whole = self.mark(sequence.nearest, "the parts of this do not fit together");
        diagnostic.at(whole).at(gives).at(needs)
    }

    /// Adds marks for a condition of `rule` that cannot hold, and for the reason.
    pub fn show_contradiction(
        &mut self,
        diagnostic: Diagnostic,
        rule: StrategyId,
        contradiction: Contradiction,
    ) -> Diagnostic {
        let program = self.program;
        let Contradiction { position, with } = contradiction;
        let condition = program[rule].parts()[position];
        let needs = alternatives(program.language, &self.traces.of(condition), 0, End::Input);

        let subject = program.rule_of(rule).map(|rule| {
            let slot = rule.conditions[position].subject;
            rule.captures[slot.index()].spelling()
        });
        let subject = subject.unwrap_or_default();
        let reason = match with {
            Opposite::Place => format!("no such code can stand where this has `{subject}`"),
            Opposite::EarlierConditions => {
                format!("what comes before rules that out for `{subject}`")
            }
        };

        let mut diagnostic = diagnostic
            .at(self.mark(program.location(rule), reason))
            .at(self.mark(program.location(condition), format!("this needs {needs}")));
        if with == Opposite::EarlierConditions {
            diagnostic =
                diagnostic.help("all conditions must hold; for one of two, write `(a <+ b) $x`");
        }
        diagnostic
    }

    /// Where the parts before `position` are, if they are written in the sequence itself.
    /// Otherwise, where the last of them is.
    fn location_before(&self, sequence: StrategyId, position: usize) -> Location {
        let parts = self.program[sequence].parts();
        let [whole, first, previous, next] =
            [sequence, parts[0], parts[position - 1], parts[position]]
                .map(|id| self.program.location(id));

        let is_inline = whole.contains(first)
            && whole.contains(previous)
            && first.span.end() <= next.span.start();
        if !is_inline {
            return previous;
        }
        first.file.at(first.span.join(previous.span))
    }
}

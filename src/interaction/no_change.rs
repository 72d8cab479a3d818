//! Finds the rules and sequences whose result is always the code that they matched.

use super::analysis::{Analysis, Subject};
use super::lab::Lab;
use super::passes::changing_steps;
use super::witness::Snippet;
use crate::diagnostic::{Diagnostic, WarningKind};
use crate::engine::Cause;
use crate::program::{Strategy, StrategyId};
use crate::types::Trace;

impl Analysis<'_, '_> {
    pub(super) fn find_idle_steps(&mut self, subject: &Subject) {
        // A rule that is reported explains the sequences round it, so the inner parts come first.
        for &id in subject.new_parts.iter().rev() {
            let is_idle = |lab: &mut Lab, snippet: &Snippet| {
                let trial = lab.run(id, &snippet.file());
                trial.is_some_and(|trial| trial.setback == Some(Cause::SameCode))
            };
            if let Some(trace) = self.idle_trace(subject, id)
                && self.wants(WarningKind::NoChange, subject, id)
                && let Some(witness) = self.confirmed(&trace, is_idle)
            {
                self.warn_of_idle_step(id, &witness);
            }
        }
    }

    /// The first trace of a strategy that has a rule, if all its traces give their input.
    fn idle_trace(&mut self, subject: &Subject, id: StrategyId) -> Option<Trace> {
        let program = self.program;
        if let Some(rule) = self.rule(id) {
            // `rule x -> x` is how the paper writes `id`.
            let is_plain_identity = rule.rule.left.slot().is_some() && rule.rule.guard.is_none();
            let is_idle =
                program.can_change(id) && !is_plain_identity && gives_input(&rule.narrowed);
            return is_idle.then(|| rule.narrowed.clone());
        }
        let Strategy::Sequence(parts) = &program[id] else {
            return None;
        };
        if parts.iter().any(|&part| self.cycles.leads_back(id, part)) {
            return None;
        }

        let traces = self.types.refined_traces(id);
        if !traces.iter().all(|trace| gives_input(trace)) {
            return None;
        }
        let steps = changing_steps(program, &[id]);
        let is_unreported = |&step| self.wants(WarningKind::NoChange, subject, step);
        if steps.is_empty() || !steps.iter().all(is_unreported) {
            return None;
        }
        traces.first().map(|trace| Trace::clone(trace))
    }

    fn warn_of_idle_step(&mut self, id: StrategyId, witness: &Snippet) {
        let (what, label, help) = match self.program[id] {
            Strategy::Rule(..) => (
                "rule",
                "its two sides are the same code",
                "white space, comments and grouping parentheses are no part of a pattern; \
             to only test, write `match`",
            ),
            _ => (
                "sequence",
                "its later steps undo the earlier",
                "`;` runs a step on the result of the one before; \
             for one step or the other, write `<+`",
            ),
        };
        let warning = Diagnostic::warning(format!("this {what} can change nothing"))
            .at(self.mark(id, label))
            .note(format!("it matches {}, and gives it back", witness.shown()))
            .help(help);
        self.warn(WarningKind::NoChange, &[id], warning);
    }
}

fn gives_input(trace: &Trace) -> bool {
    trace.input == trace.output && !trace.hides_detail && !trace.is_widened
}

//! Warns of a `warn` or `deny` that will not do what its writer expects.

use super::elaborator::Elaborator;
use crate::diagnostic::{Diagnostic, WarningKind};
use crate::program::graph::Program;
use crate::program::id::StrategyId;
use crate::program::replacement::Pieces;
use crate::program::strategy::{Strategy, Traversal};

impl Elaborator<'_> {
    /// In `rule … ; warn "$x"`, the rule's captures are gone.
    pub fn warn_of_lost_captures(&mut self, sequence: &[StrategyId]) {
        let program = &self.program;
        let mut warnings = Vec::new();
        for (position, &part) in sequence.iter().enumerate() {
            if program
                .report_of(part)
                .is_none_or(|it| it.captures.is_some())
            {
                continue;
            }
            let forms = sequence[..position].iter().map(|&id| match &program[id] {
                Strategy::Choice(forms) => forms.first().copied().unwrap_or(id),
                _ => id,
            });
            let rules = forms.filter_map(|id| program.rule_of(id));
            let names = rules
                .flat_map(|rule| &rule.captures)
                .flat_map(|it| it.name.as_deref());
            let is_capture = |name: &str| names.clone().any(|it| it == name);

            let at = program.location(part);
            let written = &program.sources.text(at.file)[at.span.range()];
            if let Some(name) = Pieces::of(written, is_capture).captures.first() {
                let warning = Diagnostic::warning(format!("`${name}` in a string is only text"))
                    .at(program
                        .sources
                        .mark(at, "a rule's captures end with the rule"))
                    .help(format!(
                        "for the capture, make it a condition: `where {written} ${name}`"
                    ))
                    .help(format!("if the text is meant, write `$${name}`"));
                warnings.push((at, warning));
            }
        }
        for (at, warning) in warnings {
            self.warn(WarningKind::DollarInString, at, warning);
        }
    }

    /// `innermost (lint <+ rule)` tries the lint again for as long as it succeeds.
    pub fn warn_of_repeated_reports(&mut self) {
        let program = &self.program;
        if !program.ids().any(|id| program.report_of(id).is_some()) {
            return;
        }

        let mut places = Vec::new();
        for id in program.ids() {
            if let Strategy::Sequence(parts) = &program[id]
                && let [step, again] = parts[..]
                && program.leads_back(again, id)
                && let Some(report) = report_without_change(program, step)
            {
                places.push(program.location(report));
            }
        }
        for at in places {
            let warning = Diagnostic::warning("this finding keeps a loop going for ever")
                .at(self.program.sources.mark(at, "it succeeds again each time"))
                .help("give it a pass of its own: `everywhere lint ; innermost rules`");
            self.warn(WarningKind::EndlessLoop, at, warning);
        }
    }

    /// A ban that is written within a test always passes.
    pub fn warn_of_reports_in_tests(&mut self) {
        for id in self.program.ids() {
            let program = &self.program;
            let Some(report) = program.report_of(id) else {
                continue;
            };
            let Some(binding) = program.binding_of(id) else {
                continue;
            };
            let root = binding.strategy;
            if program.untested_parts(root).contains(&id)
                || !program.reachable(root, |_| true).contains(&id)
            {
                continue;
            }

            let at = program.location(id);
            let message = format!("this `{}` never reports anything", report.level.name());
            let warning = Diagnostic::warning(message)
                .at(program.sources.mark(at, "it is part of a test"))
                .help("put it after the test, or use a traversal such as `everywhere` for `has`");
            self.warn(WarningKind::DeadPart, at, warning);
        }
    }
}

/// A `warn` or `deny` with which `step` may succeed although it changes nothing.
fn report_without_change(program: &Program, step: StrategyId) -> Option<StrategyId> {
    let is_one_of_its_parts = |id| {
        matches!(
            program[id],
            Strategy::Choice(_)
                | Strategy::LeftChoice(_)
                | Strategy::Call(_)
                | Strategy::Traverse(Traversal::One | Traversal::Some, _)
        )
    };
    let mut arms = program.reachable(step, is_one_of_its_parts).into_iter();
    arms.find_map(|arm| {
        let parts = program.untested_parts(arm);
        let is_about_change = |&id: &StrategyId| {
            program.can_change(id)
                || matches!(program[id], Strategy::Changed(_) | Strategy::Parameter(_))
        };
        let report = parts.iter().find(|&&id| program.report_of(id).is_some())?;
        (!parts.iter().any(is_about_change)).then_some(*report)
    })
}

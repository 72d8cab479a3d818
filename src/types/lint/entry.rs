//! Checks an entry against its input, which is a file.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::linter::Linter;
use crate::diagnostic::{Diagnostic, WarningKind};
use crate::program::{Entry, StrategyId};
use crate::types::display::{End, alternatives};
use crate::types::trace::Trace;

const RUNS_ONCE: &str = "an entry with a traversal in it runs once, on the whole file";
const USE_EVERYWHERE: &str = "to apply a strategy wherever it succeeds, write `everywhere (…)`";

impl Linter<'_, '_> {
    pub fn check_entry(&mut self, entry: Entry) {
        let program = self.program;
        // One without a traversal is tried everywhere, and one without a trace has its own error.
        if !program.traverses(entry.strategy) {
            return;
        }
        let traces = self.traces.of(entry.strategy);
        if traces.is_empty() {
            return;
        }

        let file = Trace::from_label(program.language.file_label()).as_test();
        let takes_file = |trace: &Rc<Trace>| file.then(&trace.of_whole(), &mut 0).is_some();
        let (on_file, others): (Vec<_>, Vec<_>) = traces.iter().cloned().partition(takes_file);
        if on_file.is_empty() {
            return self.report_no_file(entry, &traces);
        }

        let used = self.traces.steps_on(&on_file);
        let mut unused = self.traces.steps_on(&others);
        let has_effect = |step| program.can_change(step) || program.reports(step);
        unused.retain(|&step| !used.contains(&step) && has_effect(step));
        if !unused.is_empty() {
            self.warn_of_unused_steps(entry, &file, &unused);
        }
    }

    fn report_no_file(&mut self, entry: Entry, traces: &[Rc<Trace>]) {
        let inputs = alternatives(self.program.language, traces, 0, End::Input);
        let error = Diagnostic::error("the entry can never accept a file")
            .at(self.mark(entry.at, format!("this needs {inputs}")))
            .note(RUNS_ONCE)
            .help(USE_EVERYWHERE);
        self.diagnostics.push(error);
    }

    /// `unused` lie only on paths that cannot start at `file`.
    fn warn_of_unused_steps(&mut self, entry: Entry, file: &Trace, unused: &FxHashSet<StrategyId>) {
        let needed = self.steps_that_matter(entry.strategy, file);
        let kind = WarningKind::OnlyTheFile;
        for step in self.program.acting_parts(entry.strategy) {
            let at = self.program.location(step);
            if !unused.contains(&step)
                || needed.contains(&at)
                || !self.claim_warning(kind, entry.at, at)
            {
                continue;
            }

            let warning = Diagnostic::warning("this step can never be used on a file")
                .at(self.mark(
                    at,
                    "its path starts at the whole file, and does not fit one",
                ))
                .note(RUNS_ONCE)
                .help(USE_EVERYWHERE);
            self.diagnostics.push(warning.named(kind));
        }
    }
}

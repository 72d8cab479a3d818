//! Checks that an entry can accept a file.

use crate::diagnostic::Diagnostic;
use crate::program::Entry;
use crate::types::checker::Types;
use crate::types::display::alternatives;
use crate::types::trace::Trace;

impl Types<'_> {
    /// The error for an entry that no file can get through, if it is one.
    pub fn check_entry(&mut self, entry: Entry) -> Option<Diagnostic> {
        let program = self.program;
        let traces = self.traces.of(entry.strategy);
        // One without a trace has its own error, and one without a traversal is tried everywhere.
        if traces.is_empty() || !program.traverses(entry.strategy) {
            return None;
        }

        let file = Trace::from_label(program.language.file_label()).as_test();
        let accepts_file = |trace| file.then(&Trace::of_whole(trace), &mut 0).is_some();
        if traces.iter().any(accepts_file) {
            return None;
        }

        let inputs = alternatives(program.language, &traces, 0, |trace| &trace.input);
        let label = format!("this needs {inputs}");
        let error = Diagnostic::error("the entry can never accept a file")
            .at(program.sources.mark(entry.at, label))
            .note("an entry with a traversal in it runs once, on the whole file")
            .help("to apply a strategy wherever it succeeds, write `everywhere (…)`");
        Some(error)
    }
}

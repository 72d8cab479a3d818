//! A strategy that has passed the checker, with the tables that make it fast.

use super::checked::Checked;
use crate::diagnostic::Diagnostic;
use crate::engine::{NoOp, Plan};
use crate::prefilter::Prefilter;
use crate::program::{Input, Program, StrategyId};

/// One entry of a program, made ready to run.
pub struct Runnable {
    pub root: StrategyId,
    pub plan: Plan,
    pub prefilter: Prefilter,
    /// Some rule of it names an item through `using`.
    pub resolves_names: bool,
    /// How it ends on a file that refers to none of those items, if that is known.
    pub without_items: Option<NoOp>,
}

impl Runnable {
    pub fn new(program: &Program, root: StrategyId) -> Self {
        let prefilter = Prefilter::new(program, root);
        Self {
            root,
            plan: Plan::new(program, root),
            resolves_names: program.resolves_names(root),
            without_items: prefilter.needs_an_item(root),
            prefilter,
        }
    }
}

pub struct Compiled {
    pub program: Program,
    pub(super) runnable: Runnable,
    pub warnings: Vec<Diagnostic>,
}

impl Compiled {
    /// Whether one file's change may depend on another's.
    pub fn joins_files(&self) -> bool {
        self.runnable.resolves_names
    }

    /// The error holds every diagnostic, warnings included.
    pub fn new(input: Input, entry: &str) -> Result<Self, Vec<Diagnostic>> {
        let checked = Checked::new(input, None, Some(entry));
        if checked.is_rejected() {
            return Err(checked.diagnostics);
        }

        let Checked {
            program,
            mut diagnostics,
        } = checked;
        match program.entry(entry) {
            Ok(entry) => Ok(Self {
                runnable: Runnable::new(&program, program.applied(entry)),
                program,
                warnings: diagnostics,
            }),
            Err(error) => {
                diagnostics.push(error);
                Err(diagnostics)
            }
        }
    }
}

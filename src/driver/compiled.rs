//! A strategy that has passed the checker, with the tables that make it fast.

use super::checked::Checked;
use crate::diagnostic::Diagnostic;
use crate::engine::Plan;
use crate::prefilter::Prefilter;
use crate::program::{Input, Program, StrategyId};

/// One entry of a program, made ready to run.
pub struct Runnable {
    pub root: StrategyId,
    pub plan: Plan,
    pub prefilter: Prefilter,
}

impl Runnable {
    pub fn new(program: &Program, root: StrategyId) -> Self {
        Self {
            root,
            plan: Plan::new(program, root),
            prefilter: Prefilter::new(program, root),
        }
    }
}

pub struct Compiled {
    pub program: Program,
    pub(super) runnable: Runnable,
    pub warnings: Vec<Diagnostic>,
}

impl Compiled {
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

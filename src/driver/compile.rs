//! From a strategy's text to something that can run.

use crate::diagnostic::Diagnostic;
use crate::engine::Plan;
use crate::prefilter::Prefilter;
use crate::program::{Input, Program, StrategyId};
use crate::types::Types;

/// A strategy file with all that the checker has to say about it.
pub struct Checked {
    pub program: Program,
    pub diagnostics: Vec<Diagnostic>,
}

impl Checked {
    /// `entry` is the binding that a run would start with. It is checked as such, if it is there.
    pub fn new(input: Input, context: Option<Input>, entry: Option<&str>) -> Self {
        Self::inspecting(input, context, entry, |_, _| ())
    }

    /// Also lets `inspect` look at the types, unless the file could not be read.
    pub fn inspecting(
        input: Input,
        context: Option<Input>,
        entry: Option<&str>,
        inspect: impl FnOnce(&Program, &mut Types),
    ) -> Self {
        let (program, mut diagnostics) = Program::read(input, context);
        let was_read = diagnostics.is_empty();
        let mut types = Types::new(&program);
        diagnostics.extend(types.check());
        diagnostics.extend(entry.and_then(|name| types.check_entry(program.entry(name).ok()?)));
        if was_read {
            inspect(&program, &mut types);
        }
        Self {
            program,
            diagnostics,
        }
    }

    pub fn is_rejected(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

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
        let is_rejected = checked.is_rejected();
        let Checked {
            program,
            mut diagnostics,
        } = checked;
        match program.entry(entry) {
            _ if is_rejected => {}
            Ok(entry) => {
                return Ok(Self {
                    runnable: Runnable::new(&program, program.applied(entry)),
                    program,
                    warnings: diagnostics,
                });
            }
            Err(error) => diagnostics.push(error),
        }
        Err(diagnostics)
    }
}

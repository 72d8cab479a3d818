//! Reads a strategy file and runs the checker on it.

use crate::diagnostic::Diagnostic;
use crate::program::{Entry, Input, Program, Request};
use crate::types::{Coverage, Types};

/// A strategy file with all that the checker has to say about it.
pub struct Checked {
    pub program: Program,
    pub diagnostics: Vec<Diagnostic>,
}

/// A program that has just been checked, while its types are still there.
pub struct Inspection<'i, 'p> {
    pub program: &'p Program,
    pub types: &'i mut Types<'p>,
    pub entry: Option<Entry>,
    pub diagnostics: &'i mut Vec<Diagnostic>,
}

impl Checked {
    /// `entry` is the binding to start with. It is checked as such, if it is there.
    pub fn new(request: Request, context: Option<Input>, entry: Option<&str>) -> Self {
        Self::inspecting(request, context, entry, |_| ())
    }

    /// Checks only the user's own files.
    pub fn for_run(request: Request, entry: &str) -> Self {
        let (program, mut diagnostics) = Program::read_to_run(request, entry);
        let entry = program.entry(entry).ok();
        diagnostics.extend(Types::new(&program).check(entry, Coverage::UsersFiles));
        Self {
            program,
            diagnostics,
        }
    }

    /// Also lets `inspect` look at the types, unless the file could not be read.
    pub fn inspecting(
        request: Request,
        context: Option<Input>,
        entry: Option<&str>,
        inspect: impl FnOnce(Inspection),
    ) -> Self {
        let (program, mut diagnostics) = Program::read(request, context);
        let was_read = !diagnostics.iter().any(Diagnostic::is_error);

        let mut types = Types::new(&program);
        let entry = entry.and_then(|name| program.entry(name).ok());
        diagnostics.extend(types.check(entry, Coverage::AllFiles));

        if was_read {
            inspect(Inspection {
                program: &program,
                types: &mut types,
                entry,
                diagnostics: &mut diagnostics,
            });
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

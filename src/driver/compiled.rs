//! A strategy that has passed the checker, with the tables that make it fast.

use std::collections::BTreeSet;
use std::path::Path;

use super::checked::Checked;
use crate::diagnostic::Diagnostic;
use crate::engine::{Assumptions, NoOp, Plan};
use crate::lang;
use crate::prefilter::Prefilter;
use crate::program::{Aim, Fixers, Program, Request, Strategy, StrategyId, TypeUse};

/// One entry of a program, made ready to run.
pub struct Runnable {
    pub root: StrategyId,
    pub plan: Plan,
    pub prefilter: Prefilter,
    /// Some rule of it names an item through `using`.
    pub resolves_names: bool,
    /// How it ends on a file that refers to none of those items, if that is known.
    pub without_items: Option<NoOp>,
    /// It is empty unless the entry has a `warn` or `deny`.
    pub fixers: Fixers,
    type_use: TypeUse,
}

impl Runnable {
    pub fn new(program: &Program, root: StrategyId) -> Self {
        let prefilter = Prefilter::new(program, root);
        Self {
            root,
            plan: Plan::new(program, root),
            resolves_names: program.resolves_names(root),
            without_items: prefilter.needs_an_item(root),
            fixers: program.fixers(root),
            type_use: program.type_use(root),
            prefilter,
        }
    }

    /// The test of each `any_file` in it. One that is a part of another comes first.
    pub fn tests_of_every_file(&self, program: &Program) -> BTreeSet<StrategyId> {
        let test_of = |id| match program[id] {
            Strategy::AnyFile(test) => Some(test),
            _ => None,
        };
        let parts = program.reachable(self.root, |_| true);
        parts.into_iter().filter_map(test_of).collect()
    }

    pub fn asks_for_types(&self, assumptions: Assumptions) -> bool {
        match self.type_use {
            TypeUse::Never => false,
            TypeUse::ToCheckAssumptions => assumptions == Assumptions::Checked,
            TypeUse::Always => true,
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

    /// Whether a source file is in its language. One that only a link names as source may have any
    /// extension.
    pub fn reads(&self, real: &Path) -> bool {
        let language = lang::of_file(real);
        language.is_none_or(|it| it.name() == self.program.language.name())
    }

    pub fn aim(&self) -> Aim {
        self.runnable.plan.aim
    }

    /// Whether it has an `any_file`, so that it changes all files or none.
    pub fn tests_every_file(&self) -> bool {
        !self.runnable.tests_of_every_file(&self.program).is_empty()
    }

    /// Whether a run may start an analyzer.
    pub fn asks_for_types(&self, assumptions: Assumptions) -> bool {
        self.runnable.asks_for_types(assumptions)
    }

    /// The error holds every diagnostic, warnings included.
    pub fn new<'i>(request: impl Into<Request<'i>>, entry: &str) -> Result<Self, Vec<Diagnostic>> {
        let checked = Checked::for_run(request.into(), entry);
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

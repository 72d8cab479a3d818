//! Applies a strategy to all the files of a run.

use rayon::iter::{IndexedParallelIterator, IntoParallelRefIterator, ParallelIterator};

use super::compiled::{Compiled, Runnable};
use super::files::{Selection, SourceFile, files_round};
use super::host::{InAnyFile, SharedNames, Whereabouts};
use super::inference::{Gathering, RunTypes};
use super::notes::diagnostics_of;
use super::options::Options;
use super::outcome::{FileOutcome, Verdict};
use super::pipeline::rewrite_with;
use super::rounds::Rounds;
use super::workers::map_files;
use crate::diagnostic::Diagnostic;
use crate::engine::{Bans, NoOp};
use crate::lang::Project;
use crate::names::{Ledger, RunNames, Sought};

/// With fewer files, following each of their names costs less than a survey of the workspace.
const FILES_WORTH_A_SURVEY: usize = 12;

#[derive(Clone, Copy)]
pub struct Batch<'b> {
    pub strategy: &'b Compiled,
    pub project: &'b dyn Project,
    pub selection: &'b Selection,
    pub files: &'b [SourceFile],
    pub options: Options,
    /// By file, the steps that the user has turned down. It may be shorter than `files`.
    pub declined: &'b [Bans],
    /// It starts empty.
    pub types: &'b RunTypes,
}

pub struct BatchOutcome<R> {
    /// By file.
    pub files: Vec<R>,
    /// What belongs to no one file.
    pub diagnostics: Vec<Diagnostic>,
}

impl Batch<'_> {
    /// Gives each file's outcome to `conclude` as soon as no other file can change it, and calls
    /// `tick` once for each file on the way.
    pub fn run<R: Send>(
        &self,
        tick: &(dyn Fn() + Sync),
        conclude: impl Fn(&SourceFile, FileOutcome) -> R + Sync,
    ) -> BatchOutcome<R> {
        self.run_given(&self.test_every_file(), tick, conclude)
    }

    /// Like `run`, with the answers to `any_file` that some batch has given.
    pub fn run_given<R: Send>(
        &self,
        in_any_file: &InAnyFile,
        tick: &(dyn Fn() + Sync),
        conclude: impl Fn(&SourceFile, FileOutcome) -> R + Sync,
    ) -> BatchOutcome<R> {
        let pass = Pass {
            batch: self,
            runnable: &self.strategy.runnable,
            in_any_file,
        };
        let BatchOutcome {
            files,
            mut diagnostics,
        } = pass.run(tick, |file, mut outcome| {
            let notes = std::mem::take(&mut outcome.run_notes);
            (conclude(file, outcome), notes)
        });

        let (files, notes): (Vec<_>, Vec<_>) = files.into_iter().unzip();
        diagnostics.extend(diagnostics_of(notes.into_iter().flatten().collect()));
        BatchOutcome { files, diagnostics }
    }

    /// A file on which a test cannot be run to its end may be one where it succeeds.
    pub fn test_every_file(&self) -> InAnyFile {
        let Compiled {
            program, runnable, ..
        } = self.strategy;
        let options = Options {
            enters_doctests: false,
            counts_passed_over: false,
            explains: false,
            needs_success: true,
            keeps_matches: false,
            ..self.options
        };

        let mut in_any_file = InAnyFile::default();
        for test in runnable.tests_of_every_file(program) {
            let pass = Pass {
                batch: &Batch {
                    options,
                    declined: &[],
                    ..*self
                },
                runnable: &Runnable::new(program, test),
                in_any_file: &in_any_file,
            };
            let failed = pass.run(&|| (), |_, it| matches!(it.verdict, Verdict::EntryFailed));
            in_any_file.insert(test, failed.files.contains(&false));
        }
        in_any_file
    }
}

/// One strategy on its way over the files of a batch.
struct Pass<'p> {
    batch: &'p Batch<'p>,
    runnable: &'p Runnable,
    in_any_file: &'p InAnyFile,
}

impl Pass<'_> {
    fn run<R: Send>(
        &self,
        tick: &(dyn Fn() + Sync),
        conclude: impl Fn(&SourceFile, FileOutcome) -> R + Sync,
    ) -> BatchOutcome<R> {
        let warning = match self.gather_types() {
            Ok(warning) => warning,
            Err(error) => {
                let fail = |file| conclude(file, FileOutcome::quiet(Verdict::Failed));
                let files = self.batch.files.iter().map(fail).collect();
                let diagnostics = vec![error];
                return BatchOutcome { files, diagnostics };
            }
        };
        let mut outcome = self.run_with_types_known(tick, conclude);
        outcome.diagnostics.extend(warning);
        outcome
    }

    fn types(&self) -> Option<&RunTypes> {
        let asks = self.runnable.asks_for_types(self.batch.options.assumptions);
        (asks && self.batch.options.starts_analyzer).then_some(self.batch.types)
    }

    fn gather_types(&self) -> Result<Option<Diagnostic>, Diagnostic> {
        let Some(types) = self.types() else {
            return Ok(None);
        };
        let Batch {
            strategy, files, ..
        } = self.batch;

        let names = self.runnable.resolves_names.then(|| self.names());
        let ledger = &Ledger::default();
        let shared = names.as_ref().map(|names| SharedNames { names, ledger });
        types.gather(&Gathering {
            program: &strategy.program,
            root: strategy.runnable.root,
            status: self.batch.options.status,
            overlay: self.batch.project.overlay(),
            rewrite: &|is_due| {
                let mut due: Vec<_> = (0..files.len()).collect();
                due.retain(|&index| is_due(Some(&files[index].real)));
                map_files(files, &due, |index| _ = self.rewrite(index, shared));
            },
        })
    }

    fn run_with_types_known<R: Send>(
        &self,
        tick: &(dyn Fn() + Sync),
        conclude: impl Fn(&SourceFile, FileOutcome) -> R + Sync,
    ) -> BatchOutcome<R> {
        let all: Vec<_> = (0..self.batch.files.len()).collect();
        if !self.runnable.resolves_names {
            let files = map_files(self.batch.files, &all, |index| {
                let outcome = self.rewrite(index, None);
                tick();
                conclude(&self.batch.files[index], outcome)
            });
            let diagnostics = Vec::new();
            return BatchOutcome { files, diagnostics };
        }

        let names = self.names();
        let BatchOutcome { files, diagnostics } = self.run_in_rounds(&names, &all, tick);
        let outcomes = self.batch.files.par_iter().zip(files);
        let concluded = outcomes.map(|(file, outcome)| conclude(file, outcome.unpacked()));
        let (files, ()) = rayon::join(|| concluded.collect(), || drop(names));
        BatchOutcome { files, diagnostics }
    }

    /// The outcomes may be packed.
    fn run_in_rounds(
        &self,
        names: &RunNames,
        all: &[usize],
        tick: &(dyn Fn() + Sync),
    ) -> BatchOutcome<FileOutcome> {
        let ledger = &Ledger::default();
        let is_ruled_out = |&index: &usize| names.rules_out(&self.batch.files[index].real);
        let without_items = self.verdict_without_items();
        let mut due = all.to_vec();
        due.retain(|index| without_items.is_none() || !is_ruled_out(index));
        (due.len()..all.len()).for_each(|_| tick());

        let outcomes = map_files(self.batch.files, &due, |index| {
            tick();
            self.rewrite(index, Some(SharedNames { names, ledger }))
                .packed()
        });
        let quiet = || FileOutcome::quiet(without_items.clone().unwrap_or(Verdict::Unchanged));
        let mut files: Vec<_> = all.iter().map(|_| quiet()).collect();
        for (&index, outcome) in due.iter().zip(outcomes) {
            files[index] = outcome;
        }

        let rounds = Rounds {
            names,
            root: self.runnable.root,
            paths: self.batch.files.iter().map(|file| &*file.real).collect(),
            unnamed: "",
            rewrite: &|due, ledger| {
                let shared = Some(SharedNames { names, ledger });
                map_files(self.batch.files, due, |index| self.rewrite(index, shared))
            },
        };
        let diagnostics = rounds.settle(&mut files);
        BatchOutcome { files, diagnostics }
    }

    fn names(&self) -> RunNames<'_> {
        let (program, runnable) = (&self.batch.strategy.program, self.runnable);
        let list_files = move || {
            files_round(
                self.batch.selection,
                self.batch.files,
                self.batch.project,
                program,
            )
        };
        let mut names = RunNames::new(program, self.batch.project, Box::new(list_files));

        let wanted = runnable.prefilter.items();
        if self.batch.options.skips
            && self.batch.files.len() >= FILES_WORTH_A_SURVEY
            && !wanted.is_empty()
        {
            let sought = match runnable.prefilter.wants_only_calls {
                true => Sought::Calls,
                false => Sought::All,
            };
            names.survey(&wanted, sought);
        }
        names
    }

    /// That of a file which refers to no wanted item, if such a file need not be read again.
    fn verdict_without_items(&self) -> Option<Verdict> {
        match self.runnable.without_items? {
            _ if self.batch.options.explains => None,
            NoOp::Succeeds => Some(Verdict::Unchanged),
            NoOp::Fails => Some(Verdict::EntryFailed),
        }
    }

    fn rewrite(&self, index: usize, names: Option<SharedNames>) -> FileOutcome {
        let (program, runnable) = (&self.batch.strategy.program, self.runnable);
        let file = &self.batch.files[index];
        let whereabouts = Whereabouts {
            project: self.batch.project,
            path: Some(&file.real),
            names,
            declined: self.batch.declined.get(index),
            types: self.types(),
            in_any_file: Some(self.in_any_file),
        };

        let unsaved = self.batch.project.overlay().text_of(&file.real);
        let mut outcome = match unsaved.map_or_else(|| file.read(), Ok) {
            Ok(text) => rewrite_with(
                program,
                runnable,
                whereabouts,
                &file.name(),
                text,
                &self.batch.options,
            ),
            Err(error) => FileOutcome::failed(error),
        };
        if let Some(shared) = names {
            shared.names.workspace.leave(&file.real);
        }
        // No other file may count on a change that cannot be made.
        if self.batch.options.writes && outcome.facts.is_some() && file.is_read_only() {
            outcome.facts = None;
        }
        outcome
    }
}

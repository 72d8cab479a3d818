//! Applies a strategy to all the files of a run, or to a text that is in no file.

use std::path::{Path, PathBuf};

use rayon::iter::{IndexedParallelIterator, IntoParallelRefIterator, ParallelIterator};

use super::compiled::{Compiled, Runnable};
use super::files::{Selection, SourceFile, files_round};
use super::host::{SharedNames, Whereabouts};
use super::options::Options;
use super::outcome::{FileOutcome, Verdict};
use super::pipeline::rewrite_with;
use super::rounds::Rounds;
use super::workers::map_files;
use crate::diagnostic::Diagnostic;
use crate::engine::{Bans, NoOp};
use crate::lang::Project;
use crate::names::{Ledger, RunNames};
use crate::program::Program;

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
        let all: Vec<_> = (0..self.files.len()).collect();
        if !self.strategy.runnable.resolves_names {
            let files = map_files(self.files, &all, |index| {
                let outcome = self.rewrite(index, None);
                tick();
                conclude(&self.files[index], outcome)
            });
            let diagnostics = Vec::new();
            return BatchOutcome { files, diagnostics };
        }

        let BatchOutcome { files, diagnostics } = self.run_in_rounds(&all, tick);
        let outcomes = self.files.par_iter().zip(files);
        let files = outcomes
            .map(|(file, outcome)| conclude(file, outcome))
            .collect();
        BatchOutcome { files, diagnostics }
    }

    fn run_in_rounds(&self, all: &[usize], tick: &(dyn Fn() + Sync)) -> BatchOutcome<FileOutcome> {
        let names = &self.names();
        let ledger = &Ledger::default();
        let mut files = map_files(self.files, all, |index| {
            let ruled_out = self.ruled_out(index, names);
            tick();
            ruled_out.unwrap_or_else(|| self.rewrite(index, Some(SharedNames { names, ledger })))
        });

        let rounds = Rounds {
            names,
            paths: self.files.iter().map(|file| &*file.real).collect(),
            unnamed: "",
            rewrite: &|due, ledger| {
                let shared = Some(SharedNames { names, ledger });
                map_files(self.files, due, |index| self.rewrite(index, shared))
            },
        };
        let diagnostics = rounds.settle(&mut files);
        BatchOutcome { files, diagnostics }
    }

    fn names(&self) -> RunNames<'_> {
        let Compiled {
            program, runnable, ..
        } = self.strategy;
        let extension = program.language.extension();
        let list_files = move || files_round(self.selection, self.files, self.project, extension);
        let mut names = RunNames::new(program, self.project, Box::new(list_files));

        let wanted = runnable.prefilter.items();
        if self.options.skips && self.files.len() >= FILES_WORTH_A_SURVEY && !wanted.is_empty() {
            names.survey(&wanted);
        }
        names
    }

    /// The outcome of a file that need not be read a second time.
    fn ruled_out(&self, index: usize, names: &RunNames) -> Option<FileOutcome> {
        let runnable = &self.strategy.runnable;
        if self.options.explains || !names.rules_out(&self.files[index].real) {
            return None;
        }
        Some(FileOutcome::quiet(match runnable.without_items? {
            NoOp::Succeeds => Verdict::Unchanged,
            NoOp::Fails => Verdict::EntryFailed,
        }))
    }

    fn rewrite(&self, index: usize, names: Option<SharedNames>) -> FileOutcome {
        let Compiled {
            program, runnable, ..
        } = self.strategy;
        let file = &self.files[index];
        let whereabouts = Whereabouts {
            project: self.project,
            path: Some(&file.real),
            names,
            declined: self.declined.get(index),
        };

        let mut outcome = match file.read() {
            Ok(text) => rewrite_with(
                program,
                runnable,
                whereabouts,
                &file.name(),
                text,
                &self.options,
            ),
            Err(error) => FileOutcome::failed(error),
        };
        // No other file may count on a change that cannot be made.
        if self.options.writes && outcome.facts.is_some() && file.is_read_only() {
            outcome.facts = None;
        }
        outcome
    }
}

/// Rewrites a text that is in no file.
pub fn rewrite(strategy: &Compiled, name: &str, text: Vec<u8>, options: &Options) -> FileOutcome {
    rewrite_lone_text(&strategy.program, &strategy.runnable, name, text, options)
}

pub(super) fn rewrite_lone_text(
    program: &Program,
    runnable: &Runnable,
    name: &str,
    text: Vec<u8>,
    options: &Options,
) -> FileOutcome {
    let project = &*program.language.project();
    if !runnable.resolves_names {
        return rewrite_with(
            program,
            runnable,
            Whereabouts::nowhere(project),
            name,
            text,
            options,
        );
    }

    let names = &RunNames::new(program, project, Box::new(|| vec![PathBuf::new()]));
    let rewrite_once = |ledger: &Ledger| {
        let whereabouts = Whereabouts {
            names: Some(SharedNames { names, ledger }),
            ..Whereabouts::nowhere(project)
        };
        rewrite_with(program, runnable, whereabouts, name, text.clone(), options)
    };
    let rounds = Rounds {
        names,
        paths: vec![Path::new("")],
        unnamed: name,
        rewrite: &|due, ledger| due.iter().map(|_| rewrite_once(ledger)).collect(),
    };

    let mut outcomes = [rewrite_once(&Ledger::default())];
    let diagnostics = rounds.settle(&mut outcomes);
    let [mut outcome] = outcomes;
    outcome.diagnostics.extend(diagnostics);
    outcome
}

//! Applies a strategy to a text that is in no file: standard input, or an example.

use std::path::{Path, PathBuf};

use super::compiled::{Compiled, Runnable};
use super::host::{SharedNames, Whereabouts};
use super::inference::{Gathering, RunTypes};
use super::notes::diagnostics_of;
use super::options::Options;
use super::outcome::FileOutcome;
use super::pipeline::rewrite_with;
use super::rounds::Rounds;
use crate::names::{Ledger, RunNames};
use crate::program::Program;

pub fn rewrite(strategy: &Compiled, name: &str, text: Vec<u8>, options: &Options) -> FileOutcome {
    let mut outcome = rewrite_lone_text(&strategy.program, &strategy.runnable, name, text, options);
    let notes = std::mem::take(&mut outcome.run_notes);
    outcome.diagnostics.extend(diagnostics_of(notes));
    outcome
}

pub(super) fn rewrite_lone_text(
    program: &Program,
    runnable: &Runnable,
    name: &str,
    text: Vec<u8>,
    options: &Options,
) -> FileOutcome {
    let project = &*program.language.project();
    let resolve = || RunNames::new(program, project, Box::new(|| vec![PathBuf::new()]));
    let names = runnable.resolves_names.then(resolve);
    let types = runnable
        .asks_for_types(options.assumptions)
        .then(RunTypes::default);
    let rewrite_once = |ledger: &Ledger| {
        let whereabouts = Whereabouts {
            names: names.as_ref().map(|names| SharedNames { names, ledger }),
            types: types.as_ref(),
            ..Whereabouts::nowhere(project)
        };
        rewrite_with(program, runnable, whereabouts, name, text.clone(), options)
    };

    let gathering = Gathering {
        program,
        root: runnable.root,
        status: options.status,
        overlay: project.overlay(),
        rewrite: &|_| _ = rewrite_once(&Ledger::default()),
    };
    let mut diagnostics = match types.as_ref().map(|types| types.gather(&gathering)) {
        Some(Err(error)) => return FileOutcome::failed(error),
        Some(Ok(warning)) => Vec::from_iter(warning),
        None => Vec::new(),
    };

    let mut outcomes = [rewrite_once(&Ledger::default())];
    if let Some(names) = &names {
        let rounds = Rounds {
            names,
            root: runnable.root,
            paths: vec![Path::new("")],
            unnamed: name,
            rewrite: &|due, ledger| due.iter().map(|_| rewrite_once(ledger)).collect(),
        };
        diagnostics.extend(rounds.settle(&mut outcomes));
    }

    let [mut outcome] = outcomes;
    outcome.diagnostics.extend(diagnostics);
    outcome
}

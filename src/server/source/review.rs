//! Runs a project's strategies on one unsaved text.
//!
//! Each run gets the text as the editor has it, so that each fix can be made without the others.

use std::path::PathBuf;
use std::rc::Rc;
use std::slice;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::config::{Config, Run};
use crate::driver::{
    self, Batch, BatchOutcome, Change, FileOutcome, InAnyFile, Options, RunTypes, Selection,
    SourceFile, Verdict, shown_path,
};
use crate::interruption::Interrupted;
use crate::lang::{Project, Texts};
use crate::names::ImportEdits;
use crate::server::documents::Document;
use crate::server::inbox::Patience;

/// What is known of the files round the open ones.
#[derive(Default)]
pub struct Facts {
    /// By the name of their language.
    pub projects: FxHashMap<&'static str, Rc<dyn Project>>,
    /// By the folder of a `rewrite.toml`, and the position of a run with `any_file` in it.
    pub whole_runs: FxHashMap<(PathBuf, usize), WholeRun>,
}

pub struct WholeRun {
    files: Vec<SourceFile>,
    in_any_file: InAnyFile,
}

pub struct Review {
    config: Rc<Config>,
    pub(super) file: SourceFile,
    pub(super) text: Arc<str>,
    /// Of all open source files.
    texts: Texts,
    /// Of the runs that take the file.
    pub(super) results: Vec<RunResult>,
}

pub(super) struct RunResult {
    /// Among the runs of the configuration.
    position: usize,
    project: Rc<dyn Project>,
    /// Without the imports that follow from its steps.
    pub offered: BatchOutcome<FileOutcome>,
    /// The run changes all its files or none, and it has others.
    pub needs_other_files: bool,
}

impl Review {
    pub(super) fn new(
        config: Rc<Config>,
        document: &Document,
        texts: Texts,
        facts: &mut Facts,
        patience: &Patience,
    ) -> Result<Self, Interrupted> {
        let mut review = Self {
            config: Rc::clone(&config),
            file: SourceFile {
                real: document.real.clone(),
                shown: shown_path(&document.real).to_owned(),
            },
            text: Arc::clone(&document.text),
            texts,
            results: Vec::new(),
        };
        for (position, run) in config.runs.iter().enumerate() {
            if run.takes(&document.real) {
                let result = review.result_of(position, facts, patience)?;
                review.results.push(result);
            }
        }
        Ok(review)
    }

    pub(super) fn is_by(&self, config: &Rc<Config>) -> bool {
        Rc::ptr_eq(&self.config, config)
    }

    pub(super) fn run_of(&self, result: &RunResult) -> &Run {
        &self.config.runs[result.position]
    }

    fn result_of(
        &self,
        position: usize,
        facts: &mut Facts,
        patience: &Patience,
    ) -> Result<RunResult, Interrupted> {
        let run = &self.config.runs[position];
        let language = run.strategy.program.language;
        let project = facts.projects.entry(language.name());
        let project = Rc::clone(project.or_insert_with(|| language.project().into()));

        let key = (run.scope.folder.clone(), position);
        if run.strategy.tests_every_file() && !facts.whole_runs.contains_key(&key) {
            let whole = patience.run(|| self.whole_run(run, &*project))?;
            facts.whole_runs.insert(key.clone(), whole);
        }
        let has_others = |whole: &&WholeRun| whole.files.iter().any(|it| it.real != self.file.real);
        let whole = facts.whole_runs.get(&key).filter(has_others);

        let offer = |mut batch: Batch| {
            batch.options.import_edits = ImportEdits::Retargeted;
            match whole {
                Some(whole) => batch.run_given(&whole.in_any_file, &|| (), |_, it| it),
                None => batch.run(&|| (), |_, it| it),
            }
        };
        Ok(RunResult {
            position,
            offered: patience.run(|| self.with_files(run, &*project, self.alone(), offer))?,
            needs_other_files: whole.is_some(),
            project,
        })
    }

    fn whole_run(&self, run: &Run, project: &dyn Project) -> WholeRun {
        let selection = Selection {
            named: vec![run.scope.folder.clone()],
            ..Selection::default()
        };
        let found = driver::find(&selection, run.strategy.program.language);
        let mut files = found.unwrap_or_default().files;
        files.retain(|file| run.takes(&file.real));

        let in_any_file = self.with_files(run, project, &files, |batch| batch.test_every_file());
        WholeRun { files, in_any_file }
    }

    fn alone(&self) -> &[SourceFile] {
        slice::from_ref(&self.file)
    }

    /// Calls `work` with a batch of this file alone. The others are outside the run, so no renaming
    /// or import that they depend on is touched.
    pub(super) fn with_batch<R>(&self, result: &RunResult, work: impl FnOnce(Batch) -> R) -> R {
        self.with_files(self.run_of(result), &*result.project, self.alone(), work)
    }

    fn with_files<R>(
        &self,
        run: &Run,
        project: &dyn Project,
        files: &[SourceFile],
        work: impl FnOnce(Batch) -> R,
    ) -> R {
        project.overlay().set(self.texts.clone());
        work(Batch {
            strategy: &run.strategy,
            project,
            selection: &Selection::of_unsaved(files),
            files,
            options: Options {
                starts_analyzer: false,
                ..Options::default()
            },
            declined: &[],
            types: &RunTypes::default(),
        })
    }

    /// What the runs that can do without other files make of the text, one after another.
    pub(super) fn all_changes(&self) -> Option<Change> {
        let mut whole: Option<Change> = None;
        for result in &self.results {
            let is_futile = match result.offered.files[0].verdict {
                Verdict::Changed(_) => false,
                // It would most likely go on to its limit again.
                Verdict::Failed => true,
                _ => whole.is_none(),
            };
            if is_futile || result.needs_other_files {
                continue;
            }

            let outcome = self.with_batch(result, |batch| {
                let mut texts = self.texts.clone();
                texts.extend(
                    whole
                        .iter()
                        .map(|it| (self.file.real.clone(), it.new[..].into())),
                );
                batch.project.overlay().set(texts);
                batch.run(&|| (), |_, it| it.verdict)
            });
            if let Some(Verdict::Changed(later)) = outcome.files.into_iter().next() {
                whole = Some(match whole {
                    Some(earlier) => earlier.then(&later),
                    None => later,
                });
            }
        }
        whole
    }
}

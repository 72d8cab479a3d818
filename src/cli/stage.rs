//! One strategy of a job, with what it needs to run.

use super::file_report::Decided;
use super::job::Job;
use super::progress;
use crate::diagnostic::Diagnostic;
use crate::driver::{Batch, BatchOutcome, Compiled, FileOutcome, RunTypes, Selection, SourceFile};
use crate::format::Formatter;
use crate::lang::{Project, Texts};

/// Is given each file as soon as this stage can no longer change it.
pub type Conclude<'c, R> = &'c (dyn Fn(&SourceFile, Decided) -> R + Sync);

pub struct Stage<'s> {
    pub job: &'s Job<'s>,
    pub strategy: &'s Compiled,
    pub project: &'s dyn Project,
    pub formatter: Option<&'s Formatter<'s>>,
    types: &'s RunTypes,
}

impl<'s> Stage<'s> {
    /// `texts` are what earlier stages have made of the files.
    pub fn with<R>(
        job: &Job,
        strategy: &Compiled,
        texts: Texts,
        work: impl FnOnce(&Stage) -> R,
    ) -> R {
        let project = &*strategy.program.language.project();
        project.overlay().set(texts);
        let formatter = |choice| Formatter::new(choice, strategy, project, job.args.time_limit());
        work(&Stage {
            job,
            strategy,
            project,
            formatter: job.args.formatter().map(formatter).as_ref(),
            types: &RunTypes::default(),
        })
    }

    /// Comes before any file is written.
    pub fn check_formatter(&self, first_file: Option<&SourceFile>) -> Result<(), Diagnostic> {
        match (self.formatter, first_file) {
            (Some(formatter), Some(file)) => formatter.check_present(&file.real),
            _ => Ok(()),
        }
    }

    pub fn batch(&self, selection: &'s Selection, files: &'s [SourceFile]) -> Batch<'s> {
        Batch {
            strategy: self.strategy,
            project: self.project,
            selection,
            files,
            options: self.job.options(),
            declined: &[],
            types: self.types,
        }
    }

    /// Keeps every change.
    pub fn run<R: Send>(&self, batch: Batch, conclude: Conclude<R>) -> BatchOutcome<R> {
        progress::with_bar(self.job.console, batch.files.len(), |tick| {
            batch.run(tick, |file, outcome| {
                conclude(file, self.formatted(file, outcome).into())
            })
        })
    }

    /// Formats a file's change if that was asked for.
    pub fn formatted(&self, file: &SourceFile, mut outcome: FileOutcome) -> FileOutcome {
        if let Some(formatter) = self.formatter {
            formatter.apply(file, &mut outcome);
        }
        outcome
    }
}

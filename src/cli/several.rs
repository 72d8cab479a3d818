//! Applies several runs to the files of one walk. Nothing is written until the last is done.

use std::sync::atomic::Ordering;

use rayon::iter::{IndexedParallelIterator, IntoParallelIterator, ParallelIterator};

use super::file_report::{Decided, FileReport, FileResult};
use super::job::Job;
use super::runs::Runs;
use super::stage::Stage;
use super::{interactive, progress, verified};
use crate::diagnostic::Diagnostic;
use crate::driver::{Batch, BatchOutcome, FileOutcome, Selection, Sequence, SourceFile};
use crate::verify::Runner;

pub struct Several<'s, 'j> {
    pub job: &'s Job<'j>,
    pub runs: &'s Runs,
    pub selection: &'s Selection,
    pub files: &'s [SourceFile],
}

/// What all the runs come to. The lists go by file, and have only those that some run has taken.
#[derive(Default)]
struct Joined {
    files: Vec<SourceFile>,
    outcomes: Vec<FileOutcome>,
    losses: Vec<Option<FileResult>>,
    diagnostics: Vec<Diagnostic>,
}

type Decisions = Result<BatchOutcome<Decided>, Diagnostic>;

fn keep(_: &SourceFile, decided: Decided) -> Decided {
    decided
}

impl<'j> Several<'_, 'j> {
    pub fn apply(&self) -> Result<BatchOutcome<FileReport<'j>>, Diagnostic> {
        let job = self.job;
        let joined = match &job.args.verify {
            Some(command) => self.verified(command)?,
            None if job.args.interactive => {
                self.in_turn(|stage, batch| Ok(interactive::review(stage, batch, &keep)))?
            }
            None => self.with_every_change()?,
        };

        let decided = joined.outcomes.into_par_iter().zip(joined.losses);
        let conclude = |((outcome, loss), file)| job.conclude(file, Decided { outcome, loss });
        Ok(BatchOutcome {
            files: decided.zip(&joined.files).map(conclude).collect(),
            diagnostics: joined.diagnostics,
        })
    }

    fn with_every_change(&self) -> Result<Joined, Diagnostic> {
        self.in_turn(|stage, batch| Ok(stage.run(batch, &keep)))
    }

    /// All the changes are tried together first, since one run may mend what another breaks.
    fn verified(&self, command: &str) -> Result<Joined, Diagnostic> {
        let mut joined = self.with_every_change()?;
        let mut runner = self.start_runner(command, &joined)?;
        let passes = !self.job.args.interactive
            && progress::with_spinner(self.job.console, |say| {
                say("verifying the changes of all runs".to_owned());
                runner.passes(&joined.files, &joined.outcomes)
            })?;

        if !passes {
            joined = self.in_turn(|stage, batch| {
                runner.build_on(stage.project.overlay().texts());
                verified::decide(stage, &verified::propose(stage, batch), &mut runner, &keep)
            })?;
        }
        joined.diagnostics.extend_from_slice(runner.warnings());
        Ok(joined)
    }

    fn start_runner<'c>(
        &self,
        command: &'c str,
        joined: &Joined,
    ) -> Result<Runner<'c>, Diagnostic> {
        let files = joined.files.iter().zip(&joined.outcomes);
        let changed = files.filter(|(_, outcome)| outcome.verdict.change().is_some());
        let changed: Vec<_> = changed.map(|(file, _)| file).collect();

        let projects: Vec<_> = self.job.languages().iter().map(|it| it.project()).collect();
        let projects: Vec<_> = projects.iter().map(|it| &**it).collect();
        verified::start(self.job, command, &projects, &changed)
    }

    /// A run that fails as a whole, as for want of an analyzer, ends them all.
    fn in_turn(
        &self,
        mut decide: impl FnMut(&Stage, Batch) -> Decisions,
    ) -> Result<Joined, Diagnostic> {
        let mut sequence = Sequence::new(self.files);
        let mut losses = vec![None; self.files.len()];
        for run in self.runs.numbers() {
            let mut positions: Vec<_> = (0..self.files.len()).collect();
            positions.retain(|&it| self.runs.takes(run, &self.files[it].real));
            let files: Vec<_> = positions.iter().map(|&it| self.files[it].clone()).collect();
            let selection = match files.len() < self.files.len() {
                true => self.selection.clone().in_part(),
                false => self.selection.clone(),
            };

            let decided = Stage::with(
                self.job,
                self.runs.strategy(run),
                sequence.texts(),
                |stage| {
                    stage.check_formatter(files.first())?;
                    decide(stage, stage.batch(&selection, &files))
                },
            )?;
            if let Some(error) = decided.diagnostics.iter().find(|it| it.is_error()) {
                return Err(error.clone());
            }

            let mut outcomes = Vec::new();
            for (position, Decided { outcome, loss }) in positions.into_iter().zip(decided.files) {
                losses[position] = losses[position].or(loss);
                outcomes.push((position, outcome));
            }
            sequence.add(run, outcomes, decided.diagnostics);
            if self.job.has_quit.load(Ordering::Relaxed) {
                break;
            }
        }
        Ok(self.join(sequence, &losses))
    }

    fn join(&self, mut sequence: Sequence, losses: &[Option<FileResult>]) -> Joined {
        let mut joined = Joined {
            diagnostics: std::mem::take(&mut sequence.diagnostics),
            ..Joined::default()
        };
        for (position, outcome) in sequence.into_outcomes() {
            joined.files.push(self.files[position].clone());
            joined.outcomes.push(outcome);
            joined.losses.push(losses[position]);
        }
        joined
    }
}

//! What a run comes to: its last line, and its exit status.

use super::Status;
use crate::diagnostic::{Diagnostic, Severity, counted};
use crate::driver::Verdict;
use crate::report::FileStat;

/// A `Verdict` without the texts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FileResult {
    Changed,
    Unchanged,
    EntryFailed,
    Refused,
    Declined,
    Failed,
}

impl From<&Verdict> for FileResult {
    fn from(verdict: &Verdict) -> Self {
        match verdict {
            Verdict::Changed(_) => Self::Changed,
            Verdict::Unchanged => Self::Unchanged,
            Verdict::EntryFailed => Self::EntryFailed,
            Verdict::Refused => Self::Refused,
            Verdict::Failed => Self::Failed,
        }
    }
}

/// What is kept of a file until the end of the run.
pub struct FileReport<'p> {
    pub name: String,
    pub result: FileResult,
    pub output: Vec<u8>,
    pub explanation: String,
    pub stat: Option<FileStat<'p>>,
    pub diagnostics: Vec<Diagnostic>,
    pub miss: Option<(usize, Diagnostic)>,
}

pub struct Summary<'s> {
    reports: &'s [FileReport<'s>],
    errors: usize,
    warnings: usize,
}

impl<'s> Summary<'s> {
    pub fn new(reports: &'s [FileReport<'s>], diagnostics: &[&Diagnostic]) -> Self {
        let count = |severity| {
            diagnostics
                .iter()
                .filter(|diagnostic| diagnostic.severity() == severity)
                .count()
        };
        Self {
            reports,
            errors: count(Severity::Error),
            warnings: count(Severity::Warning),
        }
    }

    fn count(&self, result: FileResult) -> usize {
        self.reports
            .iter()
            .filter(|report| report.result == result)
            .count()
    }

    pub fn status(&self, exit_code: bool) -> Status {
        if self.errors > 0 {
            Status::NotDone
        } else if exit_code && self.count(FileResult::Changed) > 0 {
            Status::Finding
        } else {
            Status::Done
        }
    }

    pub fn nearest_miss(&self) -> Option<&'s Diagnostic> {
        let nearest = self
            .reports
            .iter()
            .rev()
            .filter_map(|report| report.miss.as_ref())
            .max_by_key(|miss| miss.0)?;
        (self.count(FileResult::Changed) + self.count(FileResult::Declined) == 0)
            .then_some(&nearest.1)
    }

    pub fn line(&self, wrote: bool, language: &str) -> String {
        let (files, changed) = (
            counted(self.reports.len(), "file"),
            self.count(FileResult::Changed),
        );
        let changes = self
            .reports
            .iter()
            .filter_map(|report| report.stat.as_ref())
            .map(|stat| stat.changes)
            .sum();
        let finished = self.reports.len() - self.count(FileResult::Failed);
        let mut line = if changed > 0 {
            format!(
                "{} in {changed} of {files}{}",
                counted(changes, "change"),
                if wrote { ", written" } else { "" }
            )
        } else if self.reports.is_empty() {
            format!("no changes: no files found with {language} source")
        } else if finished == 0 {
            format!("no changes: {files} could not be done")
        } else if self.count(FileResult::Declined) > 0 {
            "no changes: none was accepted".to_owned()
        } else if self.count(FileResult::Refused) > 0 {
            format!("no changes: every match in {files} was left alone")
        } else if self.count(FileResult::EntryFailed) == finished {
            format!(
                "no changes: the entry failed on {}",
                counted(finished, "file")
            )
        } else {
            format!(
                "no changes: no rule matched in {}",
                counted(finished, "file")
            )
        };
        for (count, noun) in [(self.errors, "error"), (self.warnings, "warning")]
            .into_iter()
            .filter(|entry| entry.0 > 0)
        {
            line += &format!("; {}", counted(count, noun));
        }
        line + "\n"
    }
}

//! What all the files come to: the summary line, and the exit status.

use super::args::ApplyArgs;
use super::file_report::{FileReport, FileResult};
use super::status::Status;
use crate::diagnostic::{Diagnostic, Severity, counted};
use crate::driver::PassedOver;
use crate::engine::Cause;

pub struct Totals<'t> {
    pub args: &'t ApplyArgs,
    pub language: &'t str,
    pub reports: &'t [FileReport<'t>],
    pub diagnostics: &'t [&'t Diagnostic],
}

impl Totals<'_> {
    pub fn status(&self) -> Status {
        if self.diagnostics_of(Severity::Error) > 0 {
            Status::NotDone
        } else if self.args.exit_code && self.files_with(FileResult::Changed) > 0 {
            Status::Finding
        } else {
            Status::Done
        }
    }

    /// The nearest miss of all files, if there was nothing to change. The first file wins a tie.
    pub fn nearest_miss(&self) -> Option<&Diagnostic> {
        let had_changes = [
            FileResult::Changed,
            FileResult::Declined,
            FileResult::Dropped,
        ];
        if had_changes.into_iter().any(|it| self.files_with(it) > 0) {
            return None;
        }
        let misses = self.reports.iter().flat_map(|report| &report.miss);
        let nearest = misses.rev().max_by_key(|miss| miss.score)?;
        Some(&nearest.note)
    }

    /// Says how often rules match in code that `--enter` would have them rewrite.
    pub fn passed_over_note(&self) -> Option<Diagnostic> {
        let passed_over = self.passed_over();
        let kinds = [
            (
                passed_over.in_macro_bodies,
                "`macro_rules!` bodies",
                "macro-rules",
            ),
            (passed_over.in_doctests, "doc tests", "doctests"),
        ];

        let mut counts = Vec::new();
        let mut values = Vec::new();
        for (count, place, value) in kinds {
            if count > 0 {
                let noun = if count == 1 { "match" } else { "matches" };
                counts.push(format!("{count} {noun} in {place}"));
                values.push(value);
            }
        }
        if counts.is_empty() {
            return None;
        }

        let note = Diagnostic::note_of(format!("passed over {}", counts.join(" and ")));
        Some(note.help(format!(
            "to rewrite there too, add `--enter {}`",
            values.join(",")
        )))
    }

    fn passed_over(&self) -> PassedOver {
        PassedOver::sum(self.reports.iter().map(|report| report.passed_over))
    }

    pub fn summary_line(&self) -> String {
        let mut line = if self.files_with(FileResult::Changed) > 0 {
            self.what_changed()
        } else {
            format!("no changes: {}", self.why_nothing_changed())
        };

        for (severity, noun) in [(Severity::Error, "error"), (Severity::Warning, "warning")] {
            let count = self.diagnostics_of(severity);
            if count > 0 {
                line += &format!("; {}", counted(count, noun));
            }
        }
        line + "\n"
    }

    fn what_changed(&self) -> String {
        let changed = self.reports.iter().flat_map(|report| &report.change);
        let changes = counted(changed.map(|change| change.stat.changes).sum(), "change");
        let changed_files = self.files_with(FileResult::Changed);
        let files = counted(self.reports.len(), "file");
        let written = if self.args.writes() { ", written" } else { "" };
        format!("{changes} in {changed_files} of {files}{written}")
    }

    fn why_nothing_changed(&self) -> String {
        let files = counted(self.reports.len(), "file");
        let finished = self.reports.len() - self.files_with(FileResult::Failed);
        let finished_files = counted(finished, "file");

        if self.reports.is_empty() {
            format!("no files found with {} source", self.language)
        } else if finished == 0 {
            format!("{files} could not be done")
        } else if self.files_with(FileResult::Declined) > 0 {
            "none was accepted".to_owned()
        } else if self.files_with(FileResult::Dropped) > 0 {
            "none passed the command".to_owned()
        } else if self.files_with(FileResult::Refused) > 0 {
            format!("every match in {files} was left alone")
        } else if self.files_with(FileResult::EntryFailed) == finished {
            let setback = self.setback().map(|setback| format!(": {setback}"));
            format!(
                "the entry failed on {finished_files}{}",
                setback.unwrap_or_default()
            )
        } else if let Some(setback) = self.setback() {
            setback
        } else if self.passed_over() != PassedOver::default() {
            format!("no rule matched in {finished_files}, but for what was passed over")
        } else {
            format!("no rule matched in {finished_files}")
        }
    }

    /// What became of the matches that came nearest to a change.
    fn setback(&self) -> Option<String> {
        let causes = self.reports.iter().flat_map(|report| report.setback);
        let nearest = causes.clone().max()?;
        let files = counted(causes.filter(|&cause| cause == nearest).count(), "file");
        let but = match nearest {
            Cause::Condition => "a condition failed",
            Cause::SameCode => "the code came out the same",
            Cause::LaterStep => "a later step failed",
            Cause::Unwritable => "its result could not be written",
        };
        Some(format!("a rule matched in {files}, but {but}"))
    }

    fn files_with(&self, result: FileResult) -> usize {
        let reports = self.reports.iter();
        reports.filter(|report| report.result == result).count()
    }

    fn diagnostics_of(&self, severity: Severity) -> usize {
        let diagnostics = self.diagnostics.iter();
        diagnostics
            .filter(|diagnostic| diagnostic.severity() == severity)
            .count()
    }
}

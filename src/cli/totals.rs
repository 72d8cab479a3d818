//! What all the files come to: the summary line, and the exit status.

use super::args::ApplyArgs;
use super::file_report::{Counts, FileReport, FileResult};
use super::status::Status;
use crate::diagnostic::{Diagnostic, Severity, counted};
use crate::driver::PassedOver;
use crate::engine::Cause;
use crate::program::Aim;

pub struct Totals<'t> {
    pub args: &'t ApplyArgs,
    pub language: &'t str,
    pub aim: Aim,
    pub reports: &'t [FileReport<'t>],
    pub diagnostics: &'t [&'t Diagnostic],
}

impl Totals<'_> {
    pub fn status(&self) -> Status {
        let has_news = self.files_with(FileResult::Changed) + self.sum(|it| it.findings) > 0;
        if self.diagnostics_of(Severity::Error) > 0 {
            Status::NotDone
        } else if self.sum(|it| it.denied) > 0 || (self.args.exit_code && has_news) {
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
        let has_sightings = self.sum(|it| it.findings + it.matches) > 0;
        if has_sightings || had_changes.into_iter().any(|it| self.files_with(it) > 0) {
            return None;
        }
        let misses = self.reports.iter().flat_map(|report| &report.miss);
        let nearest = misses.rev().max_by_key(|miss| miss.score)?;
        Some(&nearest.note)
    }

    pub fn passed_over_note(&self) -> Option<Diagnostic> {
        passed_over_note(self.passed_over(), self.aim)
    }

    /// Its user most likely wanted to search, or to forbid something.
    pub fn only_matches_note(&self) -> Option<Diagnostic> {
        let note = Diagnostic::note_of(
            "this strategy only matches, so it changes and reports nothing",
        )
        .help("to list the matches, run `rewrite find PATTERN`")
        .help("to report them, add `; warn \"why\"`, or `; deny \"why\"` to make the run fail");
        (self.aim == Aim::Match).then_some(note)
    }

    fn passed_over(&self) -> PassedOver {
        PassedOver::sum(self.reports.iter().map(|report| report.passed_over))
    }

    pub fn summary_line(&self) -> String {
        let mut parts = Vec::from_iter(self.what_was_found());
        if self.files_with(FileResult::Changed) > 0 {
            parts.insert(0, self.what_changed());
        } else if parts.is_empty() || self.has_lost_changes() {
            let noun = if self.aim == Aim::Report {
                "findings"
            } else {
                "changes"
            };
            parts.insert(0, format!("no {noun}: {}", self.why_nothing_changed()));
        }
        let mut line = parts.join("; ");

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

    fn what_was_found(&self) -> Option<String> {
        let findings = self.sum(|it| it.findings);
        if findings == 0 {
            return None;
        }
        let found = format!(
            "{} in {}",
            counted(findings, "finding"),
            self.share(|it| it.findings)
        );
        Some(match self.sum(|it| it.denied) {
            0 => found,
            denied => format!("{found}, {denied} denied"),
        })
    }

    fn has_lost_changes(&self) -> bool {
        let losses = [
            FileResult::Declined,
            FileResult::Dropped,
            FileResult::Refused,
        ];
        self.aim == Aim::Change && losses.into_iter().any(|it| self.files_with(it) > 0)
    }

    fn why_nothing_changed(&self) -> String {
        let matches = self.sum(|it| it.matches);
        let files = counted(self.reports.len(), "file");
        let finished = self.reports.len() - self.files_with(FileResult::Failed);
        let finished_files = counted(finished, "file");

        if self.reports.is_empty() {
            format!(
                "no files found with {} source; `--lang` names another language",
                self.language
            )
        } else if finished == 0 {
            format!("{files} could not be done")
        } else if matches > 0 {
            format!(
                "{} in {}",
                counted(matches, "match"),
                self.share(|it| it.matches)
            )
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
        } else if self.aim == Aim::Report {
            format!("{finished_files} passed")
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

    fn sum(&self, count: impl Fn(Counts) -> usize) -> usize {
        self.reports.iter().map(|report| count(report.counts)).sum()
    }

    /// `2 of 5 files`, for those where the count is not zero.
    fn share(&self, count: impl Fn(Counts) -> usize) -> String {
        let having = self
            .reports
            .iter()
            .filter(|it| count(it.counts) > 0)
            .count();
        format!("{having} of {}", counted(self.reports.len(), "file"))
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

/// Says how often rules match in code that `--enter` would take them to.
pub fn passed_over_note(passed_over: PassedOver, aim: Aim) -> Option<Diagnostic> {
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
            counts.push(format!("{} in {place}", counted(count, "match")));
            values.push(value);
        }
    }
    if counts.is_empty() {
        return None;
    }

    let note = Diagnostic::note_of(format!("passed over {}", counts.join(" and ")));
    let verb = if aim == Aim::Change {
        "rewrite"
    } else {
        "look"
    };
    Some(note.help(format!(
        "to {verb} there too, add `--enter {}`",
        values.join(",")
    )))
}

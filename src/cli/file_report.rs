//! What is kept of a file until all files are done.

use std::path::PathBuf;

use crate::diagnostic::Diagnostic;
use crate::driver::{FileOutcome, MissNote, PassedOver, Sightings, Verdict};
use crate::engine::Cause;
use crate::program::Level;
use crate::report::{FileStat, SarifRules};

/// A file's outcome, once the user and the verifying command have had their say.
pub struct Decided {
    pub outcome: FileOutcome,
    /// `Declined` or `Dropped`, if that is what became of a change.
    pub loss: Option<FileResult>,
}

impl Decided {
    /// All its changes were turned down.
    pub fn declined(offered: &FileOutcome) -> Self {
        let mut outcome = FileOutcome::quiet(Verdict::Unchanged);
        outcome.sightings = offered.sightings.clone();
        let loss = Some(FileResult::Declined);
        Self { outcome, loss }
    }
}

impl From<FileOutcome> for Decided {
    fn from(outcome: FileOutcome) -> Self {
        Self {
            outcome,
            loss: None,
        }
    }
}

pub struct FileReport<'p> {
    pub result: FileResult,
    pub diagnostics: Vec<Diagnostic>,
    pub setback: Option<Cause>,
    pub miss: Option<MissNote>,
    pub passed_over: PassedOver,
    pub change: Option<ChangeReport<'p>>,
    pub counts: Counts,
    /// The findings that go to standard error.
    pub findings: Vec<Diagnostic>,
    /// The file's part of standard output. A diff's header waits until all paths are known.
    pub output: Vec<u8>,
    pub sarif_rules: SarifRules,
}

/// How many findings and matches a file has.
#[derive(Clone, Copy)]
pub struct Counts {
    pub findings: usize,
    pub denied: usize,
    pub matches: usize,
}

impl From<&Sightings> for Counts {
    fn from(sightings: &Sightings) -> Self {
        let findings = sightings.findings.iter();
        Self {
            findings: findings.len(),
            denied: findings.filter(|it| it.level == Level::Deny).count(),
            matches: sightings.matches.len(),
        }
    }
}

/// A change, in the forms that were asked for.
pub struct ChangeReport<'p> {
    pub path: PathBuf,
    pub stat: FileStat<'p>,
    pub explanation: Option<String>,
}

/// A `Verdict` without the texts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FileResult {
    Changed,
    Unchanged,
    EntryFailed,
    Refused,
    /// `--interactive` accepted none of its changes.
    Declined,
    /// `--verify` kept none of its changes.
    Dropped,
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

//! What is kept of a file until all files are done.

use std::path::PathBuf;

use crate::diagnostic::Diagnostic;
use crate::driver::{MissNote, PassedOver, Verdict};
use crate::engine::Cause;
use crate::report::FileStat;

pub struct FileReport<'p> {
    pub result: FileResult,
    pub diagnostics: Vec<Diagnostic>,
    pub setback: Option<Cause>,
    pub miss: Option<MissNote>,
    pub passed_over: PassedOver,
    pub change: Option<ChangeReport<'p>>,
}

/// A change, in the forms that were asked for.
pub struct ChangeReport<'p> {
    pub path: PathBuf,
    pub stat: FileStat<'p>,
    /// The file's part of standard output. A diff's header waits until all paths are known.
    pub output: Vec<u8>,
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

impl FileReport<'_> {
    pub fn declined() -> Self {
        Self {
            result: FileResult::Declined,
            diagnostics: Vec::new(),
            setback: None,
            miss: None,
            passed_over: PassedOver::default(),
            change: None,
        }
    }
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

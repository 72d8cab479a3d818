//! How the rewriting of one file ended.

use super::change::Change;
use crate::diagnostic::Diagnostic;
use crate::engine::Cause;

#[derive(Debug)]
pub struct FileOutcome {
    pub verdict: Verdict,
    pub diagnostics: Vec<Diagnostic>,
    /// If nothing changed although a rule matched, why.
    pub setback: Option<Cause>,
    /// Only with `Options::explains`.
    pub miss: Option<MissNote>,
}

#[derive(Debug)]
pub enum Verdict {
    Changed(Change),
    /// The entry succeeded, and the text is the same.
    Unchanged,
    EntryFailed,
    /// Something matched, but no result could be written.
    Refused,
    /// An error says why.
    Failed,
}

/// Where a rule came nearest to matching.
#[derive(Debug)]
pub struct MissNote {
    /// Higher is nearer.
    pub score: usize,
    pub note: Diagnostic,
}

impl FileOutcome {
    pub(super) fn quiet(verdict: Verdict) -> Self {
        Self {
            verdict,
            diagnostics: Vec::new(),
            setback: None,
            miss: None,
        }
    }

    pub(super) fn failed(error: Diagnostic) -> Self {
        Self {
            verdict: Verdict::Failed,
            diagnostics: vec![error],
            setback: None,
            miss: None,
        }
    }
}

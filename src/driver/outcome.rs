//! How the rewriting of one file ended.

use super::change::Change;
use super::finding::Sightings;
use super::notes::RunNotes;
use super::waiting::Insertions;
use crate::diagnostic::Diagnostic;
use crate::engine::{Cause, Limit};
use crate::lang::Name;
use crate::names::FileFacts;
use crate::term::Span;

#[derive(Debug)]
pub struct FileOutcome {
    pub verdict: Verdict,
    pub sightings: Sightings,
    pub diagnostics: Vec<Diagnostic>,
    pub(super) run_notes: RunNotes,
    /// While it waits for other files, these stand for its change's new text.
    pub(super) insertions: Option<Insertions>,
    /// If nothing changed although a rule matched, why.
    pub setback: Option<Cause>,
    /// What stopped the strategy, if that is why the file failed.
    pub limit: Option<Limit>,
    /// Only with `Options::explains`.
    pub miss: Option<MissNote>,
    /// What the change means for other files.
    pub(super) facts: Option<Box<FileFacts>>,
    /// A rule renamed an item here.
    pub(super) renamed: bool,
    pub partial_renamings: Vec<PartialRenaming>,
    /// Only with `Options::counts_passed_over`.
    pub passed_over: PassedOver,
}

/// A word that keeps its name only because files outside the run have it too.
#[derive(Clone, Debug)]
pub struct PartialRenaming {
    pub span: Span,
    pub new_name: Name,
}

/// How many matches there are in code that was not entered.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PassedOver {
    pub in_macro_bodies: usize,
    pub in_doctests: usize,
}

impl PassedOver {
    pub fn sum(counts: impl IntoIterator<Item = Self>) -> Self {
        let mut sum = Self::default();
        for count in counts {
            sum.in_macro_bodies += count.in_macro_bodies;
            sum.in_doctests += count.in_doctests;
        }
        sum
    }
}

#[derive(Clone, Debug)]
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

impl Verdict {
    pub fn change(&self) -> Option<&Change> {
        match self {
            Self::Changed(change) => Some(change),
            _ => None,
        }
    }

    /// Notes that a match was left alone. A change is still a change.
    pub(super) fn refuse(&mut self) {
        if self.change().is_none() {
            *self = Self::Refused;
        }
    }
}

/// Why a file is left alone.
pub struct FileFailure {
    pub error: Diagnostic,
    pub limit: Option<Limit>,
}

impl From<Diagnostic> for FileFailure {
    fn from(error: Diagnostic) -> Self {
        Self { error, limit: None }
    }
}

/// Where a rule came nearest to matching.
#[derive(Clone, Debug)]
pub struct MissNote {
    /// Higher is nearer.
    pub score: usize,
    pub note: Diagnostic,
}

impl FileOutcome {
    pub fn quiet(verdict: Verdict) -> Self {
        Self {
            verdict,
            sightings: Sightings::default(),
            diagnostics: Vec::new(),
            run_notes: RunNotes::new(),
            insertions: None,
            setback: None,
            limit: None,
            miss: None,
            passed_over: PassedOver::default(),
            facts: None,
            renamed: false,
            partial_renamings: Vec::new(),
        }
    }

    /// With all that is to be reported of this one.
    pub fn with_verdict(&self, verdict: Verdict) -> Self {
        Self {
            sightings: self.sightings.clone(),
            diagnostics: self.diagnostics.clone(),
            setback: self.setback,
            miss: self.miss.clone(),
            passed_over: self.passed_over,
            ..Self::quiet(verdict)
        }
    }

    /// As the outcome of a later round. A change that is gone now was refused.
    pub(super) fn after(mut self, earlier: &Self) -> Self {
        let was_a_match = matches!(earlier.verdict, Verdict::Changed(_) | Verdict::Refused);
        if was_a_match && matches!(self.verdict, Verdict::Unchanged | Verdict::EntryFailed) {
            self.verdict = Verdict::Refused;
        }
        self.sightings.keep_unfixed(&earlier.sightings);
        self.partial_renamings
            .clone_from(&earlier.partial_renamings);
        self
    }

    pub fn failed(failure: impl Into<FileFailure>) -> Self {
        let FileFailure { error, limit } = failure.into();
        Self {
            diagnostics: vec![error],
            limit,
            ..Self::quiet(Verdict::Failed)
        }
    }
}

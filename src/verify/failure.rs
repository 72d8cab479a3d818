//! A run of the command that failed, and the changes that its output points at.

use std::collections::{BTreeMap, BTreeSet};

#[derive(Default)]
pub struct Failure {
    /// How the command ended, as words that follow "the command".
    pub ending: String,
    /// The first error, or else the end of the output.
    pub error: Option<String>,
    /// By candidate, the first error that is at it and at no other.
    pub named: BTreeMap<usize, String>,
    /// The candidates that are the nearest to some other place that it mentions.
    pub near: BTreeSet<usize>,
}

impl Failure {
    pub fn error_of(&self, candidate: usize) -> Option<&String> {
        self.named.get(&candidate).or(self.error.as_ref())
    }

    /// Whether both have the same error at a candidate. Its line may have moved.
    pub fn agrees_with(&self, other: &Self, candidate: usize) -> bool {
        let words =
            |failure: &Self| Some(failure.named.get(&candidate)?.replace(char::is_numeric, ""));
        words(self).is_some() && words(self) == words(other)
    }
}

//! From the places in a command's output to the changes that are there.

use std::collections::BTreeMap;
use std::path::Path;

use super::complaints::{Complaint, Weight, complaints};
use super::failure::Failure;
use super::offer::{Candidates, Proposal};
use crate::diagnostic::LineIndex;
use crate::driver::FileOutcome;
use crate::process::Finished;
use crate::term::Span;

/// A changed file as the command saw it.
struct TriedFile<'t> {
    path: &'t Path,
    lines: LineIndex<'t>,
    /// By candidate, where it is in the new text.
    spans: BTreeMap<usize, Span>,
}

pub struct Blame<'b> {
    files: Vec<TriedFile<'b>>,
    /// The real one, that the command's own stands for.
    working_directory: &'b Path,
}

impl<'b> Blame<'b> {
    /// `outcomes` are those of `offer` with the candidates that were `tried`.
    pub fn new(
        offer: &'b Proposal,
        tried: &Candidates,
        outcomes: &'b [FileOutcome],
        working_directory: &'b Path,
    ) -> Self {
        let mut files = BTreeMap::new();
        for &number in tried {
            let candidate = offer.candidate(number);
            let Some(change) = outcomes[candidate.file].verdict.change() else {
                continue;
            };
            let file = files.entry(candidate.file).or_insert_with(|| TriedFile {
                path: &offer.files()[candidate.file].real,
                lines: LineIndex::new(&change.new),
                spans: BTreeMap::new(),
            });
            file.spans.insert(number, change.new_span(candidate.span));
        }
        Self {
            files: files.into_values().collect(),
            working_directory,
        }
    }

    pub fn failure(&self, finished: &Finished) -> Failure {
        let complaints = complaints(&finished.messages);
        let first_error = complaints.iter().find(|it| it.weight == Weight::Error);
        let mut failure = Failure {
            ending: finished.ending.to_string(),
            error: first_error
                .map(|it| it.message.clone())
                .or_else(|| finished.last_messages()),
            ..Failure::default()
        };

        for complaint in &complaints {
            // A command may fail on warnings, but beside an error they mean nothing.
            if complaint.weight == Weight::Warning && first_error.is_some() {
                continue;
            }
            let Some(file) = self.file_at(Path::new(&complaint.path)) else {
                continue;
            };
            match file.candidates_at(complaint)[..] {
                [] => failure.near.extend(file.nearest_to(complaint)),
                [only] if complaint.weight == Weight::Error => {
                    failure
                        .named
                        .entry(only)
                        .or_insert_with(|| complaint.message.clone());
                }
                ref several => failure.near.extend(several),
            }
        }
        failure
    }

    /// A tool writes paths from where it runs, from a root above that, or from a folder below.
    fn file_at(&self, written: &Path) -> Option<&TriedFile<'b>> {
        let mut folders = self.working_directory.ancestors();
        let existing = folders.find_map(|folder| folder.join(written).canonicalize().ok());
        if let Some(real) = existing {
            return self.files.iter().find(|file| file.path == real);
        }

        let written = written.strip_prefix(".").unwrap_or(written);
        let mut alike = self.files.iter().filter(|it| it.path.ends_with(written));
        match (alike.next(), alike.next()) {
            (Some(only), None) => Some(only),
            _ => None,
        }
    }
}

impl TriedFile<'_> {
    /// Those at the column, or else those on the line.
    fn candidates_at(&self, complaint: &Complaint) -> Vec<usize> {
        let line = self.line(complaint);
        let within = |place: Span| -> Vec<_> {
            let is_there =
                |span: Span| span.overlaps(place) || place.range().contains(&span.start());
            let there = self.spans.iter().filter(|(_, span)| is_there(**span));
            there.map(|(&candidate, _)| candidate).collect()
        };

        let at_column = complaint
            .column
            .and_then(|it| self.character(line, it))
            .map(within);
        at_column
            .filter(|it| !it.is_empty())
            .unwrap_or_else(|| within(line))
    }

    /// An error tends to come after its cause. One above them all is likely about an import, which
    /// any of them may have brought.
    fn nearest_to(&self, complaint: &Complaint) -> Vec<usize> {
        let start = self.line(complaint).start();
        match self.spans.iter().rfind(|(_, span)| span.start() < start) {
            Some((&candidate, _)) => vec![candidate],
            None => self.spans.keys().copied().collect(),
        }
    }

    fn line(&self, complaint: &Complaint) -> Span {
        let start = self.lines.visible_start(complaint.line.saturating_sub(1));
        Span::new(start, self.lines.start(complaint.line))
    }

    /// The first byte of the character in this column.
    fn character(&self, line: Span, column: usize) -> Option<Span> {
        let text = self.lines.text();
        let mut starts = line.range().filter(|&at| !matches!(text[at], 0x80..=0xBF));
        let start = starts.nth(column.checked_sub(1)?)?;
        Some(Span::new(start, start + 1))
    }
}

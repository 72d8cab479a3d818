//! What a run points at in a file: the findings of `warn` and `deny`, and the matches of a strategy
//! that does nothing else.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::change::RunNumber;
use crate::diagnostic::{Diagnostic, LineIndex, Mark, Severity};
use crate::lang::Doctest;
use crate::program::{Level, StrategyId};
use crate::term::Span;

#[derive(Clone, Debug)]
pub struct Finding {
    pub run: RunNumber,
    /// The `warn` or `deny`.
    pub by: StrategyId,
    pub level: Level,
    pub message: String,
    /// The binding that the `warn` or `deny` is written in.
    pub rule: String,
    /// That binding's doc comment.
    pub help: Option<String>,
    /// In the file as it was. It is empty, at the start, for a finding on the whole file.
    pub span: Span,
    /// The steps that would fix it. `Fixes` tells which edits of a change they made, if any.
    pub(super) fix: Vec<(StrategyId, Span)>,
}

#[derive(Clone, Debug)]
pub struct Match {
    pub span: Span,
    pub captures: Vec<Captured>,
}

#[derive(Clone, Debug)]
pub struct Captured {
    pub name: String,
    pub code: CapturedCode,
}

#[derive(Clone, Debug)]
pub enum CapturedCode {
    One(Span),
    List(Vec<Span>),
}

/// Both kinds are in the order of the file, and each is there once.
#[derive(Clone, Debug, Default)]
pub struct Sightings {
    pub findings: Vec<Finding>,
    /// Only with `Options::keeps_matches`.
    pub matches: Vec<Match>,
    /// The file as it was, unless there are none of either.
    pub text: Option<Arc<[u8]>>,
}

impl Finding {
    pub fn diagnostic(&self, file: &str, lines: &LineIndex) -> Diagnostic {
        let severity = match self.level {
            Level::Warn => Severity::Warning,
            Level::Deny => Severity::Error,
        };
        let mark = Mark::new(file, lines, self.span, "");
        let diagnostic = Diagnostic::new(severity, &self.message).of_rule(&self.rule);
        match &self.help {
            Some(help) => diagnostic.at(mark).help(help),
            None => diagnostic.at(mark),
        }
    }
}

impl Sightings {
    pub fn is_empty(&self) -> bool {
        self.findings.is_empty() && self.matches.is_empty()
    }

    pub fn lines(&self) -> LineIndex<'_> {
        LineIndex::new(self.text.as_deref().unwrap_or_default())
    }

    /// The findings, for the file of this name.
    pub fn diagnostics(&self, file: &str) -> Vec<Diagnostic> {
        let lines = self.lines();
        let findings = self.findings.iter();
        findings.map(|it| it.diagnostic(file, &lines)).collect()
    }

    /// Puts them in order, outer code first, and drops repeats.
    pub(super) fn tidy(&mut self) {
        let order = |span: Span| (span.start(), std::cmp::Reverse(span.end()));
        self.matches.sort_by_key(|it| order(it.span));
        self.matches.dedup_by_key(|it| it.span);

        self.findings.sort_by_key(|it| order(it.span));
        let mut seen = FxHashSet::default();
        self.findings
            .retain(|it| seen.insert((it.span, it.level, it.rule.clone(), it.message.clone())));
    }

    /// A finding stands even if its fix cannot be made. `unhindered` are those of a run in which
    /// it could.
    pub(super) fn keep_unfixed(&mut self, unhindered: &Self) {
        let own = self.findings.iter();
        let known: FxHashSet<_> = own.map(|it| (it.span, it.rule.clone())).collect();
        let is_lost =
            |it: &&Finding| !it.fix.is_empty() && !known.contains(&(it.span, it.rule.clone()));

        let lost = unhindered.findings.iter().filter(is_lost);
        self.findings.extend(lost.cloned());
        self.text = self.text.take().or_else(|| unhindered.text.clone());
        self.tidy();
    }

    /// Adds those of a doc test of the file. The caller tidies up.
    pub(super) fn add_of_doctest(&mut self, doctest: &Doctest, mut nested: Self) {
        nested.move_spans(|span| doctest.span_in_file(span));
        self.findings.extend(nested.findings);
        self.matches.extend(nested.matches);
    }

    pub(super) fn move_spans(&mut self, moved: impl Fn(Span) -> Span) {
        let place = |span: &mut Span| *span = moved(*span);
        for finding in &mut self.findings {
            place(&mut finding.span);
            finding.fix.iter_mut().for_each(|(_, span)| place(span));
        }
        for found in &mut self.matches {
            place(&mut found.span);
            for captured in &mut found.captures {
                match &mut captured.code {
                    CapturedCode::One(span) => place(span),
                    CapturedCode::List(spans) => spans.iter_mut().for_each(place),
                }
            }
        }
    }
}

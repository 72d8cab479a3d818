//! What a code host shows of a file: each finding, and each rewrite that is no finding's fix.

use std::path::Path;

use rustc_hash::FxHashSet;

use crate::diagnostic::LineIndex;
use crate::driver::{Change, Compiled, FileOutcome, Fixes, RunNumber, Sightings, TracedEdit};
use crate::program::{Level, Program, StrategyId};
use crate::term::Span;

/// A file that has findings or a change.
pub struct ReportedFile<'f> {
    pub strategies: &'f [Compiled],
    /// As messages show it.
    pub path: &'f Path,
    pub sightings: &'f Sightings,
    pub change: Option<(&'f Change, Fixes)>,
    /// Of its old text.
    pub lines: LineIndex<'f>,
}

pub struct Alert<'f> {
    pub rule: &'f str,
    pub program: &'f Program,
    /// The `warn`, `deny` or first rule behind it. A change to imports may have none.
    pub by: Option<StrategyId>,
    pub level: Level,
    pub message: String,
    pub span: Span,
    /// Its fix, as `Fixes` numbers them.
    pub rewrites: Vec<usize>,
}

impl<'f> ReportedFile<'f> {
    /// `None` if there is nothing to report.
    pub fn new(
        strategies: &'f [Compiled],
        path: &'f Path,
        outcome: &'f FileOutcome,
    ) -> Option<Self> {
        let (change, sightings) = (outcome.verdict.change(), &outcome.sightings);
        if change.is_none() && sightings.findings.is_empty() {
            return None;
        }
        Some(Self {
            strategies,
            path,
            sightings,
            change: change.map(|change| (change, Fixes::new(change))),
            lines: change.map_or_else(|| sightings.lines(), |it| LineIndex::new(&it.old)),
        })
    }

    /// In the order of the file.
    pub fn alerts(&self) -> Vec<Alert<'f>> {
        let mut alerts = Vec::new();
        for finding in &self.sightings.findings {
            let fixes = self.change.iter().map(|(_, fixes)| fixes);
            alerts.push(Alert {
                rule: &finding.rule,
                program: finding.run.program(self.strategies),
                by: Some(finding.by),
                level: finding.level,
                message: match finding.message.trim() {
                    "" => format!("`{}` reports this code.", finding.rule),
                    _ => finding.message.clone(),
                },
                span: finding.span,
                rewrites: fixes.flat_map(|it| it.rewrites_of(finding)).collect(),
            });
        }

        if let Some((change, fixes)) = &self.change {
            let of_findings = alerts.iter().flat_map(|alert| alert.rewrites.clone());
            let of_findings: FxHashSet<_> = of_findings.collect();
            for (number, edits) in fixes.rewrites.iter().enumerate() {
                if !of_findings.contains(&number) {
                    let edits: Vec<_> = edits.iter().map(|&it| change.edits[it].clone()).collect();
                    alerts.push(self.of_rewrite(change, number, &edits));
                }
            }
        }
        alerts.sort_by_key(|alert| alert.span.start());
        alerts
    }

    fn of_rewrite(&self, change: &Change, number: usize, edits: &[TracedEdit]) -> Alert<'f> {
        let strategies = self.strategies;
        // An import only serves the other rules, so it comes last.
        let indexes = change.firings_of(edits);
        let firings = indexes.iter().map(|&index| &change.firings[index]);
        let first = firings.min_by_key(|firing| firing.adds_import);

        // It points at code that changes, if there is any, and not at an insertion.
        let main = edits.iter().min_by_key(|edit| edit.old.is_empty());
        let rule = first.map_or("main", |firing| firing.rule_name(strategies));
        let rules = match first {
            Some(_) => change.rule_names(strategies, edits).join("`, `"),
            None => rule.to_owned(),
        };
        Alert {
            rule,
            program: first
                .map_or(RunNumber::default(), |it| it.run)
                .program(strategies),
            by: first.map(|firing| firing.by),
            level: Level::Warn,
            message: format!("`{rules}` rewrites this code."),
            span: main.map_or(Span::at(0), |edit| edit.old),
            rewrites: vec![number],
        }
    }

    pub fn help(&self, alert: &Alert<'f>) -> Option<&'f str> {
        alert.program.help_of(alert.by?)
    }
}

/// The word that SARIF and GitHub have for it.
pub fn severity_word(level: Level) -> &'static str {
    match level {
        Level::Warn => "warning",
        Level::Deny => "error",
    }
}

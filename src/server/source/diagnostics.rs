//! A review as the protocol's diagnostics.

use std::slice;

use gen_lsp_types::{self as lsp, Range};

use super::review::{Review, RunResult};
use crate::diagnostic::{Diagnostic, Mark, Severity, WarningKind};
use crate::driver::{FileOutcome, PartialRenaming};
use crate::program::Level;
use crate::report::{Alert, ReportedFile};
use crate::server::places::{Places, mark_in, plain_diagnostic};
use crate::server::positions::Positions;
use crate::term::Span;
use crate::text::has_line_break;

const FOR_ALL_FILES: &str = "help: other files must change too, so run `rewrite --write`";

/// A finding or a rewrite, as it is shown.
pub(super) struct Spot<'s> {
    pub rule: &'s str,
    pub span: Span,
    pub diagnostic: lsp::Diagnostic,
    /// Where the edits of its fix are. There may be none.
    pub edits: Vec<Span>,
}

impl Review {
    pub fn diagnostics(&self, places: &Places) -> Vec<lsp::Diagnostic> {
        let positions = &Positions::new(&self.text, places.reader.encoding);
        let mut shown = Vec::new();
        for result in &self.results {
            let spots = self.spots(result, positions).into_iter();
            shown.extend(spots.map(|spot| spot.diagnostic));

            let renamings = result.outcome().partial_renamings.iter();
            shown.extend(renamings.map(|it| partial_renaming(it, positions)));
            shown.extend(self.remarks(result, places, positions));
        }
        shown
    }

    pub(super) fn spots<'s>(
        &'s self,
        result: &'s RunResult,
        positions: &Positions,
    ) -> Vec<Spot<'s>> {
        let strategy = slice::from_ref(&self.run_of(result).strategy);
        let Some(file) = ReportedFile::new(strategy, &self.file.shown, result.outcome()) else {
            return Vec::new();
        };

        let spot = |alert: Alert<'s>| {
            let mut edits = Vec::new();
            if let Some((change, fixes)) = &file.change {
                let indexes = alert.rewrites.iter().flat_map(|&it| &fixes.rewrites[it]);
                edits.extend(indexes.map(|&it| change.edits[it].old));
            }

            let mut lines = vec![alert.message.clone()];
            lines.extend(file.help(&alert).map(|help| format!("help: {help}")));
            if result.needs_other_files && !edits.is_empty() {
                lines.push(FOR_ALL_FILES.to_owned());
            }
            let severity = match alert.level {
                Level::Warn => Severity::Warning,
                Level::Deny => Severity::Error,
            };

            let span = self.widened(alert.span, &file);
            let mut diagnostic =
                plain_diagnostic(severity, positions.range(span), lines.join("\n"));
            diagnostic.code = Some(alert.rule.to_owned().into());
            Spot {
                rule: alert.rule,
                span,
                diagnostic,
                edits,
            }
        };
        file.alerts().into_iter().map(spot).collect()
    }

    /// An edit may be a small part of its match. It is shown as all of that, if that is on
    /// one line.
    fn widened(&self, span: Span, file: &ReportedFile) -> Span {
        let smallest_match = || {
            let (change, _) = file.change.as_ref()?;
            let edit = change.edits.binary_search_by_key(&span, |it| it.old).ok()?;
            let matches = change.edits[edit]
                .firings
                .iter()
                .map(|&it| change.firings[it].span);
            matches
                .filter(|it| it.contains(span))
                .min_by_key(|it| it.len())
        };
        let is_one_line = |span: &Span| !has_line_break(&self.text.as_bytes()[span.range()]);
        smallest_match().filter(is_one_line).unwrap_or(span)
    }

    /// What the run says of matches that it left alone, of limits, and so on.
    fn remarks(
        &self,
        result: &RunResult,
        places: &Places,
        positions: &Positions,
    ) -> Vec<lsp::Diagnostic> {
        let name = self.file.name();
        let outcome = result.outcome();
        // Its words are marked already, and it is no fault that the run is only on this file.
        let is_about_partial_renaming = |it: &Diagnostic| {
            !outcome.partial_renamings.is_empty() && it.position().is_some_and(|at| at.file != name)
        };
        let of_run = result.offered.diagnostics.iter();
        let of_run = of_run.filter(|it| !is_about_partial_renaming(it));

        let mut shown = Vec::new();
        let mut lacks_types = false;
        for remark in outcome.diagnostics.iter().chain(of_run) {
            let mark = mark_in(remark, &name);
            let range = positions.range(mark.map(Mark::span).unwrap_or_default());
            match remark.kind() {
                // Code is broken all the time while it is typed.
                Some(WarningKind::Syntax) => {}
                Some(WarningKind::UnknownType) => lacks_types = true,
                _ => shown.push(places.diagnostic(remark, range, mark)),
            }
        }
        if lacks_types {
            let note = "some rules need types here, which only a run of `rewrite` asks for";
            shown.push(plain_diagnostic(
                Severity::Note,
                Range::default(),
                note.to_owned(),
            ));
        }
        shown
    }
}

impl RunResult {
    pub fn outcome(&self) -> &FileOutcome {
        &self.offered.files[0]
    }
}

fn partial_renaming(renaming: &PartialRenaming, positions: &Positions) -> lsp::Diagnostic {
    let message = format!(
        "this is to be renamed to `{}`\n{FOR_ALL_FILES}",
        renaming.new_name
    );
    plain_diagnostic(Severity::Warning, positions.range(renaming.span), message)
}

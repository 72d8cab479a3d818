//! Checks a program at both precisions. Only what the paper's shapes show is an error.

use super::linter::Linter;
use crate::diagnostic::{Diagnostic, Location, WarningKind};
use crate::program::Entry;
use crate::types::checker::Types;
use crate::types::infer::Precision;

/// What there is to say of one binding, or of the entry.
struct Report {
    about: Location,
    /// What its errors are called, if they turn out to be warnings.
    kind: WarningKind,
    diagnostics: Vec<Diagnostic>,
}

impl Report {
    fn has_error(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

/// Which strategy files are checked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Coverage {
    AllFiles,
    /// The project's tests check the bundled ones, so a run need not wait for that.
    UsersFiles,
}

impl Types<'_> {
    /// Checks the bindings, and `entry` as the start of a run.
    pub fn check(&mut self, entry: Option<Entry>, coverage: Coverage) -> Vec<Diagnostic> {
        let refined = self.reports(Precision::Refined, entry, coverage);
        // Shapes allow all that refined traces do, so most programs need only one pass.
        if !refined.iter().any(Report::has_error) {
            return refined.into_iter().flat_map(|it| it.diagnostics).collect();
        }

        let mut diagnostics = Vec::new();
        let by_shapes = self.reports(Precision::Shapes, entry, coverage);
        for (by_shapes, refined) in by_shapes.into_iter().zip(refined) {
            if by_shapes.has_error() {
                diagnostics.extend(by_shapes.diagnostics);
                continue;
            }
            for diagnostic in refined.diagnostics {
                if !diagnostic.is_error() {
                    diagnostics.push(diagnostic);
                } else if !self.program.allows(refined.kind, refined.about) {
                    diagnostics.push(diagnostic.into_warning().named(refined.kind));
                }
            }
        }
        diagnostics
    }

    fn reports(
        &mut self,
        precision: Precision,
        entry: Option<Entry>,
        coverage: Coverage,
    ) -> Vec<Report> {
        let program = self.program;
        let is_covered = |at: Location| coverage == Coverage::AllFiles || !program.is_bundled(at);
        let mut linter = Linter::new(self, precision);

        let mut reports = Vec::new();
        for binding in &program.bindings {
            if !is_covered(binding.body) {
                linter.pass_over(binding);
                continue;
            }
            linter.check_binding(binding);
            reports.push(Report {
                about: binding.body,
                kind: WarningKind::DeadPart,
                diagnostics: std::mem::take(&mut linter.diagnostics),
            });
        }
        if let Some(entry) = entry.filter(|entry| is_covered(entry.at)) {
            linter.check_entry(entry);
            reports.push(Report {
                about: entry.at,
                kind: WarningKind::OnlyTheFile,
                diagnostics: std::mem::take(&mut linter.diagnostics),
            });
        }

        let warned = linter.warned;
        self.dead.extend(warned);
        reports
    }
}

//! Notes the types that are not known, while the engine runs.

use super::limits::Stopped;
use super::state::Engine;
use super::unknown::{Unknown, UnknownType};
use crate::program::StrategyId;
use crate::term::{Span, Term};

impl<'a> Engine<'a, '_> {
    /// Gives `None`, as the result of what needed the type.
    pub(super) fn note_unknown<T>(
        &mut self,
        by: StrategyId,
        span: Span,
        cause: Unknown<'a>,
    ) -> Option<T> {
        self.unknown_types.push(UnknownType { by, span, cause });
        None
    }

    pub(super) fn leave_alone(&mut self, span: Span) {
        if self.is_acting() {
            self.left_alone.nodes.insert(span);
        }
    }

    /// Leaves `term` alone if `by` has met an unknown type since there were `noted` of them.
    pub(super) fn blame_unknown(&mut self, noted: usize, by: StrategyId, term: Term<'a>) {
        if self.unknown_types.len() > noted {
            self.leave_alone(term.placement.span);
        }
        for unknown in &mut self.unknown_types[noted..] {
            unknown.by = by;
        }
    }

    /// Whether a test succeeds. `None` if that depends on an unknown type.
    pub(super) fn outcome_of_test(
        &mut self,
        test: StrategyId,
        term: Term<'a>,
    ) -> Result<Option<bool>, Stopped> {
        let noted = self.unknown_types.len();
        let succeeds = self.succeeds(test, term)?;
        let Some(unknown) = self.unknown_types.get(noted) else {
            return Ok(Some(succeeds));
        };

        // A test that looks into some code is likely to choose what is done within it.
        let span = term.placement.span;
        let looks_within = unknown.span != term.source_span().unwrap_or(span);
        if looks_within && self.is_acting() && !self.left_alone.covers(span) {
            self.left_alone.regions.push(span);
        }
        self.leave_alone(span);
        Ok(None)
    }
}

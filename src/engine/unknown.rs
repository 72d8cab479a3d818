//! Types that are not known.
//!
//! A test that meets one has no outcome, so both it and its `not` fail, as does a rule with it in a
//! condition. No later step changes that code either, since it would run only because this failed.

use rustc_hash::FxHashSet;

use super::limits::Stopped;
use super::state::Engine;
use crate::lang::{NotKnown, TypeQuestion};
use crate::program::StrategyId;
use crate::term::{Span, Term};

#[derive(Clone, Copy)]
pub struct UnknownType<'a> {
    /// The outermost rule that needs it, or else the primitive.
    pub by: StrategyId,
    pub span: Span,
    pub cause: Unknown<'a>,
}

#[derive(Clone, Copy)]
pub enum Unknown<'a> {
    /// The analyzer may know, for a later run.
    NotAsked(TypeQuestion),
    NotInferred(NotKnown),
    /// Only untouched source has a type.
    Rewritten,
    /// The code is in no file that is compiled.
    NoFile,
    /// A rule would write this type, and no spelling is known to mean it there.
    Unwritable(Term<'a>),
}

/// The code that no step may change.
#[derive(Default)]
pub struct LeftAlone {
    nodes: FxHashSet<Span>,
    /// All within these, too.
    regions: Vec<Span>,
}

impl LeftAlone {
    pub fn covers(&self, span: Span) -> bool {
        self.nodes.contains(&span) || self.regions.iter().any(|region| region.contains(span))
    }
}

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

//! Types that are not known.
//!
//! A test that meets one has no outcome, so both it and its `not` fail, as does a rule with it in a
//! condition. No later step changes that code either, since it would run only because this failed.

use rustc_hash::FxHashSet;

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
    pub(super) nodes: FxHashSet<Span>,
    /// All within these, too.
    pub(super) regions: Vec<Span>,
}

impl LeftAlone {
    pub fn covers(&self, span: Span) -> bool {
        self.nodes.contains(&span) || self.regions.iter().any(|region| region.contains(span))
    }
}

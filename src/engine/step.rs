//! The log of what a strategy did.

use rustc_hash::FxHashSet;

use crate::program::StrategyId;
use crate::term::{Span, Term};

/// One change on the way to the result. Steps that were backtracked over are forgotten.
#[derive(Clone, Copy, Debug)]
pub struct Step<'a> {
    pub by: StrategyId,
    pub span: Span,
    pub before: Term<'a>,
    pub after: Term<'a>,
    /// By slot. Empty for a primitive.
    pub captures: &'a [Term<'a>],
}

/// Steps that must not be taken, because their result cannot be written there.
pub type Bans = FxHashSet<(StrategyId, Span)>;

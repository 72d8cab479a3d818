//! What shows that rules cannot go on for ever.

use std::fmt;

use rustc_hash::FxHashSet;

use crate::program::StrategyId;

/// An ordering of code without endless descents, in which a node is above its parts. None of the
/// steps that it was made for goes up in it.
pub struct Ordering {
    /// The steps that go down.
    pub decreasing: FxHashSet<StrategyId>,
    /// `None` if it was made for no rules.
    pub reason: Option<Reason>,
}

/// The simplest first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub enum Reason {
    NoGrowth,
    Size,
    Counts,
    /// With the first pairs of its precedence.
    PathOrdering(Vec<String>),
}

impl fmt::Display for Reason {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoGrowth => write!(
                out,
                "it goes down the tree, and no rule makes the code larger"
            ),
            Self::Size => write!(out, "by size, since each round makes the code smaller"),
            Self::Counts => write!(
                out,
                "by size and counts, since each round makes the code smaller \
                 or uses up a kind of node"
            ),
            Self::PathOrdering(pairs) if pairs.is_empty() => write!(out, "by a path ordering"),
            Self::PathOrdering(pairs) => {
                write!(out, "by a path ordering, with {}", pairs.join(", "))
            }
        }
    }
}

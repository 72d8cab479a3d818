//! The values that strategies work on: variants, pairs and unit, each with its origin.

mod label;
mod node;
mod pattern;
mod seat;
mod span;

pub use label::{Fragment, GrammarLabel, Label, Operator};
pub use node::{Arena, Node, NothingUnparsed, Origin, Term, Unfold, equal};
pub use pattern::{Form, Pattern, PatternNode, Slot};
pub use seat::{Gap, Guard, Layout, Role, Seat};
pub use span::Span;

/// Runs `work` with room on the stack. Every function that recurs on its input goes through here.
#[inline]
pub fn deep<R>(work: impl FnOnce() -> R) -> R {
    const RED_ZONE: usize = 256 << 10;
    const SEGMENT: usize = 16 << 20;
    stacker::maybe_grow(RED_ZONE, SEGMENT, work)
}

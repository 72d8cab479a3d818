//! Tells, from the bytes alone, where a strategy can do nothing.
//!
//! A rule cannot match code that lacks the `phrase`s of its left side, which make up its
//! `triggers`. If none of a strategy's rules can match anywhere in a subtree, what it does there
//! follows from its form alone (`prediction`). So one `search` of a file for the phrases'
//! `occurrences` says which items and subtrees need no parsing or visit.
//!
//! Only subtrees that are still as the source has them are ever skipped. What an earlier pass wrote
//! is always visited, and so is whatever a condition asks about.

mod needles;
mod occurrences;
mod phrase;
mod prediction;
mod search;
mod triggers;

pub use occurrences::{Occurrences, Prefilter};

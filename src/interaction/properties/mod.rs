//! Whether a run always ends, whether a second changes nothing, and whether the order of its rules
//! matters.
//!
//! Start at `answer`. Each question has a file, which first looks for an input that says "no" among
//! the `probes`, and then for a proof. `weights` and `path_order` prove that rules cannot go on.

mod answer;
mod confluence;
mod idempotence;
mod order;
mod ordering;
mod overlap;
mod path_order;
mod probes;
mod termination;
mod weights;

#[cfg(test)]
pub use answer::{Answer, Properties};

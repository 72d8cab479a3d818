//! Reads quoted Rust into a pattern, with the same mapping that source files get.
//!
//! `read` lists the stages: each hole gets a `stand_in`, the text is parsed as the `elements` of
//! one sort, and `convert` makes a pattern of those, with the layout that `lines` finds.

mod convert;
mod elements;
mod function;
mod function_forms;
mod imbalance;
mod lines;
mod read;
mod snippet;
mod stand_in;

pub use function_forms::function_forms;
pub use imbalance::imbalance;
pub use read::quote;
pub use snippet::snippet_frame;

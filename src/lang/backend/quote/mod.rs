//! Reads quoted code into a pattern, with the same mapping that source files get.
//!
//! `read` lists the stages: each hole gets a stand-in, the text is parsed in a frame for its sort,
//! and `convert` makes a pattern of the result, with the layout that `lines` finds.

mod choice;
mod convert;
mod imbalance;
mod lines;
mod read;

pub use choice::{Captures, Choice, product};
pub use convert::NOT_THIS_SORT;
pub use imbalance::imbalance;
pub use read::{Quoting, fill_with_names, framed_elements, read_filled};

//! Rust that the grammar rejects, and what to show it instead.
//!
//! Only code that failed to parse comes here, so there is time to look round. A repair may fall on
//! code that did not need it, and must then leave that code's value as it was.

mod expressions;
mod generics;
mod items;
mod names;
mod passes;
mod repairer;

pub use passes::{may_need_repair, names_of_2015, repairs};

//! Where tree-sitter's tree is not the one that a Rust programmer sees.
//!
//! Each difference is normalized here, once, so that rules, types and printing need not know of it.

mod decoration;
mod lists;
mod nodes;
mod operators;
mod restore;

pub use nodes::{Branch, normalize, unwrapped};
pub use restore::number;

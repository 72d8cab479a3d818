//! Reads the new text back and compares it with the tree that was meant.
//!
//! Only the statements and items that changed are read: each is parsed on its own, so the text
//! round it cannot change its meaning. Every edit must lie in one of them, or the whole file is
//! read.

mod blame;
mod compare;
mod skeleton;
mod stretch;

pub use compare::read_back;

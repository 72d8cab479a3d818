//! What the types say is wrong with a program, and where.
//!
//! Start at `check`. `binding` looks at one binding, and calls on `errors` and `warnings`.
//! `entry` checks the one strategy that is applied to files.

mod binding;
mod check;
mod dead_end;
mod entry;
mod errors;
mod linter;
mod loops;
mod warnings;

pub use check::Coverage;

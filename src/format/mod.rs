//! `--fmt`: passes a changed file through a formatter, and keeps the edits that belong to a change.
//!
//! Start at `choose`. `hunks` finds the formatter's edits, `units` those that need each other, and
//! `due` those that belong to a change.

mod choose;
mod due;
mod formatter;
mod hunks;
mod plain;
mod tokens;
mod units;

pub use formatter::{Formatter, FormatterChoice};

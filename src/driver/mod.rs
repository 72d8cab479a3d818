//! Applies a checked strategy to files: finding them, rewriting each, and writing the results.
//!
//! Start at `pipeline`, which takes one file from its bytes to a change.

mod captured_names;
mod change;
mod checked;
mod compiled;
mod doctest_edits;
mod evaluate;
mod examples;
mod files;
mod format_strings;
mod host;
mod macro_syntax;
mod named_document;
mod nearest_miss;
mod notices;
mod outcome;
mod pipeline;
mod reach;
mod retry;
mod workers;

pub use change::{Change, TracedEdit};
pub use checked::Checked;
pub use compiled::Compiled;
#[cfg(test)]
pub use evaluate::with_engine;
pub use evaluate::{Results, evaluate};
pub use examples::{ExampleFailure, ExampleRunner};
pub use files::{
    Found, SIZE_LIMIT, Selection, SourceFile, find, finish_writes, path_from_bytes, replace,
};
pub use outcome::{FileOutcome, MissNote, PassedOver, Verdict};
pub use pipeline::{Options, rewrite, rewrite_file, tree};
pub use workers::{map_files, with_workers};

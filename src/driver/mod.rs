//! Applies a checked strategy to files: finding them, rewriting each, and writing the results.
//!
//! Start at `pipeline`, which takes one file from its bytes to a change. `batch` runs it on many.

mod answers;
mod attribution;
mod batch;
mod blame;
mod captured_names;
mod change;
mod checked;
mod circumstances;
mod compiled;
mod compose;
mod doctest_edits;
mod doubt;
mod evaluate;
mod examples;
mod files;
mod finding;
mod fixes;
mod format_strings;
mod host;
mod indirect_uses;
mod inference;
mod left_alone;
mod lone_text;
mod macro_syntax;
mod markers;
mod name_notices;
mod named_document;
mod nearest_miss;
mod notes;
mod notices;
mod options;
mod outcome;
mod pattern;
mod pipeline;
mod reach;
mod remarks;
mod retry;
mod rounds;
mod search;
mod sequence;
mod steps_by_span;
mod trial;
mod waiting;
mod workers;

pub use answers::Answers;
pub use batch::{Batch, BatchOutcome};
pub use change::{Change, RunNumber, TracedEdit};
pub use checked::{Checked, Inspection};
pub use compiled::{Compiled, Runnable};
#[cfg(test)]
pub use evaluate::with_engine;
pub use evaluate::{Results, evaluate};
pub use examples::{ExampleFailure, ExampleRunner};
pub use files::{
    Found, Globs, SIZE_LIMIT, Selection, SourceFile, find, find_in_languages, finish_writes,
    path_from_bytes, real_path, relative_path, replace, repository_of, shown_path,
};
pub use finding::{CapturedCode, Finding, Sightings};
pub use fixes::Fixes;
pub use host::InAnyFile;
pub use inference::RunTypes;
pub use lone_text::rewrite;
pub use options::Options;
pub use outcome::{FileOutcome, MissNote, PartialRenaming, PassedOver, Verdict};
pub use pattern::SearchPattern;
pub use pipeline::tree;
pub use sequence::Sequence;
pub use trial::Trial;
pub use workers::with_workers;

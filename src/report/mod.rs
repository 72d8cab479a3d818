//! A file's change, in each form that it can be shown in.

mod changed_lines;
mod changed_words;
mod diff;
mod diff_root;
mod explain;
mod json;
mod paths;
mod sarif;
mod stat;

pub use changed_lines::ChangedLines;
pub use diff::{DiffStyle, diff, diff_header, diff_hunks, example_diff};
pub use diff_root::DiffRoot;
pub use explain::explanation;
pub use json::json_line;
pub use sarif::{sarif_log, sarif_results};
pub use stat::{FileStat, stat_table};

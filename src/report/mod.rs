//! A file's change, in each form that it can be shown in.

mod diff;
mod explain;
mod hunks;
mod json;
mod sarif;
mod stat;

pub use diff::{DiffStyle, diff, diff_of_texts};
pub use explain::explanation;
pub use json::json_line;
pub use sarif::{sarif_log, sarif_results};
pub use stat::{FileStat, stat_table};

//! A file's change and findings, in each form that they can be shown in.

mod alert;
mod changed_lines;
mod changed_words;
mod diff;
mod diff_root;
mod explain;
mod fingerprint;
mod github;
mod json;
mod matches;
mod paths;
mod sarif;
mod stat;

pub use alert::{Alert, ReportedFile};
pub use changed_lines::ChangedLines;
pub use diff::{DiffStyle, diff, diff_header, diff_hunks, example_diff};
pub use diff_root::DiffRoot;
pub use explain::explanation;
pub use github::{github_annotation, github_annotations};
pub use json::json_line;
pub use matches::{MatchStyle, match_count, match_lines, match_objects};
pub use sarif::{SarifRules, sarif_log, sarif_results};
pub use stat::{FileStat, stat_table};

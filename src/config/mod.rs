//! `rewrite.toml`, which lists a project's runs.
//!
//! `listing` reads the file's text, and `runs` compiles what it names.

mod listing;
mod runs;

pub use runs::{Config, FILE_NAME, Run, Scope, nearest_config};

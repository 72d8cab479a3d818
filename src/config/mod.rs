//! `rewrite.toml`, which lists a project's runs.
//!
//! `listing` reads the file's text, and `runs` compiles what it names.

mod listing;
mod runs;

pub use runs::{Config, FILE_NAME, Run, Scope, nearest_config};

/// Only the text is read: the strategies that it names could be any file.
#[cfg(fuzzing)]
pub fn errors_in_config(text: &str) -> Vec<crate::Diagnostic> {
    listing::read(FILE_NAME, text).err().unwrap_or_default()
}

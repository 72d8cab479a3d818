//! The folders that hold other people's code, or what a build has made.

use std::path::Path;

use crate::lang::Language;

const VENDOR: &str = "vendor";

/// What venv and conda put at the top of an environment.
pub const ENVIRONMENT_MARKS: [&str; 2] = ["pyvenv.cfg", "conda-meta"];

/// Whether its name shows that a folder has nothing to rewrite, in any of these languages.
pub fn is_left_out(folder: &Path, languages: &[&dyn Language]) -> bool {
    match folder.file_name().and_then(|name| name.to_str()) {
        Some("node_modules" | "site-packages") => true,
        Some("target") => folder.join("CACHEDIR.TAG").exists(),
        Some(VENDOR) => languages.iter().all(|it| it.is_vendored(folder)),
        _ => false,
    }
}

/// Whether a file is in a folder that the walk from `root` entered only for another language.
pub fn is_vendored(file: &Path, root: &Path, language: &dyn Language) -> bool {
    let mut folders = file.ancestors().take_while(|folder| *folder != root);
    folders.any(|folder| folder.ends_with(VENDOR) && language.is_vendored(folder))
}

//! Which files a run is to take.

use std::path::PathBuf;

use super::source_file::SourceFile;

#[derive(Clone, Debug, Default)]
pub struct Selection {
    /// The paths that the user named.
    pub named: Vec<PathBuf>,
    /// Paths from a list, where a file of another kind is no surprise.
    pub listed: Vec<PathBuf>,
    /// `!` before one excludes.
    pub globs: Vec<String>,
    pub hidden: bool,
    pub no_ignore: bool,
    /// No one strategy was asked for, so a named file of another language is no surprise.
    pub takes_any_language: bool,
}

impl Selection {
    /// For files that no walk has found. One that is not saved yet is in the workspace of
    /// its folder.
    pub fn of_unsaved(files: &[SourceFile]) -> Self {
        let nearest = files
            .iter()
            .filter_map(|it| it.real.ancestors().find(|path| path.exists()));
        Self {
            listed: nearest.map(PathBuf::from).collect(),
            ..Self::default()
        }
    }

    /// For a run that takes only some of the files that were found. No folder then counts as whole,
    /// so the others are still looked at for their names.
    pub fn in_part(mut self) -> Self {
        self.listed.append(&mut self.named);
        self
    }
}

//! The options that choose files.

use std::path::PathBuf;

use super::file_list;
use crate::diagnostic::Diagnostic;
use crate::driver::Selection;

#[derive(clap::Args)]
pub struct FileArgs {
    /// Only take files that match; a leading ! excludes. May be repeated
    #[arg(long = "glob", value_name = "G", help_heading = "Files")]
    pub globs: Vec<String>,

    /// Take the paths from a file, or - for standard input: one a line, or ended by NUL
    #[arg(long, value_name = "FILE", help_heading = "Files")]
    pub files_from: Option<PathBuf>,

    /// Also take hidden files and directories
    #[arg(long, help_heading = "Files")]
    pub hidden: bool,

    /// Also take what .gitignore and .ignore files leave out, and the folders of builds and
    /// dependencies
    #[arg(long, help_heading = "Files")]
    pub no_ignore: bool,
}

impl FileArgs {
    /// With no paths and no list of them, it is the working directory.
    pub fn selection(&self, paths: &[PathBuf]) -> Result<Selection, Diagnostic> {
        let mut selection = Selection {
            named: paths.to_vec(),
            listed: Vec::new(),
            globs: self.globs.clone(),
            hidden: self.hidden,
            no_ignore: self.no_ignore,
            takes_any_language: false,
        };
        if let Some(list) = &self.files_from {
            selection.listed = file_list::read(list)?;
        } else if paths.is_empty() {
            selection.named.push(PathBuf::from("."));
        }
        Ok(selection)
    }
}

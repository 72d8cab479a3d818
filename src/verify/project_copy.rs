//! The copy of the project that the command runs in.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::copier::{Copier, create_parent, place_in, too_large};
use crate::diagnostic::Diagnostic;
use crate::driver::{SourceFile, repository_of};
use crate::lang::{BuildFiles, Project};
use crate::process::{self, ScratchFolder, uninterrupted};

pub struct ProjectCopy {
    scratch: ScratchFolder,
    /// The real one.
    pub working_directory: PathBuf,
    /// The environment variables that keep a build's output in the copy, with real paths.
    variables: BTreeMap<&'static str, PathBuf>,
    /// By real path, the old text of each file that was written.
    originals: BTreeMap<PathBuf, Vec<u8>>,
    pub warnings: Vec<Diagnostic>,
}

impl ProjectCopy {
    /// Takes in the working directory and the `files`, with their workspaces and repositories.
    pub fn new(projects: &[&dyn Project], files: &[&SourceFile]) -> Result<Self, Diagnostic> {
        let cannot =
            |error| Diagnostic::error(format!("cannot make a copy for `--verify`: {error}"));
        let working_directory = Path::new(".").canonicalize().map_err(cannot)?;
        let scratch = ScratchFolder::new().map_err(cannot)?;

        let mut folders = BTreeSet::from([working_directory.clone()]);
        for project in projects {
            folders.extend(project.workspace_of(&working_directory));
            for file in files {
                let own_folder = || Some(file.real.parent()?.to_owned());
                folders.extend(project.workspace_of(&file.real).or_else(own_folder));
            }
        }

        let mut copier = Copier::new(scratch.path(), projects);
        for folder in &folders {
            copier.copy(repository_of(folder).unwrap_or(folder))?;
            copier.copy(folder)?;
            if copier.left_out.contains(folder) {
                let error = Diagnostic::error(too_large(folder));
                return Err(error.help("run `--verify` from the folder of the project"));
            }
        }

        let mut variables = BTreeMap::new();
        for folder in &folders {
            for project in projects {
                let BuildFiles { paths, redirected } = project.build_files(folder);
                paths.iter().try_for_each(|path| copier.copy(path))?;
                variables.extend(redirected);
            }
        }

        let warn = |path: &PathBuf| {
            Diagnostic::warning(too_large(path)).note("the command runs without it")
        };
        Ok(Self {
            warnings: copier.left_out.iter().map(warn).collect(),
            scratch,
            working_directory,
            variables,
            originals: BTreeMap::new(),
        })
    }

    fn place_of(&self, real: &Path) -> PathBuf {
        place_in(self.scratch.path(), real)
    }

    pub fn command(&self, line: &str) -> Command {
        let folder = self.place_of(&self.working_directory);
        let mut command = process::shell(line);
        command.current_dir(&folder).env("PWD", &folder);
        for (name, real) in &self.variables {
            command.env(name, self.place_of(real));
        }
        // In a hook these lead to the real repository.
        for name in ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE"] {
            command.env_remove(name);
        }
        command
    }

    /// The text with the real paths in place of those in the copy.
    pub fn with_real_paths(&self, text: &str) -> String {
        text.replace(&*self.scratch.path().to_string_lossy(), "")
    }

    /// Makes a build tool take the file for changed.
    pub fn touch(&self, file: &SourceFile) -> Result<(), Diagnostic> {
        self.write(&file.real, &file.read()?)
    }

    /// Comes before a file is given another text. Only the first time counts.
    pub fn keep_original(&mut self, real: &Path, text: &[u8]) {
        let original = self.originals.entry(real.to_owned());
        original.or_insert_with(|| text.to_vec());
    }

    /// Gives the copy these texts, by real path, and no other change. A file that is right already
    /// is not written, so that it is not built again.
    pub fn set_texts(&self, texts: &BTreeMap<&Path, &[u8]>) -> Result<(), Diagnostic> {
        for (path, original) in &self.originals {
            let text = texts.get(path.as_path()).copied().unwrap_or(original);
            if !fs::read(self.place_of(path)).is_ok_and(|present| present == text) {
                self.write(path, text)?;
            }
        }
        Ok(())
    }

    fn write(&self, real: &Path, text: &[u8]) -> Result<(), Diagnostic> {
        uninterrupted(|| replace(&self.place_of(real), text)).map_err(|error| {
            Diagnostic::error(format!(
                "cannot write the copy of {}: {error}",
                real.display()
            ))
        })
    }
}

/// With a new file, since the old one may be read-only.
fn replace(path: &Path, text: &[u8]) -> io::Result<()> {
    let permissions = path.metadata().map(|metadata| metadata.permissions());
    let _ = fs::remove_file(path);
    create_parent(path)?;
    fs::write(path, text)?;
    permissions.map_or(Ok(()), |it| fs::set_permissions(path, it))
}

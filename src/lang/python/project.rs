//! What depends on the files round a Python file.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;

use crate::lang::{
    BuildFiles, Configured, Definitions, ImportEdit, ImportRequest, Imported, Library, Overlay,
    Project, Setting, TextReplacement,
};
use crate::term::Term;

const MANIFESTS: [&str; 3] = ["pyproject.toml", "setup.py", "setup.cfg"];

#[derive(Default)]
pub struct PythonProject {
    overlay: Overlay,
}

impl Project for PythonProject {
    fn overlay(&self) -> &Overlay {
        &self.overlay
    }

    fn ensure_import<'a>(&self, _: Term<'a>, _: &ImportRequest<'a, '_>) -> Imported<'a> {
        Imported::NotAContainer
    }

    fn lone_library(&self, file: &Path) -> Arc<Library> {
        Arc::new(Library::package(file.to_owned(), None))
    }

    /// The nearest folder with a manifest.
    fn workspace_of(&self, path: &Path) -> Option<PathBuf> {
        let path = std::path::absolute(path).ok()?;
        let has_manifest = |folder: &&Path| MANIFESTS.iter().any(|it| folder.join(it).is_file());
        path.ancestors().find(has_manifest).map(Path::to_owned)
    }

    fn edit_imports(&self, _: &Path, _: &[u8], _: &[ImportEdit]) -> Vec<TextReplacement> {
        Vec::new()
    }

    fn is_set(&self, _setting: &Setting, _code: &Configured) -> bool {
        false
    }

    fn definitions_round(&self, _file: &Path) -> Arc<Definitions> {
        Arc::default()
    }

    fn problems(&self) -> Vec<String> {
        Vec::new()
    }

    /// Ruff finds the settings by the file's name, and gives back as it is a file that they exclude.
    fn formatter(&self, file: &Path) -> Command {
        let mut command = Command::new(std::env::var_os("RUFF").unwrap_or("ruff".into()));
        command.args(["format", "--quiet", "--no-cache", "--force-exclude"]);
        command.arg("--stdin-filename").arg(file).arg("-");
        command
    }

    fn is_unformatted(&self, _file: &Path) -> bool {
        false
    }

    fn build_files(&self, _folder: &Path) -> BuildFiles {
        BuildFiles {
            paths: Vec::new(),
            redirected: BTreeMap::new(),
        }
    }

    fn paths_named_in(&self, _file: &Path) -> Vec<PathBuf> {
        Vec::new()
    }

    /// Bytecode is trusted by its source's size and by its time to the second, which a change may
    /// leave as they were.
    fn is_tied_to_its_place(&self, path: &Path) -> bool {
        path.ends_with("__pycache__")
    }
}

//! What depends on the files round a Go file.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;

use crate::lang::{
    BuildFiles, Configured, Definitions, Dialect, ImportEdit, ImportRequest, Imported, Library,
    Overlay, Owner, Project, Setting, TextReplacement,
};
use crate::term::Term;

#[derive(Default)]
pub struct GoProject {
    overlay: Overlay,
}

impl Project for GoProject {
    fn overlay(&self) -> &Overlay {
        &self.overlay
    }

    fn ensure_import<'a>(&self, _: Term<'a>, _: &ImportRequest<'a, '_>) -> Imported<'a> {
        Imported::NotAContainer
    }

    fn libraries_round(&self, _file: &Path) -> Vec<Arc<Library>> {
        Vec::new()
    }

    fn lone_library(&self, file: &Path) -> Arc<Library> {
        Arc::new(Library {
            root_file: file.to_owned(),
            workspace: file.parent().unwrap_or(file).to_owned(),
            dependencies: None,
            companion: None,
            name: None,
            imports_from_top: false,
            dialect: Dialect(0),
        })
    }

    fn library_in(&self, _directory: &Path) -> Option<Arc<Library>> {
        None
    }

    /// The nearest folder with a `go.work`, or else with a `go.mod`.
    fn workspace_of(&self, path: &Path) -> Option<PathBuf> {
        let path = std::path::absolute(path).ok()?;
        let with = |name| path.ancestors().find(|it| it.join(name).is_file());
        with("go.work")
            .or_else(|| with("go.mod"))
            .map(Path::to_owned)
    }

    fn missing_dependency(&self, _library: &Library, _owner: &Owner) -> Option<String> {
        None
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

    fn formatter(&self, _file: &Path) -> Command {
        Command::new(std::env::var_os("GOFMT").unwrap_or("gofmt".into()))
    }

    fn is_unformatted(&self, _file: &Path) -> bool {
        false
    }

    /// Go's caches are outside the project.
    fn build_files(&self, _folder: &Path) -> BuildFiles {
        BuildFiles {
            paths: Vec::new(),
            redirected: BTreeMap::new(),
        }
    }

    fn paths_named_in(&self, _file: &Path) -> Vec<PathBuf> {
        Vec::new()
    }

    fn is_tied_to_its_place(&self, _path: &Path) -> bool {
        false
    }
}

//! What depends on the files round a Python file.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;

use super::manifest::{UNSTATED_RELEASE, oldest_release};
use super::names::{ImportOrder, Modules, add_definitions, edit_imports, ensure_import};
use crate::lang::{
    BuildFiles, Configured, ImportEdit, ImportRequest, Imported, Library, Name, Overlay, Owner,
    PackageStep, Project, Setting, SourceSet, TextReplacement, Version,
};
use crate::sync::Cache;
use crate::term::Term;

#[derive(Default)]
pub struct PythonProject {
    overlay: Overlay,
    modules: Modules,
    /// By the folder of a source file.
    releases: Cache<PathBuf, Option<Version>>,
    /// By the outermost package, or the file that is in none.
    sources: Cache<PathBuf, Arc<SourceSet>>,
}

impl PythonProject {
    fn has_package(&self, name: &Name, importer: &Path) -> bool {
        let importer = self.modules.library_of(importer);
        self.modules
            .follow(PackageStep::Named(name), &importer)
            .is_some()
    }
}

impl Project for PythonProject {
    fn overlay(&self) -> &Overlay {
        &self.overlay
    }

    fn ensure_import<'a>(
        &self,
        container: Term<'a>,
        request: &ImportRequest<'a, '_>,
    ) -> Imported<'a> {
        let file = request.path.and_then(|path| path.canonicalize().ok());
        ensure_import(container, request, &|name| {
            file.as_ref()
                .is_some_and(|file| self.has_package(name, file))
        })
    }

    fn lone_library(&self, file: &Path) -> Arc<Library> {
        self.modules.library_of(file)
    }

    fn package(&self, step: PackageStep, from: &Library) -> Option<Arc<Library>> {
        self.modules.follow(step, from)
    }

    fn files_of(&self, package: &Library) -> Vec<PathBuf> {
        self.modules.files_of(package)
    }

    fn is_package_file(&self, file: &Path) -> bool {
        file.ends_with("__init__.py")
    }

    fn may_import(&self, importer: &Library, owner: &Owner) -> bool {
        !matches!(owner, Owner::Read(imported) if **imported == *importer)
    }

    fn workspace_of(&self, path: &Path) -> Option<PathBuf> {
        self.modules.workspace_of(&std::path::absolute(path).ok()?)
    }

    fn edit_imports(
        &self,
        file: &Path,
        source: &[u8],
        edits: &[ImportEdit],
    ) -> Vec<TextReplacement> {
        let order = match self.is_package_file(file) {
            true => ImportOrder::Matters,
            false => ImportOrder::Free,
        };
        edit_imports(source, edits, order, &|name| self.has_package(name, file))
    }

    fn is_set(&self, setting: &Setting, code: &Configured) -> bool {
        let stated = code.path.and_then(Path::parent).and_then(|folder| {
            let read = || oldest_release(&self.workspace_of(folder)?);
            self.releases.get(folder.to_owned(), read)
        });
        setting.holds_for_release(stated.or(Some(UNSTATED_RELEASE)))
    }

    fn sources_round(&self, file: &Path) -> Arc<SourceSet> {
        let package = self.modules.outermost_package(file).unwrap_or(file);
        self.sources.get(package.to_owned(), || {
            let entries = walkdir::WalkDir::new(package).into_iter().flatten();
            let modules = entries.filter(|it| it.path().extension().is_some_and(|it| it == "py"));
            let files = modules.map(|it| self.overlay.source(it.into_path()));
            Arc::new(SourceSet::new(files, add_definitions))
        })
    }

    fn problems(&self) -> Vec<String> {
        Vec::new()
    }

    /// Ruff finds the settings by the file's name, and gives back as it is a file that they
    /// exclude.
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

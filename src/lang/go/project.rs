//! What depends on the files round a Go file.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;

use super::names::{Packages, add_definitions, edit_imports, ensure_import};
use crate::lang::{
    BuildFiles, Configured, ImportEdit, ImportRequest, Imported, Library, Overlay, Owner,
    PackageStep, Project, Setting, SourceSet, TextReplacement,
};
use crate::sync::Cache;
use crate::term::Term;

#[derive(Default)]
pub struct GoProject {
    packages: Packages,
    /// By the root file of a package.
    sources: Cache<PathBuf, Arc<SourceSet>>,
}

impl Project for GoProject {
    fn overlay(&self) -> &Overlay {
        &self.packages.overlay
    }

    fn ensure_import<'a>(
        &self,
        container: Term<'a>,
        request: &ImportRequest<'a, '_>,
    ) -> Imported<'a> {
        ensure_import(container, request)
    }

    fn lone_library(&self, file: &Path) -> Arc<Library> {
        self.packages.library_of(file)
    }

    fn package(&self, step: PackageStep, from: &Library) -> Option<Arc<Library>> {
        match step {
            PackageStep::Named(path) => self.packages.imported(path, &from.root_file),
            PackageStep::Inner(_) | PackageStep::Outer(_) => None,
        }
    }

    fn files_of(&self, package: &Library) -> Vec<PathBuf> {
        self.packages.files_of(&package.root_file)
    }

    fn may_import(&self, importer: &Library, owner: &Owner) -> bool {
        self.packages.may_import(importer, owner)
    }

    fn workspace_of(&self, path: &Path) -> Option<PathBuf> {
        self.packages.workspace_of(&std::path::absolute(path).ok()?)
    }

    fn missing_dependency(&self, library: &Library, owner: &Owner) -> Option<String> {
        self.packages.missing_dependency(library, owner)
    }

    fn edit_imports(
        &self,
        file: &Path,
        source: &[u8],
        edits: &[ImportEdit],
    ) -> Vec<TextReplacement> {
        edit_imports(source, edits, &|path| {
            self.packages.known_package(path, file)
        })
    }

    fn is_set(&self, setting: &Setting, code: &Configured) -> bool {
        setting.holds_for_release(code.path.and_then(|path| self.packages.go_version(path)))
    }

    fn sources_round(&self, file: &Path) -> Arc<SourceSet> {
        self.sources
            .get(self.packages.library_of(file).root_file.clone(), || {
                let files = self
                    .packages
                    .files_of(file)
                    .into_iter()
                    .map(|it| self.overlay().source(it));
                Arc::new(SourceSet::new(files, add_definitions))
            })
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

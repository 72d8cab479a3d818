//! The files of a package, and the files that import from one.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::leaf_ref::LeafRef;
use super::resolver::Resolver;
use super::scope_ref::{FileOffset, OutlinedFile, ScopeRef};
use super::workspace::Workspace;
use crate::lang::outline::Visibility;
use crate::lang::{Library, Name, PackageStep};
use crate::sync::Cache;

type FilesBy<K> = Arc<FxHashMap<K, Vec<Arc<Path>>>>;

#[derive(Default)]
pub struct PackageFacts {
    /// By the root file of a package and a name, the files that declare it.
    declarers: Cache<PathBuf, FilesBy<Name>>,
    /// By a name and an import that binds it, the other files that go through that.
    importers: Cache<Name, FilesBy<FileOffset>>,
}

impl Workspace<'_> {
    /// The top of a package's root file, which is empty if the package is only a folder.
    pub fn package(&self, step: PackageStep, from: &Library) -> Option<ScopeRef> {
        let library = self.project.package(step, from)?;
        Some(self.top_of(&library).unwrap_or_else(|| {
            let file = OutlinedFile::new(
                self.language,
                library.root_file.as_path().into(),
                Vec::new(),
            );
            ScopeRef::top_of(library, file)
        }))
    }

    /// `top`, and the tops of the other files in its package.
    pub fn tops_of_package(&self, top: &ScopeRef) -> Vec<ScopeRef> {
        let others = self.project.files_of(top.library());
        let mut tops = vec![top.clone()];
        tops.extend(self.tops_beside(top, &others));
        tops
    }

    /// The tops of the other files in the package of `top` that declare `name`.
    pub fn declarers_beside(&self, top: &ScopeRef, name: &Name) -> Vec<ScopeRef> {
        let root = top.library().root_file.clone();
        let declarers = self
            .packages
            .declarers
            .get(root, || self.declarers(top.library()));
        self.tops_beside(top, declarers.get(name).map_or(&[], Vec::as_slice))
    }

    fn tops_beside(&self, top: &ScopeRef, files: &[impl AsRef<Path>]) -> Vec<ScopeRef> {
        let tops = files
            .iter()
            .filter_map(|file| self.enter_file(file.as_ref()));
        tops.filter(|it| !it.is_in_file_of(top)).collect()
    }

    fn declarers(&self, package: &Library) -> FilesBy<Name> {
        let mut declarers: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for path in self.project.files_of(package) {
            let Some(top) = self.enter_file(&path) else {
                continue;
            };
            for declaration in &top.contents().declarations {
                let files = declarers.entry(declaration.name.clone()).or_default();
                if files.last() != Some(&top.file().path) {
                    files.push(top.file().path.clone());
                }
            }
        }
        Arc::new(declarers)
    }

    /// The other files that reach an item through this import.
    pub fn importers_through(&self, leaf: &LeafRef) -> Vec<Arc<Path>> {
        let is_seen = leaf.statement().visibility != Visibility::Private;
        let Some(name) = leaf.bound_name().filter(|_| is_seen) else {
            return Vec::new();
        };
        let importers = self
            .packages
            .importers
            .get(name.clone(), || self.importers(name));
        importers.get(&leaf.id()).cloned().unwrap_or_default()
    }

    fn importers(&self, name: &Name) -> FilesBy<FileOffset> {
        let mut importers: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for path in self.files_with(name, Path::new("")) {
            let Some(top) = self.enter_file(&path) else {
                continue;
            };
            let resolver = Resolver::new(self, &[], &top);
            for reference in top.references_to(name).unwrap_or_default() {
                let resolution = resolver.reference(&reference);
                for leaf in resolution
                    .leaves()
                    .filter(|it| !it.scope.is_in_file_of(&top))
                {
                    let files = importers.entry(leaf.id()).or_default();
                    if files.last() != Some(&top.file().path) {
                        files.push(top.file().path.clone());
                    }
                }
            }
        }
        Arc::new(importers)
    }
}

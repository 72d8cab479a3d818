//! Packages, as folders and `go.mod` lay them out.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::go_mod::{Manifest, path_below};
use super::imports::Header;
use super::package_name::looks_standard;
use crate::lang::{Library, LibraryDependency, Name, Overlay, Owner, Version};
use crate::sync::Cache;

/// What Go assumes of a `go.mod` that names no version.
const UNSTATED_VERSION: Version = Version {
    major: 1,
    minor: 16,
    patch: 0,
};

#[derive(Default)]
pub struct Packages {
    pub overlay: Overlay,
    /// By the path that a manifest would have.
    manifests: Cache<PathBuf, Option<Arc<Manifest>>>,
    folders: Cache<PathBuf, Arc<[SourceFile]>>,
    /// By root file.
    libraries: Cache<PathBuf, Arc<Library>>,
    /// By the folder of a module, and an import path.
    imported: Cache<(PathBuf, Name), Option<PathBuf>>,
}

struct SourceFile {
    path: PathBuf,
    package: Name,
    imports: Vec<Name>,
    is_test: bool,
}

impl Packages {
    fn nearest(&self, name: &str, path: &Path) -> Option<Arc<Manifest>> {
        let mut folders = path.ancestors().filter(|it| !it.as_os_str().is_empty());
        folders.find_map(|folder| {
            let file = folder.join(name);
            self.manifests.get(file.clone(), || {
                let text = self.overlay.read(&file)?;
                Some(Arc::new(Manifest::parse(
                    &String::from_utf8_lossy(&text),
                    folder,
                )))
            })
        })
    }

    fn module_of(&self, path: &Path) -> Option<Arc<Manifest>> {
        self.nearest("go.mod", path)
    }

    pub fn workspace_of(&self, path: &Path) -> Option<PathBuf> {
        let manifest = self
            .nearest("go.work", path)
            .or_else(|| self.module_of(path));
        manifest.map(|it| it.folder.clone())
    }

    /// `None` outside any module.
    pub fn go_version(&self, file: &Path) -> Option<Version> {
        Some(self.module_of(file)?.go.unwrap_or(UNSTATED_VERSION))
    }

    /// Those that are no tests come first.
    fn files_in(&self, folder: &Path) -> Arc<[SourceFile]> {
        self.folders.get(folder.to_owned(), || {
            let entries = folder.read_dir().into_iter().flatten().flatten();
            let mut files: Vec<_> = entries
                .filter_map(|it| self.source_file(it.path()))
                .collect();
            files.sort_by(|a, b| (a.is_test, &a.path).cmp(&(b.is_test, &b.path)));
            files.into()
        })
    }

    fn source_file(&self, path: PathBuf) -> Option<SourceFile> {
        let name = path.file_name()?.to_str()?;
        if !name.ends_with(".go") || name.starts_with(['_', '.']) {
            return None;
        }
        let text = self.overlay.read(&path)?;
        let header = Header::of(&text);
        Some(SourceFile {
            package: Name::new(&text[header.package?.range()]),
            imports: header.specs().map(|it| it.path.clone()).collect(),
            is_test: name.ends_with("_test.go"),
            path,
        })
    }

    /// The files of the package that `file` is in. There are none if Go would not read it.
    fn with_files_of<R>(&self, file: &Path, work: impl FnOnce(&[&SourceFile]) -> R) -> R {
        let files = file
            .parent()
            .map(|folder| self.files_in(folder))
            .unwrap_or_default();
        let package = files
            .iter()
            .find(|it| it.path == file)
            .map(|it| &it.package);
        work(
            &files
                .iter()
                .filter(|it| Some(&it.package) == package)
                .collect::<Vec<_>>(),
        )
    }

    pub fn files_of(&self, file: &Path) -> Vec<PathBuf> {
        self.with_files_of(file, |files| {
            files.iter().map(|it| it.path.clone()).collect()
        })
    }

    pub fn library_of(&self, file: &Path) -> Arc<Library> {
        self.with_files_of(file, |files| {
            let root = files.first().map_or(file, |it| &it.path);
            self.libraries.get(root.to_owned(), || {
                let paths: FxHashSet<_> = files.iter().flat_map(|it| &it.imports).collect();
                let known = paths
                    .into_iter()
                    .filter_map(|path| self.known_package(path, root));
                Arc::new(Library {
                    dependencies: Some(known.collect()),
                    ..Library::package(root.to_owned(), files.first().map(|it| it.package.clone()))
                })
            })
        })
    }

    /// The package that `from` imports by this path, if it is in the workspace.
    pub fn imported(&self, path: &Name, from: &Path) -> Option<Arc<Library>> {
        let files = self.files_in(&self.folder_of(path, from)?);
        Some(self.library_of(&importable(&files)?.path))
    }

    /// Its name is also read from a copy in `vendor`.
    pub fn known_package(&self, path: &Name, from: &Path) -> Option<LibraryDependency> {
        let vendored = || {
            let module = self
                .module_of(from)
                .filter(|_| !looks_standard(path.as_str()))?;
            Some(module.folder.join("vendor").join(path.as_str()))
        };
        let folder = self.folder_of(path, from).or_else(vendored)?;
        Some(LibraryDependency {
            name: importable(&self.files_in(&folder))?.package.clone(),
            library: path.clone(),
            directory: Some(folder),
        })
    }

    fn folder_of(&self, path: &Name, from: &Path) -> Option<PathBuf> {
        let module = self.module_of(from)?;
        self.imported
            .get((module.folder.clone(), path.clone()), || {
                let work = self.nearest("go.work", from).unwrap_or_default();
                let used = work
                    .used
                    .iter()
                    .filter_map(|folder| self.module_of(&folder.canonicalize().ok()?));
                let named = used
                    .chain([module.clone()])
                    .filter_map(|it| Some((it.module.clone()?, it.folder.clone())));
                let modules = named.chain(module.replaced.iter().chain(&work.replaced).cloned());

                let folders = modules.filter_map(|(name, folder)| {
                    Some((
                        name.len(),
                        folder
                            .join(path_below(path.as_str(), &name)?)
                            .canonicalize()
                            .ok()?,
                    ))
                });
                folders
                    .max_by_key(|(length, _)| *length)
                    .map(|(_, folder)| folder)
            })
    }

    /// Go allows no cycle of imports, and keeps an `internal` folder to the one round it.
    pub fn may_import(&self, importer: &Library, owner: &Owner) -> bool {
        let Owner::Read(imported) = owner else {
            return true;
        };
        let mut folders = imported.root_file.ancestors();
        let module = self.module_of(&imported.root_file);
        let is_in_module = |folder: &&Path| {
            module
                .as_ref()
                .is_some_and(|it| folder.starts_with(&it.folder))
        };
        let inside = folders
            .find(|it| it.ends_with("internal"))
            .and_then(Path::parent)
            .filter(is_in_module);
        inside.is_none_or(|it| importer.root_file.starts_with(it))
            && !self.leads_to(imported, importer)
    }

    fn leads_to(&self, start: &Arc<Library>, goal: &Library) -> bool {
        let mut seen = FxHashSet::default();
        // A package is built with its own tests, but with those of no other.
        let mut pending = vec![(start.clone(), false)];
        while let Some((library, has_passed_test)) = pending.pop() {
            if *library == *goal {
                return true;
            }
            if !seen.insert((library.root_file.clone(), has_passed_test)) {
                continue;
            }
            self.with_files_of(&library.root_file, |files| {
                let counts = |it: &&SourceFile| {
                    !it.is_test || !(has_passed_test || it.package.as_str().ends_with("_test"))
                };
                for file in files.iter().copied().filter(counts) {
                    let imports = file.imports.iter();
                    let imported = imports.filter_map(|it| self.imported(it, &library.root_file));
                    pending.extend(imported.map(|it| (it, has_passed_test || file.is_test)));
                }
            });
        }
        false
    }

    pub fn missing_dependency(&self, library: &Library, owner: &Owner) -> Option<String> {
        let (Owner::Unread(path), Some(module)) = (owner, self.module_of(&library.root_file))
        else {
            return None;
        };
        let mut modules = module.required.iter().chain(&module.module);
        let is_there = looks_standard(path.as_str())
            || modules.any(|it| path_below(path.as_str(), it).is_some());
        let name = module.module.as_deref().unwrap_or_default();
        (!is_there).then(|| format!("run `go get {path}` in the module `{name}`"))
    }
}

/// A folder may also hold tests, and programs that a build tag keeps out.
fn importable(files: &[SourceFile]) -> Option<&SourceFile> {
    let is_library =
        |it: &&SourceFile| !it.is_test && !matches!(it.package.as_str(), "main" | "documentation");
    files
        .iter()
        .find(is_library)
        .or(files.iter().find(|it| !it.is_test))
}

//! Which file an import leads to, as folders lay a project out.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::standard::is_standard;
use crate::lang::{Library, Name, PackageStep};
use crate::sync::Cache;

/// A module's code, and then its stub.
const EXTENSIONS: [&str; 2] = ["py", "pyi"];
const PACKAGE_FILE: &str = "__init__";
/// One of them is at the top of a project.
const MARKS_OF_PROJECT: [&str; 4] = ["pyproject.toml", "setup.py", "setup.cfg", ".git"];

#[derive(Default)]
pub struct Modules {
    /// By the folder of the importing file, and the first name of the import.
    imported: Cache<(PathBuf, Name), Option<Arc<Library>>>,
    /// By a path without its extension.
    found: Cache<PathBuf, Option<Arc<Library>>>,
    roots: Cache<PathBuf, Arc<[PathBuf]>>,
}

pub fn is_package_file(file: &Path) -> bool {
    file.file_stem().is_some_and(|stem| stem == PACKAGE_FILE)
}

/// The code and the stub that `file` is one of, as far as they exist.
fn files_like(file: &Path) -> impl Iterator<Item = PathBuf> {
    let files = EXTENSIONS.iter().map(|it| file.with_extension(it));
    files.filter(|file| file.is_file())
}

fn is_regular_package(folder: &Path) -> bool {
    files_like(&folder.join(PACKAGE_FILE)).next().is_some()
}

impl Modules {
    /// A module and its stub are one.
    pub fn library_of(&self, file: &Path) -> Arc<Library> {
        let is_stub = file.extension().is_some_and(|it| it == EXTENSIONS[1]);
        let code = is_stub.then(|| files_like(file).next()).flatten();
        Arc::new(Library::package(
            code.unwrap_or_else(|| file.to_owned()),
            None,
        ))
    }

    pub fn files_of(&self, module: &Library) -> Vec<PathBuf> {
        files_like(&module.root_file).collect()
    }

    /// The nearest folder with a manifest or a repository, or else the one round the packages.
    pub fn workspace_of(&self, path: &Path) -> Option<PathBuf> {
        let is_top = |folder: &&Path| MARKS_OF_PROJECT.iter().any(|it| folder.join(it).exists());
        let marked = path.ancestors().find(is_top);
        marked
            .or_else(|| self.outermost_package(path)?.parent())
            .map(Path::to_owned)
    }

    pub fn outermost_package<'p>(&self, path: &'p Path) -> Option<&'p Path> {
        let folders = path.ancestors().skip(usize::from(!path.is_dir()));
        folders
            .take_while(|it| it.is_absolute() && is_regular_package(it))
            .last()
    }

    pub fn follow(&self, step: PackageStep, from: &Library) -> Option<Arc<Library>> {
        let folder = from.root_file.parent()?;
        match step {
            PackageStep::Named(name) => self
                .named(name, folder)
                .filter(|it| **it != *from || !is_standard(name)),
            PackageStep::Inner(name) if is_package_file(&from.root_file) => {
                self.module_at(&folder.join(name.as_str()))
            }
            PackageStep::Inner(_) => None,
            PackageStep::Outer(levels) => {
                Some(self.package_in(folder.ancestors().nth(levels - 1)?))
            }
        }
    }

    /// A folder with no `__init__.py` counts only if nothing else has the name.
    fn named(&self, name: &Name, folder: &Path) -> Option<Arc<Library>> {
        self.imported.get((folder.to_owned(), name.clone()), || {
            let roots = self.roots(folder);
            let found = roots
                .iter()
                .filter_map(|root| self.module_at(&root.join(name.as_str())));
            let (regular, bare): (Vec<_>, Vec<_>) = found.partition(|it| it.root_file.is_file());
            let bare = bare.into_iter().filter(|_| !is_standard(name));
            regular.into_iter().chain(bare).next()
        })
    }

    /// The folders that are likely to be on the path when a file in `folder` is run.
    fn roots(&self, folder: &Path) -> Arc<[PathBuf]> {
        self.roots.get(folder.to_owned(), || {
            let working = std::env::current_dir()
                .ok()
                .filter(|it| folder.starts_with(it));
            let own = self
                .workspace_of(folder)
                .unwrap_or_else(|| folder.to_owned());
            let is_marked = MARKS_OF_PROJECT.iter().any(|it| own.join(it).exists());
            let top = working
                .filter(|it| !is_marked && own.starts_with(it))
                .unwrap_or(own);

            let outermost = self.outermost_package(folder).and_then(Path::parent);
            let nearest = outermost.unwrap_or(folder);
            let above = nearest
                .ancestors()
                .skip(1)
                .take_while(|it| it.starts_with(&top));
            let plain = above.filter(|it| !is_regular_package(it));
            let roots = std::iter::once(nearest).chain(plain).map(Path::to_owned);
            roots.chain([top.join("src"), top.join("lib")]).collect()
        })
    }

    /// `path` has no extension.
    fn module_at(&self, path: &Path) -> Option<Arc<Library>> {
        self.found.get(path.to_owned(), || {
            let file = files_like(path)
                .next()
                .filter(|_| !is_regular_package(path));
            match file {
                Some(file) => Some(self.library_of(&file.canonicalize().ok()?)),
                None => path.is_dir().then(|| self.package_in(path)),
            }
        })
    }

    fn package_in(&self, folder: &Path) -> Arc<Library> {
        let folder = folder.canonicalize().unwrap_or_else(|_| folder.to_owned());
        let file = folder.join(PACKAGE_FILE).with_extension(EXTENSIONS[0]);
        self.library_of(&files_like(&file).next().unwrap_or(file.clone()))
    }
}

//! Which file a specifier leads to. Only relative ones are followed.

use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use crate::lang::{Library, Name};
use crate::sync::Cache;

/// What a relative specifier starts with in a `using`, where it goes from the top of the project.
pub const FROM_TOP: &str = "<top>/";

/// In the order in which they are tried.
const EXTENSIONS: [&str; 9] = ["ts", "tsx", "d.ts", "js", "jsx", "mts", "mjs", "cts", "cjs"];

pub fn is_relative(specifier: &Name) -> bool {
    let first = specifier.as_str().split('/').next();
    matches!(first, Some("." | "..")) || specifier.as_str().starts_with(FROM_TOP)
}

#[derive(Default)]
pub struct Modules {
    /// By a path as a specifier has it, joined to its folder.
    files: Cache<PathBuf, Option<PathBuf>>,
    /// By folder.
    packages: Cache<PathBuf, Option<PathBuf>>,
}

impl Modules {
    /// The nearest folder with a `package.json`.
    pub fn package_of(&self, path: &Path) -> Option<PathBuf> {
        let folder = if path.is_dir() { path } else { path.parent()? };
        self.packages.get(folder.to_owned(), || {
            folder
                .ancestors()
                .find(|it| it.join("package.json").is_file())
                .map(Path::to_owned)
        })
    }

    /// It need not exist: a rule may import from a file that is still to be written.
    pub fn imported(&self, specifier: &Name, from: &Path) -> Option<Arc<Library>> {
        let written = self.joined(specifier, from)?;
        let file = self
            .file_at(&written)
            .unwrap_or_else(|| without_extension(&written));
        Some(Arc::new(Library::package(file, None)))
    }

    /// The path that a relative specifier spells. The top is the working directory, unless only the
    /// file's package has such a module.
    pub fn joined(&self, specifier: &Name, from: &Path) -> Option<PathBuf> {
        let Some(relative) = specifier.as_str().strip_prefix(FROM_TOP) else {
            let folder = from
                .parent()
                .filter(|it| it.is_absolute())
                .map(Path::to_owned);
            let folder = || folder.or_else(|| std::env::current_dir().ok());
            return is_relative(specifier)
                .then(|| Some(normalized(&folder()?.join(specifier.as_str()))))?;
        };
        let tops = [
            std::env::current_dir()
                .and_then(|it| it.canonicalize())
                .ok(),
            self.package_of(from),
        ];
        let paths: Vec<_> = tops
            .iter()
            .flatten()
            .map(|top| normalized(&top.join(relative)))
            .collect();
        paths
            .iter()
            .find(|it| self.file_at(it).is_some())
            .or(paths.first())
            .cloned()
    }

    /// `./a.js` may stand for `./a.ts`.
    pub fn file_at(&self, written: &Path) -> Option<PathBuf> {
        self.files.get(written.to_owned(), || {
            let stems = [without_extension(written), written.join("index")];
            let files = stems
                .iter()
                .flat_map(|stem| EXTENSIONS.map(|it| with_added(stem, it)));
            let found = [written.to_owned()]
                .into_iter()
                .chain(files)
                .find(|it| it.is_file());
            found?.canonicalize().ok()
        })
    }
}

pub fn with_added(stem: &Path, extension: &str) -> PathBuf {
    let mut name = stem.as_os_str().to_owned();
    name.push(format!(".{extension}"));
    name.into()
}

pub fn has_source_extension(path: &Path) -> bool {
    path.extension()
        .is_some_and(|own| EXTENSIONS.iter().any(|it| own == *it))
}

fn without_extension(path: &Path) -> PathBuf {
    if has_source_extension(path) {
        path.with_extension("")
    } else {
        path.to_owned()
    }
}

fn normalized(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in path.components() {
        match component {
            Component::ParentDir => _ = normal.pop(),
            Component::CurDir => {}
            other => normal.push(other),
        }
    }
    normal
}

/// The specifier by which a file in `folder` spells `path`.
pub fn relative_specifier(path: &Path, folder: &Path) -> String {
    let shared = path
        .components()
        .zip(folder.components())
        .take_while(|(a, b)| a == b)
        .count();
    let mut parts = match folder.components().count() - shared {
        0 => vec![".".into()],
        levels => vec!["..".into(); levels],
    };
    parts.extend(
        path.components()
            .skip(shared)
            .map(|it| it.as_os_str().to_string_lossy()),
    );
    parts.join("/")
}

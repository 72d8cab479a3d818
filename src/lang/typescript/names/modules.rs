//! Which file a specifier leads to. Those of other packages are not followed.

use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use crate::lang::typescript::config::Config;
use crate::lang::{Library, Name};
use crate::sync::Cache;

/// What a relative specifier starts with in a `using`, where it goes from the top of the project.
pub const FROM_TOP: &str = "<top>/";

/// In the order in which they are tried.
const EXTENSIONS: [&str; 9] = ["ts", "tsx", "d.ts", "js", "jsx", "mts", "mjs", "cts", "cjs"];

/// The extension of a script, and that of the file with its types.
const DECLARED_IN: [(&str, &str); 3] = [("js", "d.ts"), ("mjs", "d.mts"), ("cjs", "d.cts")];

pub fn is_relative(specifier: &Name) -> bool {
    let first = specifier.as_str().split('/').next();
    matches!(first, Some("." | "..")) || specifier.as_str().starts_with(FROM_TOP)
}

/// Whether it is relative, or an alias that no package could be named like.
pub fn is_own_module(specifier: &Name) -> bool {
    let text = specifier.as_str();
    is_relative(specifier) || text.starts_with("@/") || text.starts_with(['~', '#', '$'])
}

#[derive(Default)]
pub struct Modules {
    /// By a path as a specifier has it, joined to its folder.
    files: Cache<PathBuf, Option<PathBuf>>,
    /// By folder.
    packages: Cache<PathBuf, Option<PathBuf>>,
    /// By folder.
    configs: Cache<PathBuf, Arc<Config>>,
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

    pub fn config_of(&self, folder: &Path) -> Arc<Config> {
        self.configs
            .get(folder.to_owned(), || Arc::new(Config::of_folder(folder)))
    }

    /// The project's own file for which the configuration has this alias.
    fn aliased(&self, specifier: &Name, from: &Path) -> Option<PathBuf> {
        let folder = self.joined(&".".into(), from)?;
        let places = self.config_of(&folder).places_of(specifier.as_str());
        let file = places.iter().find_map(|it| self.file_at(&normalized(it)))?;
        let is_installed = file.components().any(|it| it.as_os_str() == "node_modules");
        (!is_installed).then_some(file)
    }

    /// A relative one need not exist: a rule may import from a file that is still to be written.
    pub fn imported(&self, specifier: &Name, from: &Path) -> Option<Arc<Library>> {
        let file = match self.joined(specifier, from) {
            Some(written) => self
                .file_at(&written)
                .unwrap_or_else(|| without_extension(&written)),
            None => self.aliased(specifier, from)?,
        };
        Some(library_of(&file))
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

/// A script and the file that declares its types are one module.
pub fn library_of(file: &Path) -> Arc<Library> {
    let is_script = |(script, _): &(&str, &str)| file.extension().is_some_and(|it| it == *script);
    let types = DECLARED_IN
        .iter()
        .copied()
        .find(is_script)
        .map(|(_, it)| file.with_extension(it));
    let root = types
        .filter(|it| it.is_file())
        .unwrap_or_else(|| file.to_owned());
    Arc::new(Library::package(root, None))
}

/// Both files of such a module, or none.
pub fn files_of(module: &Library) -> Vec<PathBuf> {
    let types = &module.root_file;
    let script = DECLARED_IN.iter().find_map(|(script, declarations)| {
        let stem = types
            .to_str()?
            .strip_suffix(declarations)?
            .strip_suffix('.')?;
        Some(with_added(stem.as_ref(), script)).filter(|it| it.is_file())
    });
    script.map_or_else(Vec::new, |script| vec![types.clone(), script])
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

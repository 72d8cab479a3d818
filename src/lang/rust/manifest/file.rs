//! Reads and caches `Cargo.toml` files, and keeps what is wrong with them.

use std::collections::BTreeSet;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::{fmt, fs, path};

use rustc_hash::FxHashMap;
use toml::{Table, Value};

use crate::sync::locked;

const FILE_NAME: &str = "Cargo.toml";

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ManifestError {
    pub path: PathBuf,
    pub message: String,
}

impl fmt::Display for ManifestError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}: {}", self.path.display(), self.message)
    }
}

pub struct Manifest {
    pub directory: PathBuf,
    table: Table,
}

impl Manifest {
    /// The value under these nested keys.
    pub fn get(&self, keys: &[&str]) -> Option<&Value> {
        let (first, rest) = keys.split_first()?;
        let outermost = self.table.get(*first)?;
        rest.iter().try_fold(outermost, |value, key| value.get(key))
    }

    pub fn string(&self, keys: &[&str]) -> Option<&str> {
        self.get(keys)?.as_str()
    }

    pub fn array(&self, keys: &[&str]) -> &[Value] {
        let array = self.get(keys).and_then(Value::as_array);
        array.map_or(&[], Vec::as_slice)
    }

    /// Where a path that the manifest writes leads.
    pub fn resolve(&self, written: impl AsRef<Path>) -> PathBuf {
        normalized(&self.directory.join(written))
    }
}

/// The manifests that were read, by directory.
#[derive(Default)]
pub struct Manifests {
    read: Mutex<FxHashMap<PathBuf, Option<Arc<Manifest>>>>,
    problems: Mutex<BTreeSet<ManifestError>>,
}

impl Manifests {
    pub fn in_directory(&self, directory: &Path) -> Option<Arc<Manifest>> {
        if let Some(known) = locked(&self.read).get(directory) {
            return known.clone();
        }

        let manifest = self.load(directory).map(Arc::new);
        locked(&self.read).insert(directory.to_owned(), manifest.clone());
        manifest
    }

    fn load(&self, directory: &Path) -> Option<Manifest> {
        let path = directory.join(FILE_NAME);
        if !path.is_file() {
            return None;
        }

        let table = read_table(&path).map_err(|message| self.report(directory, message));
        Some(Manifest {
            directory: directory.to_owned(),
            table: table.ok()?,
        })
    }

    pub fn report(&self, directory: &Path, message: String) {
        let path = directory.join(FILE_NAME);
        locked(&self.problems).insert(ManifestError { path, message });
    }

    pub fn has_problem(&self, directory: &Path) -> bool {
        let is_here = |problem: &ManifestError| problem.path.parent() == Some(directory);
        locked(&self.problems).iter().any(is_here)
    }

    pub fn problems(&self) -> Vec<ManifestError> {
        locked(&self.problems).iter().cloned().collect()
    }
}

pub fn read_table(path: &Path) -> Result<Table, String> {
    let text = fs::read_to_string(path).map_err(|error| error.to_string())?;

    text.parse().map_err(|error: toml::de::Error| {
        let offset = error.span().map_or(0, |span| span.start);
        let breaks = text.bytes().take(offset).filter(|&byte| byte == b'\n');
        format!("line {}: {}", breaks.count() + 1, error.message())
    })
}

/// The absolute path without `.` and `..`. As in cargo, links are not followed.
pub fn normalized(path: &Path) -> PathBuf {
    if is_plainly_normal(path) {
        return path.to_owned();
    }
    let absolute = path::absolute(Path::new(".").join(path)).unwrap_or_else(|_| path.to_owned());

    let mut normal = PathBuf::new();
    for component in absolute.components() {
        if component == Component::ParentDir {
            normal.pop();
        } else {
            normal.push(component);
        }
    }
    normal
}

/// Most paths are, and their bytes show that sooner than their components.
fn is_plainly_normal(path: &Path) -> bool {
    let bytes = path.as_os_str().as_encoded_bytes();
    let is_odd = |part: &[u8]| matches!(part, b"" | b"." | b"..");
    let parts = bytes
        .strip_prefix(b"/")
        .map(|it| it.split(|&byte| byte == b'/'));
    cfg!(unix) && parts.is_some_and(|mut parts| !parts.any(is_odd))
}

//! The directory that a diff applies from.

use std::path::{Component, Path, PathBuf};

/// `git apply` and `patch` refuse a path that leads out of the directory where they run.
pub enum DiffRoot {
    WorkingDirectory,
    /// The nearest directory above the working directory that holds every file.
    Above(PathBuf),
}

impl DiffRoot {
    /// `paths` are as messages show them.
    pub fn of(paths: &[&Path]) -> Self {
        let is_plain = |part| matches!(part, Component::Normal(_));
        let outside = paths.iter().filter(|path| !path.components().all(is_plain));
        let outside: Vec<_> = outside.flat_map(|path| path.canonicalize()).collect();
        if outside.is_empty() {
            return Self::WorkingDirectory;
        }

        let here = Path::new(".")
            .canonicalize()
            .unwrap_or_else(|_| PathBuf::from("/"));
        let holds_all = |above: &&Path| outside.iter().all(|path| path.starts_with(above));
        let root = here.ancestors().find(holds_all);
        root.map_or(Self::WorkingDirectory, |root| Self::Above(root.to_owned()))
    }

    /// What the diff calls the file that messages show as `path`.
    pub fn path_to(&self, path: &Path) -> PathBuf {
        if let Self::Above(root) = self
            && let Ok(real) = path.canonicalize()
            && let Ok(below_root) = real.strip_prefix(root)
        {
            return below_root.to_owned();
        }
        path.to_owned()
    }
}

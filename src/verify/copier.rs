//! Copies folders to the same absolute paths below another root, with all that they lead to.
//!
//! So a relative path that leaves a folder still arrives, and no link leads back to an original.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Component, Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use crate::diagnostic::Diagnostic;
use crate::lang::Project;
use crate::process::uninterrupted;

const SIZE_LIMIT: u64 = 8 << 30;
const ENTRY_LIMIT: usize = 500_000;

/// Where the copy of an absolute path is. Nothing leads above `root`.
pub fn place_in(root: &Path, path: &Path) -> PathBuf {
    let mut below = PathBuf::new();
    for component in path.components() {
        match component {
            Component::Normal(name) => below.push(name),
            Component::ParentDir => _ = below.pop(),
            Component::Prefix(_) | Component::RootDir | Component::CurDir => {}
        }
    }
    root.join(below)
}

pub fn too_large(path: &Path) -> String {
    let size = SIZE_LIMIT >> 30;
    format!(
        "{} is too large to copy: it has over {size} GiB or {ENTRY_LIMIT} files",
        path.display()
    )
}

pub struct Copier<'c> {
    root: &'c Path,
    projects: &'c [&'c dyn Project],
    pending: Vec<PathBuf>,
    /// The real paths that were copied with all below them.
    copied: BTreeSet<PathBuf>,
    /// The real paths that are too large.
    pub left_out: BTreeSet<PathBuf>,
}

impl<'c> Copier<'c> {
    pub fn new(root: &'c Path, projects: &'c [&'c dyn Project]) -> Self {
        Self {
            root,
            projects,
            pending: Vec::new(),
            copied: BTreeSet::new(),
            left_out: BTreeSet::new(),
        }
    }

    /// Passes over a path that does not exist.
    pub fn copy(&mut self, path: &Path) -> Result<(), Diagnostic> {
        self.pending.push(path.to_owned());
        while let Some(path) = self.pending.pop() {
            let Ok(real) = path.canonicalize() else {
                continue;
            };
            self.copy_tree(&real)?;
            if real != path {
                made(&path, || self.link(&path))?;
            }
        }
        Ok(())
    }

    fn copy_tree(&mut self, top: &Path) -> Result<(), Diagnostic> {
        let is_below_copied = top.ancestors().any(|it| self.copied.contains(it));
        if (is_below_copied && place_in(self.root, top).exists()) || self.left_out.contains(top) {
            return Ok(());
        }
        let Some(entries) = self.list(top) else {
            self.left_out.insert(top.to_owned());
            return Ok(());
        };

        self.copied.insert(top.to_owned());
        made(top, || create_parent(&place_in(self.root, top)))?;
        for entry in entries {
            made(entry.path(), || self.copy_entry(&entry))?;
        }
        Ok(())
    }

    /// Nothing if there is too much. A cache below `top` is only copied if it is asked for itself.
    fn list(&self, top: &Path) -> Option<Vec<DirEntry>> {
        let is_wanted = |entry: &DirEntry| {
            let path = entry.path();
            let is_passed_over = entry.depth() > 0
                && (path == self.root || self.copied.contains(path) || self.is_cache(entry));
            let is_borrowed = path.parent().is_some_and(is_git_objects);
            !is_passed_over && !is_borrowed
        };

        let mut entries = Vec::new();
        let mut size = 0;
        for entry in WalkDir::new(top)
            .into_iter()
            .filter_entry(is_wanted)
            .flatten()
        {
            size += entry.metadata().map_or(0, |metadata| metadata.len());
            entries.push(entry);
            if size > SIZE_LIMIT || entries.len() > ENTRY_LIMIT {
                return None;
            }
        }
        Some(entries)
    }

    fn is_cache(&self, entry: &DirEntry) -> bool {
        let path = entry.path();
        let is_tagged = entry.file_type().is_dir() && path.join("CACHEDIR.TAG").exists();
        is_tagged || self.projects.iter().any(|it| it.is_tied_to_its_place(path))
    }

    fn copy_entry(&mut self, entry: &DirEntry) -> io::Result<()> {
        let path = entry.path();
        let copy = place_in(self.root, path);
        let kind = entry.file_type();

        if kind.is_symlink() {
            self.pending.push(path.to_owned());
        } else if kind.is_dir() && is_git_objects(path) {
            fs::create_dir_all(copy.join("info"))?;
            fs::write(
                copy.join("info/alternates"),
                path.as_os_str().as_encoded_bytes(),
            )?;
        } else if kind.is_dir() {
            fs::create_dir_all(copy)?;
        } else if kind.is_file() && !leads_to_git_elsewhere(path) {
            copy_file(path, &copy)?;
            let named = self.projects.iter().flat_map(|it| it.paths_named_in(path));
            self.pending.extend(named);
        }
        Ok(())
    }

    /// Copies the symbolic links on the way to `path`, each to lead to the copy of its target.
    fn link(&self, path: &Path) -> io::Result<()> {
        for link in path.ancestors().filter(|it| it.is_symlink()) {
            let (Some(folder), Some(name)) = (link.parent(), link.file_name()) else {
                continue;
            };
            let copy = place_in(self.root, &folder.canonicalize()?.join(name));
            let mut target = link.canonicalize()?;
            // A device, such as `/dev/null`, has no copy.
            if target.is_file() || target.is_dir() {
                target = place_in(self.root, &target);
            }
            if !copy.is_symlink() {
                create_parent(&copy)?;
                symlink(&target, &copy)?;
            }
        }
        Ok(())
    }
}

fn made(path: &Path, make: impl FnOnce() -> io::Result<()>) -> Result<(), Diagnostic> {
    uninterrupted(make).map_err(|error| {
        Diagnostic::error(format!(
            "cannot copy {} for `--verify`: {error}",
            path.display()
        ))
        .help("the copy is made in the folder that TMPDIR names")
    })
}

pub fn create_parent(path: &Path) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)
}

/// With its time of change, by which build tools tell that their cache still holds.
fn copy_file(path: &Path, copy: &Path) -> io::Result<()> {
    match fs::copy(path, copy) {
        // The command could not read it either.
        Err(error)
            if matches!(
                error.kind(),
                ErrorKind::PermissionDenied | ErrorKind::NotFound
            ) =>
        {
            Ok(())
        }
        Err(error) => Err(error),
        Ok(_) => File::open(copy)?.set_modified(path.metadata()?.modified()?),
    }
}

/// Git can read a repository's history where it is, and never writes there.
fn is_git_objects(folder: &Path) -> bool {
    folder.ends_with(".git/objects")
}

/// Through the `.git` file of a linked worktree, git would write to the real repository.
fn leads_to_git_elsewhere(file: &Path) -> bool {
    let is_absolute = |text: String| {
        let target = text.strip_prefix("gitdir: ");
        target.is_some_and(|it| Path::new(it).is_absolute())
    };
    file.ends_with(".git") && fs::read_to_string(file).is_ok_and(is_absolute)
}

#[cfg(unix)]
use std::os::unix::fs::symlink;

#[cfg(windows)]
fn symlink(target: &Path, link: &Path) -> io::Result<()> {
    match target.is_dir() {
        true => std::os::windows::fs::symlink_dir(target, link),
        false => std::os::windows::fs::symlink_file(target, link),
    }
}

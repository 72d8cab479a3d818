//! Finds the source files under some paths.

use std::io;
use std::path::{Component, Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use super::dependencies;
use super::globs::Globs;
use super::ignored::{IgnoreRules, repository_of};
use super::paths::relative_path;
use super::source_file::SourceFile;
use crate::diagnostic::Diagnostic;
use crate::lang::Language;

/// Which files to take.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    /// The paths that the user named.
    pub named: Vec<PathBuf>,
    /// Paths from a list, where a file of another kind is no surprise.
    pub listed: Vec<PathBuf>,
    /// `!` before one excludes.
    pub globs: Vec<String>,
    pub hidden: bool,
    pub no_ignore: bool,
}

impl Selection {
    /// For files that no walk has found. One that is not saved yet is in the workspace of its folder.
    pub fn of_unsaved(files: &[SourceFile]) -> Self {
        let nearest = files
            .iter()
            .filter_map(|it| it.real.ancestors().find(|path| path.exists()));
        Self {
            listed: nearest.map(PathBuf::from).collect(),
            ..Self::default()
        }
    }

    /// For a run that takes only some of the files that were found. No folder then counts as whole,
    /// so the others are still looked at for their names.
    pub fn in_part(mut self) -> Self {
        self.listed.append(&mut self.named);
        self
    }
}

#[derive(Default)]
pub struct Found {
    /// In order of their names, each once.
    pub files: Vec<SourceFile>,
    /// What could not be looked at.
    pub problems: Vec<Diagnostic>,
}

pub fn find(selection: &Selection, language: &dyn Language) -> Result<Found, Diagnostic> {
    find_in_languages(selection, &[language])
}

pub fn find_in_languages(
    selection: &Selection,
    languages: &[&dyn Language],
) -> Result<Found, Diagnostic> {
    let globs = Globs::new(&selection.globs, &selection.named);
    let mut walker = Walker {
        selection,
        languages,
        globs: globs.map_err(|error| Diagnostic::error(error.to_string()))?,
        working_directory: Path::new(".").canonicalize().ok(),
        found: Found::default(),
    };
    for path in &selection.named {
        walker.named(path);
    }
    for path in &selection.listed {
        walker.listed(path);
    }

    let mut found = walker.found;
    if selection.named.len() + selection.listed.len() > 1 {
        found.files.sort_by(|a, b| a.real.cmp(&b.real));
        found.files.dedup_by(|a, b| a.real == b.real);
    }
    found
        .files
        .sort_unstable_by(|a, b| a.shown.as_os_str().cmp(b.shown.as_os_str()));
    Ok(found)
}

struct Walker<'w> {
    selection: &'w Selection,
    languages: &'w [&'w dyn Language],
    globs: Globs,
    working_directory: Option<PathBuf>,
    found: Found,
}

/// What a named or listed path turned out to be.
enum PathKind {
    SourceOrDirectory,
    Other,
}

impl Walker<'_> {
    fn named(&mut self, path: &Path) {
        match self.visit(path) {
            Ok(PathKind::SourceOrDirectory) => {}
            Ok(PathKind::Other) => self.pass_over(path),
            Err(error) => self.cannot_read(path, error),
        }
    }

    /// A list may hold files of any kind, but one that is missing may be a misread name.
    fn listed(&mut self, path: &Path) {
        match self.visit(path) {
            Ok(PathKind::Other) if self.is_source(path) => self.pass_over(path),
            Ok(_) => {}
            Err(error) if self.is_source(path) => self.cannot_read(path, error),
            Err(_) if path.is_symlink() => {}
            Err(error) => {
                let message = format!("{} is listed, but cannot be read: {error}", path.display());
                self.found.problems.push(Diagnostic::warning(message));
            }
        }
    }

    fn visit(&mut self, path: &Path) -> io::Result<PathKind> {
        let real = path.canonicalize()?;
        let metadata = real.metadata()?;
        let shown = self.shown_path(path, &real);

        if metadata.is_dir() {
            self.directory(&real, &shown);
        } else if metadata.is_file() && (self.is_source(path) || self.is_source(&real)) {
            self.add_single(SourceFile { real, shown }, path);
        } else {
            return Ok(PathKind::Other);
        }
        Ok(PathKind::SourceOrDirectory)
    }

    fn shown_path(&self, written: &Path, real: &Path) -> PathBuf {
        if let Some(here) = &self.working_directory
            && let Ok(below_here) = real.strip_prefix(here)
        {
            return below_here.to_owned();
        }
        let parts = written.components();
        parts.filter(|part| *part != Component::CurDir).collect()
    }

    fn directory(&mut self, root: &Path, shown: &Path) {
        let mut rules = (!self.selection.no_ignore).then(|| IgnoreRules::new(root));
        let mut entries = WalkDir::new(root).min_depth(1).into_iter();
        while let Some(entry) = entries.next() {
            let entry = match entry {
                Ok(entry) => entry,
                Err(error) => {
                    self.cannot_walk(root, shown, &error);
                    continue;
                }
            };
            let is_directory = entry.file_type().is_dir();
            let is_source = entry.file_type().is_file() && self.is_source(entry.path());
            if !is_directory && !is_source {
                continue;
            }

            let is_left_out = self.is_hidden(&entry)
                || self.is_dependency(&entry, root)
                || rules.as_mut().is_some_and(|rules| rules.ignores(&entry));
            if is_directory && is_left_out {
                entries.skip_current_dir();
            } else if is_source && !is_left_out {
                let below_root = entry.relative_path();
                let file = SourceFile {
                    real: entry.path().to_owned(),
                    shown: self.shown_path(&shown.join(below_root), entry.path()),
                };
                self.add(file, below_root);
            }
        }
    }

    fn language_of(&self, path: &Path) -> Option<&dyn Language> {
        let extension = path.extension()?.to_str()?;
        let mut languages = self.languages.iter().copied();
        languages.find(|it| it.extensions().contains(&extension))
    }

    fn is_source(&self, path: &Path) -> bool {
        self.language_of(path).is_some()
    }

    fn is_hidden(&self, entry: &DirEntry) -> bool {
        let name = entry.file_name();
        name == ".git" || (!self.selection.hidden && name.as_encoded_bytes().starts_with(b"."))
    }

    fn is_dependency(&self, entry: &DirEntry, root: &Path) -> bool {
        let path = entry.path();
        if self.selection.no_ignore {
            false
        } else if entry.file_type().is_dir() {
            dependencies::is_left_out(path, self.languages)
        } else {
            let language = self.language_of(path).filter(|_| self.languages.len() > 1);
            language.is_some_and(|language| dependencies::is_vendored(path, root, language))
        }
    }

    /// No directory was named for this file, so globs go by its name. If the working directory
    /// has nothing to do with it, they go by its path in its repository.
    fn add_single(&mut self, file: SourceFile, written: &Path) {
        let below_root = if file.shown.is_relative() {
            PathBuf::from(written.file_name().unwrap_or_default())
        } else {
            let root = repository_of(&file.real).unwrap_or(Path::new("/"));
            relative_path(root, &file.real)
        };
        self.add(file, &below_root);
    }

    fn add(&mut self, file: SourceFile, below_root: &Path) {
        if self
            .globs
            .admit(&file, below_root, self.working_directory.as_deref())
        {
            self.found.files.push(file);
        }
    }

    fn pass_over(&mut self, path: &Path) {
        let name = path.display();
        let extensions = self.languages.iter().flat_map(|it| it.extensions());
        let extensions: Vec<_> = extensions.copied().collect();
        let message = format!(
            "{name} is passed over: it is not a `.{}` file",
            extensions.join("` or `.")
        );
        self.found.problems.push(Diagnostic::warning(message));
    }

    fn cannot_read(&mut self, path: &Path, cause: impl std::fmt::Display) {
        self.found
            .problems
            .push(Diagnostic::cannot_read(path, cause));
    }

    fn cannot_walk(&mut self, root: &Path, shown: &Path, error: &walkdir::Error) {
        let below_root = error.path().and_then(|path| path.strip_prefix(root).ok());
        let path = shown.join(below_root.unwrap_or(Path::new("")));
        match error.io_error() {
            Some(cause) => self.cannot_read(&path, cause),
            None => self.cannot_read(&path, error),
        }
    }
}

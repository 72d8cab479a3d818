//! Finds the source files under some paths.

use std::ffi::{OsStr, OsString};
use std::fs::{self, FileType};
use std::io;
use std::path::{Component, Path, PathBuf};

use rayon::iter::{IntoParallelIterator, ParallelIterator};

use super::dependencies;
use super::globs::Globs;
use super::ignored::{IgnoreRules, repository_of};
use super::paths::relative_path;
use super::selection::Selection;
use super::source_file::SourceFile;
use crate::diagnostic::Diagnostic;
use crate::lang::{self, Language};

/// So many levels of folders are handed out among the workers.
const SHARED_LEVELS: usize = 2;

#[derive(Default)]
pub struct Found {
    /// In order of their names, each once.
    pub files: Vec<SourceFile>,
    /// What could not be looked at.
    pub problems: Vec<Diagnostic>,
}

/// Uses no other worker, since those may be waiting for it.
pub fn find(selection: &Selection, language: &dyn Language) -> Result<Found, Diagnostic> {
    find_with(selection, &[language], 0)
}

/// Uses all the workers.
pub fn find_in_languages(
    selection: &Selection,
    languages: &[&dyn Language],
) -> Result<Found, Diagnostic> {
    find_with(selection, languages, SHARED_LEVELS)
}

fn find_with(
    selection: &Selection,
    languages: &[&dyn Language],
    shared_levels: usize,
) -> Result<Found, Diagnostic> {
    let globs = Globs::new(&selection.globs, &selection.named);
    let here = Path::new(".").canonicalize().ok();
    let mut walker = Walker {
        selection,
        languages,
        globs: &globs.map_err(|error| Diagnostic::error(error.to_string()))?,
        working_directory: here.as_deref(),
        shared_levels,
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
    globs: &'w Globs,
    working_directory: Option<&'w Path>,
    shared_levels: usize,
    found: Found,
}

/// A directory that was named.
#[derive(Clone, Copy)]
struct Root<'r> {
    real: &'r Path,
    shown: &'r Path,
    /// The working directory is below it, so some of its files are shown from there.
    is_above_here: bool,
}

/// A directory that is still to be walked.
struct Folder {
    real: PathBuf,
    rules: Option<IgnoreRules>,
}

/// A link is not followed.
struct Entry {
    name: OsString,
    kind: FileType,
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
            let rules = (!self.selection.no_ignore).then(|| IgnoreRules::new(&real));
            let is_below = |here: &Path| here != real && here.starts_with(&real);
            let root = Root {
                real: &real,
                shown: &shown,
                is_above_here: self.working_directory.is_some_and(is_below),
            };
            self.folder(
                root,
                Folder {
                    real: real.clone(),
                    rules,
                },
            );
        } else if metadata.is_file() && (self.is_source(path) || self.is_source(&real)) {
            self.add_single(SourceFile { real, shown }, path);
        } else {
            return Ok(PathKind::Other);
        }
        Ok(PathKind::SourceOrDirectory)
    }

    fn shown_path(&self, written: &Path, real: &Path) -> PathBuf {
        if let Some(here) = self.working_directory
            && let Ok(below_here) = real.strip_prefix(here)
        {
            return below_here.to_owned();
        }
        let parts = written.components();
        parts.filter(|part| *part != Component::CurDir).collect()
    }

    fn folder(&mut self, root: Root, folder: Folder) {
        let left = self.walk(root, folder);
        if left.is_empty() {
            return;
        }

        let on_its_own = |folder| {
            let mut walker = Walker {
                shared_levels: self.shared_levels - 1,
                found: Found::default(),
                ..*self
            };
            walker.folder(root, folder);
            walker.found
        };
        for found in left.into_par_iter().map(on_its_own).collect::<Vec<_>>() {
            self.found.files.extend(found.files);
            self.found.problems.extend(found.problems);
        }
    }

    /// Gives the folders that are left for other workers.
    fn walk(&mut self, root: Root, Folder { real, mut rules }: Folder) -> Vec<Folder> {
        if self.shared_levels > 0 {
            let inner = self.enter(root, &real, &mut rules).into_iter();
            let with_rules = |real| Folder {
                real,
                rules: rules.clone(),
            };
            return inner.map(with_rules).collect();
        }

        let mut pending = vec![real];
        while let Some(folder) = pending.pop() {
            pending.extend(self.enter(root, &folder, &mut rules));
        }
        Vec::new()
    }

    /// Adds the files of a folder, and gives the folders in it that are to be walked.
    fn enter(
        &mut self,
        root: Root,
        folder: &Path,
        rules: &mut Option<IgnoreRules>,
    ) -> Vec<PathBuf> {
        let entries = self.entries_of(root, folder);
        // The listing tells what would take a system call for each name.
        let has = |name: &str| entries.iter().any(|it| it.name == name);
        if let Some(rules) = rules.as_mut().filter(|_| folder != root.real) {
            if dependencies::ENVIRONMENT_MARKS.into_iter().any(has) {
                return Vec::new();
            }
            if has(".git") {
                rules.enter_repository(folder);
            }
        }

        let mut inner = Vec::new();
        for Entry { name, kind } in &entries {
            let is_source = kind.is_file() && self.is_source(name.as_ref());
            if !(kind.is_dir() || is_source) || self.is_hidden(name) {
                continue;
            }
            let path = folder.join(name);
            if self.is_dependency(&path, *kind, root.real)
                || rules.as_mut().is_some_and(|it| it.ignores(&path, *kind))
            {
                continue;
            }
            match is_source {
                true => self.add_below(root, &path),
                false => inner.push(path),
            }
        }
        inner
    }

    fn entries_of(&mut self, root: Root, folder: &Path) -> Vec<Entry> {
        let mut entries = Vec::new();
        let listed = fs::read_dir(folder).and_then(|listing| {
            for entry in listing {
                let entry = entry?;
                let (name, kind) = (entry.file_name(), entry.file_type()?);
                entries.push(Entry { name, kind });
            }
            Ok(())
        });
        if let Err(error) = listed {
            let below_root = folder.strip_prefix(root.real).unwrap_or(folder);
            self.cannot_read(&root.shown.join(below_root), error);
        }
        entries
    }

    fn add_below(&mut self, root: Root, real: &Path) {
        let below_root = real.strip_prefix(root.real).unwrap_or(real);
        let mut shown = root.shown.join(below_root);
        if root.is_above_here {
            shown = self.shown_path(&shown, real);
        }
        let real = real.to_owned();
        self.add(SourceFile { real, shown }, below_root);
    }

    fn language_of(&self, path: &Path) -> Option<&dyn Language> {
        let extension = path.extension()?.to_str()?;
        let mut languages = self.languages.iter().copied();
        languages.find(|it| it.extensions().contains(&extension))
    }

    fn is_source(&self, path: &Path) -> bool {
        self.language_of(path).is_some()
    }

    fn is_hidden(&self, name: &OsStr) -> bool {
        name == ".git" || (!self.selection.hidden && name.as_encoded_bytes().starts_with(b"."))
    }

    fn is_dependency(&self, path: &Path, kind: FileType, root: &Path) -> bool {
        if self.selection.no_ignore {
            false
        } else if kind.is_dir() {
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
        if self.globs.admit(&file, below_root, self.working_directory) {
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
        let warning = Diagnostic::warning(message);
        match lang::of_file(path).map(|it| it.name()) {
            Some(_) if self.selection.takes_any_language => {}
            Some(other) => {
                let help = format!("for {other}, add `--lang {}`", other.to_lowercase());
                self.found.problems.push(warning.help(help));
            }
            None => self.found.problems.push(warning),
        }
    }

    fn cannot_read(&mut self, path: &Path, cause: impl std::fmt::Display) {
        self.found
            .problems
            .push(Diagnostic::cannot_read(path, cause));
    }
}

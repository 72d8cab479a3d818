//! Finds the source files under some paths.

use std::path::{Component, Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use walkdir::WalkDir;

use crate::diagnostic::Diagnostic;

#[derive(Clone, Debug, Default)]
pub struct Selection {
    /// `!` before one excludes.
    pub globs: Vec<String>,
    pub hidden: bool,
    pub no_ignore: bool,
}

#[derive(Clone, Debug)]
pub struct SourceFile {
    /// With no symbolic link in it, so that it is the file's identity and can be written through.
    pub real: PathBuf,
    /// As diffs and messages show it: relative to the working directory, if it is under it.
    pub shown: PathBuf,
    pub size: u64,
}

impl SourceFile {
    pub fn name(&self) -> String {
        self.shown.display().to_string()
    }
}

struct Globs {
    included: Gitignore,
    excluded: Gitignore,
}

impl Globs {
    fn new(globs: &[String]) -> Result<Self, ignore::Error> {
        let (mut included, mut excluded) = (GitignoreBuilder::new(""), GitignoreBuilder::new(""));
        for glob in globs {
            let (builder, glob) = glob
                .strip_prefix('!')
                .map_or((&mut included, glob.as_str()), |glob| (&mut excluded, glob));
            builder
                .allow_unclosed_class(false)
                .add_line(None, glob.trim_start_matches("./"))?;
        }
        Ok(Self {
            included: included.build()?,
            excluded: excluded.build()?,
        })
    }

    /// A glob may be meant from the working directory, or from the path that was named.
    fn admit(&self, spellings: [&Path; 2]) -> bool {
        let matches = |globs: &Gitignore| {
            spellings.iter().any(|path| {
                path.is_relative() && globs.matched_path_or_any_parents(path, false).is_ignore()
            })
        };
        (self.included.is_empty() || matches(&self.included))
            && (self.excluded.is_empty() || !matches(&self.excluded))
    }
}

struct Walker<'w> {
    selection: &'w Selection,
    extension: &'w str,
    globs: Globs,
    files: Vec<SourceFile>,
    problems: Vec<Diagnostic>,
}

/// The files in order of their names, each once, and what could not be looked at.
/// `listed` are paths from a list, where a file of another kind is no surprise.
pub fn find(
    named: &[PathBuf],
    listed: &[PathBuf],
    extension: &str,
    selection: &Selection,
) -> Result<(Vec<SourceFile>, Vec<Diagnostic>), Diagnostic> {
    let globs =
        Globs::new(&selection.globs).map_err(|error| Diagnostic::error(error.to_string()))?;
    let mut walker = Walker {
        selection,
        extension,
        globs,
        files: Vec::new(),
        problems: Vec::new(),
    };
    let here = Path::new(".").canonicalize().ok();
    for (root, is_named) in named
        .iter()
        .map(|root| (root, true))
        .chain(listed.iter().map(|root| (root, false)))
    {
        match root
            .canonicalize()
            .and_then(|path| Ok((path.metadata()?, path)))
        {
            Ok((metadata, path)) => {
                let below_here = here.as_ref().and_then(|here| path.strip_prefix(here).ok());
                let shown = below_here.map_or_else(
                    || {
                        root.components()
                            .filter(|part| *part != Component::CurDir)
                            .collect()
                    },
                    Path::to_owned,
                );
                if metadata.is_dir() {
                    walker.directory(&path, &shown);
                } else if metadata.is_file() && (walker.is_source(root) || walker.is_source(&path))
                {
                    let name = PathBuf::from(root.file_name().unwrap_or_default());
                    walker.add(
                        SourceFile {
                            real: path,
                            shown,
                            size: metadata.len(),
                        },
                        &name,
                    );
                } else if is_named {
                    walker.problems.push(Diagnostic::warning(format!(
                        "{} is passed over: it is not a `.{extension}` file",
                        root.display()
                    )));
                }
            }
            Err(_) if !is_named && !walker.is_source(root) => {}
            Err(error) => walker.problems.push(Diagnostic::error(format!(
                "cannot read {}: {error}",
                root.display()
            ))),
        }
    }
    let mut files = walker.files;
    if named.len() + listed.len() > 1 {
        files.sort_by(|a, b| a.real.cmp(&b.real));
        files.dedup_by(|a, b| a.real == b.real);
    }
    files.sort_unstable_by(|a, b| a.shown.as_os_str().cmp(b.shown.as_os_str()));
    Ok((files, walker.problems))
}

impl Walker<'_> {
    fn is_source(&self, path: &Path) -> bool {
        path.extension()
            .is_some_and(|extension| extension == self.extension)
    }

    fn add(&mut self, file: SourceFile, below_root: &Path) {
        if self.globs.admit([&file.shown, below_root]) {
            self.files.push(file);
        }
    }

    fn directory(&mut self, root: &Path, shown: &Path) {
        let Selection {
            hidden, no_ignore, ..
        } = *self.selection;
        // Outside a repository `.gitignore` still counts. Inside one, the files above it do not.
        let in_repository = root
            .ancestors()
            .any(|directory| directory.join(".git").exists());
        let mut rules = ignore::WalkBuilder::new(root)
            .standard_filters(!no_ignore)
            .hidden(false)
            .require_git(in_repository)
            .build_matchers();
        let mut entries = WalkDir::new(root).min_depth(1).into_iter();
        while let Some(entry) = entries.next() {
            let entry = match entry {
                Ok(entry) => entry,
                Err(error) => {
                    let below_root = error
                        .path()
                        .and_then(|path| path.strip_prefix(root).ok())
                        .unwrap_or(Path::new(""));
                    let cause = error
                        .io_error()
                        .map_or_else(|| error.to_string(), ToString::to_string);
                    self.problems.push(Diagnostic::error(format!(
                        "cannot read {}: {cause}",
                        shown.join(below_root).display()
                    )));
                    continue;
                }
            };
            let (is_directory, below_root) = (entry.file_type().is_dir(), entry.relative_path());
            let is_source = entry.file_type().is_file() && self.is_source(below_root);
            if !is_directory && !is_source {
                continue;
            }
            let is_hidden = entry.file_name() == ".git"
                || (!hidden && entry.file_name().as_encoded_bytes().starts_with(b"."));
            let is_build_output = || {
                is_directory
                    && entry.file_name() == "target"
                    && entry.path().join("CACHEDIR.TAG").exists()
            };
            let is_left_out = is_hidden
                || (!no_ignore
                    && (is_build_output()
                        || rules[0].matched(below_root, is_directory).is_ignore()));
            if is_directory && is_left_out {
                entries.skip_current_dir();
            } else if !is_directory && !is_left_out {
                let size = entry.metadata().map_or(0, |metadata| metadata.len());
                self.add(
                    SourceFile {
                        real: entry.path().to_owned(),
                        shown: shown.join(below_root),
                        size,
                    },
                    below_root,
                );
            }
        }
    }
}

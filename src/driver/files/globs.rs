//! `--glob`: which of the files that were found are taken.

use std::path::{Component, Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};

use super::paths::relative_path;
use super::source_file::SourceFile;

#[derive(Default)]
pub struct Globs {
    included: Vec<Glob>,
    excluded: Vec<Glob>,
}

impl Globs {
    /// `named` are the paths that the user named.
    pub fn new(globs: &[String], named: &[PathBuf]) -> Result<Self, ignore::Error> {
        let mut included = Vec::new();
        let mut excluded = Vec::new();
        for glob in globs {
            match glob.strip_prefix('!') {
                Some(glob) => excluded.push(Glob::new(glob, named)?),
                None => included.push(Glob::new(glob, named)?),
            }
        }
        included.retain(|glob| !glob.pattern.is_empty());
        Ok(Self { included, excluded })
    }

    /// Adds one that is only meant from a folder, for `admit_below`.
    pub fn add_from_folder(&mut self, glob: &str) -> Result<(), ignore::Error> {
        let (list, glob) = match glob.strip_prefix('!') {
            Some(glob) => (&mut self.excluded, glob),
            None => (&mut self.included, glob),
        };
        // In the syntax of `.gitignore`, a `/` is what anchors it.
        let anchored = glob.strip_prefix('.').filter(|rest| rest.starts_with('/'));
        let pattern = compile(anchored.unwrap_or(glob))?;
        list.push(Glob {
            pattern,
            path: None,
        });
        Ok(())
    }

    pub fn admit_below(&self, below_folder: &Path) -> bool {
        self.admit_if(|glob| covers(&glob.pattern, below_folder))
    }

    /// `below_root` is the file's path from the directory that it was found under.
    pub fn admit(&self, file: &SourceFile, below_root: &Path, here: Option<&Path>) -> bool {
        self.admit_if(|glob| glob.matches(file, below_root, here))
    }

    fn admit_if(&self, matches: impl Fn(&Glob) -> bool) -> bool {
        let is_included = self.included.is_empty() || self.included.iter().any(&matches);
        is_included && !self.excluded.iter().any(matches)
    }
}

struct Glob {
    pattern: Gitignore,
    path: Option<PathGlob>,
}

impl Glob {
    fn new(glob: &str, named: &[PathBuf]) -> Result<Self, ignore::Error> {
        Ok(Self {
            pattern: compile(glob.trim_start_matches("./"))?,
            path: PathGlob::new(Path::new(glob), named)?,
        })
    }

    /// A glob may be meant from the working directory, `here`, or from the path that was named.
    fn matches(&self, file: &SourceFile, below_root: &Path, here: Option<&Path>) -> bool {
        let matches_from_here = if file.shown.is_relative() {
            covers(&self.pattern, &file.shown)
        } else {
            // The directories above a project are not its own: `!build` is not about `/build/app`.
            let path = here.map(|here| relative_path(here, &file.real));
            path.is_some_and(|path| self.pattern.matched(path, false).is_ignore())
        };
        matches_from_here
            || covers(&self.pattern, below_root)
            || self
                .path
                .as_ref()
                .is_some_and(|path| path.matches(&file.real))
    }
}

/// A glob that starts with an absolute path, or with `..`.
struct PathGlob {
    /// As much of it as exists, with symbolic links resolved.
    start: PathBuf,
    rest: Option<Gitignore>,
}

impl PathGlob {
    fn new(glob: &Path, named: &[PathBuf]) -> Result<Option<Self>, ignore::Error> {
        let is_path = if glob.has_root() {
            is_meant_as_absolute(glob, named)
        } else {
            glob.starts_with("..")
        };
        let existing = glob.ancestors().find(|start| is_path && start.exists());
        let Some(written) = existing else {
            return Ok(None);
        };
        let (Ok(start), Ok(rest)) = (written.canonicalize(), glob.strip_prefix(written)) else {
            return Ok(None);
        };

        let rest = if rest.as_os_str().is_empty() {
            None
        } else {
            Some(compile(&format!("/{}", rest.display()))?)
        };
        Ok(Some(Self { start, rest }))
    }

    fn matches(&self, real: &Path) -> bool {
        let Ok(below_start) = real.strip_prefix(&self.start) else {
            return false;
        };
        self.rest
            .as_ref()
            .is_none_or(|rest| covers(rest, below_start))
    }
}

/// `/src/gen` is also how `.gitignore` anchors a glob. It is an absolute path only if more of it
/// exists that way than under the working directory or a named one.
fn is_meant_as_absolute(glob: &Path, named: &[PathBuf]) -> bool {
    let existing_parts = |start: &Path| {
        let mut path = start.to_owned();
        let parts = glob.components().filter(|part| *part != Component::RootDir);
        let existing = parts.take_while(|part| {
            path.push(part);
            path.exists()
        });
        existing.count()
    };

    let from_root = existing_parts(Path::new("/"));
    let mut anchors = named.iter().map(PathBuf::as_path).chain([Path::new(".")]);
    anchors.all(|anchor| existing_parts(anchor) < from_root)
}

fn compile(glob: &str) -> Result<Gitignore, ignore::Error> {
    let mut builder = GitignoreBuilder::new("");
    builder.allow_unclosed_class(false);
    builder.add_line(None, glob)?;
    builder.build()
}

/// Whether `pattern` matches a file, or a directory on the way to it.
fn covers(pattern: &Gitignore, file: &Path) -> bool {
    file.is_relative() && pattern.matched_path_or_any_parents(file, false).is_ignore()
}

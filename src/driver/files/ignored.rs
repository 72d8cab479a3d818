//! What `.gitignore`, `.ignore` and git's settings leave out of a walk.

use std::env;
use std::fs::FileType;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use ignore::{IncrementalIgnore, WalkBuilder};

use super::paths::path_from_bytes;

/// Follows one depth-first walk, since each repository on the way has rules of its own.
#[derive(Clone)]
pub struct IgnoreRules {
    /// For the root of the walk, and for each repository below it that the walk is in.
    matchers: Vec<IncrementalIgnore>,
}

impl IgnoreRules {
    pub fn new(root: &Path) -> Self {
        Self {
            matchers: Vec::from_iter(matcher(root)),
        }
    }

    pub fn enter_repository(&mut self, directory: &Path) {
        self.matchers.extend(matcher(directory));
    }

    /// The walk never comes back to a repository that it has left.
    pub fn ignores(&mut self, path: &Path, kind: FileType) -> bool {
        let (innermost, below_root) = loop {
            let Some(innermost) = self.matchers.last_mut() else {
                return false;
            };
            match path.strip_prefix(innermost.root()) {
                Ok(below_root) => break (innermost, below_root),
                Err(_) => self.matchers.pop(),
            };
        };

        innermost.matched(below_root, kind.is_dir()).is_ignore()
    }
}

pub fn repository_of(path: &Path) -> Option<&Path> {
    path.ancestors().find(|above| above.join(".git").exists())
}

fn matcher(root: &Path) -> Option<IncrementalIgnore> {
    let mut builder = WalkBuilder::new(root);
    builder.hidden(false);

    if let Some(repository) = repository_of(root) {
        // The builder alone misses the repository's settings, and anchors at the wrong place.
        builder.git_global(false).current_dir(repository);
        if let Some(file) = excludes_file(repository) {
            // Like git, pass over a file that is not there.
            builder.add_ignore(repository.join(file));
        }
    } else {
        // Outside a repository `.gitignore` still counts.
        builder.require_git(false).git_exclude(false);
    }
    builder.build_matchers().pop()
}

/// `core.excludesFile`. Git is asked, since its settings may include other files on conditions.
fn excludes_file(repository: &Path) -> Option<PathBuf> {
    const NOT_SET: i32 = 1;
    let answer = Command::new("git")
        .arg("-C")
        .arg(repository)
        .args(["config", "--null", "--path", "--get", "core.excludesFile"])
        // In a hook these name the hook's repository, which need not be this one.
        .env_remove("GIT_DIR")
        .env_remove("GIT_WORK_TREE")
        .stdin(Stdio::null())
        .output();

    match answer {
        Ok(answer) if answer.status.success() => {
            let name = answer.stdout.strip_suffix(b"\0")?;
            (!name.is_empty()).then(|| path_from_bytes(name))
        }
        Ok(answer) if answer.status.code() == Some(NOT_SET) => default_excludes_file(),
        _ => ignore::gitignore::gitconfig_excludes_path(),
    }
}

fn default_excludes_file() -> Option<PathBuf> {
    let settings = match env::var_os("XDG_CONFIG_HOME") {
        Some(directory) if !directory.is_empty() => PathBuf::from(directory),
        _ => env::home_dir()?.join(".config"),
    };
    Some(settings.join("git/ignore"))
}

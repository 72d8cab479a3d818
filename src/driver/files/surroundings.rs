//! The files that a run does not rewrite, but whose names may depend on those that it does.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::selection::Selection;
use super::source_file::SourceFile;
use super::walk::find;
use crate::lang::Project;
use crate::program::{Program, QuotedItem};

/// The real paths of `files`, and of the other source files of the workspaces that they are in.
pub fn files_round(
    selection: &Selection,
    files: &[SourceFile],
    project: &dyn Project,
    program: &Program,
) -> Vec<PathBuf> {
    let real = |paths: &[PathBuf]| -> Vec<_> {
        paths
            .iter()
            .filter_map(|it| it.canonicalize().ok())
            .collect()
    };
    let named = real(&selection.named);
    // A renaming breaks a file that it misses, even a hidden one.
    let hidden = selection.hidden || program.items().iter().any(QuotedItem::renames);
    let takes_all = selection.globs.is_empty() && hidden == selection.hidden;
    let is_walked = |folder: &Path| takes_all && named.iter().any(|it| folder.starts_with(it));

    let mut folders = BTreeSet::new();
    for path in named.iter().chain(&real(&selection.listed)) {
        let alone = path.is_dir().then(|| path.clone());
        folders.extend(project.workspace_of(path).or(alone));
    }
    folders.retain(|folder| !is_walked(folder));

    let others = Selection {
        named: folders.into_iter().collect(),
        hidden,
        no_ignore: selection.no_ignore,
        ..Selection::default()
    };
    let others = find(&others, program.language).unwrap_or_default().files;

    let mut paths: Vec<_> = files
        .iter()
        .chain(&others)
        .map(|it| it.real.clone())
        .collect();
    if !others.is_empty() {
        paths.sort_unstable();
        paths.dedup();
    }
    paths
}

/// A real path as messages show it.
pub fn shown_path(real: &Path) -> &Path {
    let here = Path::new(".").canonicalize().ok();
    here.and_then(|here| real.strip_prefix(here).ok())
        .unwrap_or(real)
}

//! A strategy file that a release accepted stays accepted, and its examples keep passing.

use std::path::PathBuf;

use walkdir::WalkDir;

use crate::support::{Sandbox, project_path};

fn strategy_files(folder: &str) -> Vec<PathBuf> {
    let entries = WalkDir::new(project_path(folder)).sort_by_file_name();
    let mut paths: Vec<_> = entries
        .into_iter()
        .map(|entry| entry.unwrap().into_path())
        .collect();
    paths.retain(|path| path.is_file());
    paths
}

#[test]
fn format_1() {
    let files = strategy_files("fixtures/released/format-1");
    let names: Vec<_> = files.iter().map(|path| path.to_str().unwrap()).collect();
    assert_eq!(names.len(), 22);

    let sandbox = Sandbox::new();
    sandbox.run(&[&["check"], &names[..]].concat()).exits(0);
    sandbox
        .run(&[&["test"], &names[..]].concat())
        .exits(0)
        .prints("225 examples: 225 passed, 0 failed\n");
}

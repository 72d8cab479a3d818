//! Reads small workspaces from disk.

use std::fs;

use tempfile::TempDir;

use super::{Edition, Packages, Target};
use crate::lang::Version;

fn tree(files: &[(&str, &str)]) -> TempDir {
    let root = TempDir::new().unwrap();
    for (path, text) in files {
        let path = root.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    root
}

const WORKSPACE: &str = "
    [workspace]
    members = ['crates/*']
    exclude = ['crates/apart']
    package = { edition = '2021', rust-version = '1.70' }
    dependencies.util = { path = 'util', package = 'my-util' }";

const APP: &str = "
    package = { name = 'app', edition.workspace = true, rust-version.workspace = true }
    dependencies = { util.workspace = true, serde-json = '1' }
    target.'cfg(unix)'.dev-dependencies.apart.path = '../apart'";

fn workspace() -> TempDir {
    tree(&[
        ("Cargo.toml", WORKSPACE),
        ("crates/app/Cargo.toml", APP),
        (
            "crates/apart/Cargo.toml",
            "package.name = 'apart'\nlib.name = 'far'",
        ),
        ("crates/other/Cargo.toml", "package.name = 'other'"),
        ("util/Cargo.toml", "package.name = 'my-util'"),
    ])
}

#[test]
fn a_member_inherits_from_its_workspace() {
    let root = workspace();
    let file = root.path().join("util/../crates/app/src/new.rs");
    let app = Packages::default().package_of(&file).unwrap();

    assert_eq!(app.edition, Edition::E2021);
    assert_eq!(app.rust_version, Version::parse("1.70.0"));
    assert_eq!(app.workspace_root, root.path());

    let dependencies = app.dependencies.iter();
    let names: Vec<_> = dependencies
        .map(|it| format!("{}={}", it.name, it.library))
        .collect();
    assert_eq!(
        names,
        ["far=apart", "serde_json=serde_json", "util=my_util"]
    );
    assert_eq!(
        app.dependencies[2].directory,
        Some(root.path().join("util"))
    );
}

#[test]
fn members_are_listed_or_depended_on_and_not_excluded() {
    let root = workspace();
    let packages = Packages::default();
    let members_beside = |directory| {
        let package = packages.package_in(&root.path().join(directory)).unwrap();
        let members = packages.workspace_members(&package);
        members.iter().map(|it| it.name.clone()).collect::<Vec<_>>()
    };

    assert_eq!(members_beside("crates/other"), ["app", "other", "my-util"]);
    assert_eq!(members_beside("crates/apart"), ["apart"]);
    assert_eq!(packages.problems(), []);
}

#[test]
fn targets_are_declared_or_discovered() {
    let manifest = "
        package = { name = 'a-b', edition = '2018', autobenches = false }
        bin = [{ name = 'tool', path = 'src/bin/x.rs' }]
        test = [{ name = 'it', edition = '2024' }]";
    let sources = "src/lib.rs src/main.rs src/bin/x.rs tests/it/main.rs tests/common/mod.rs \
        examples/e-1.rs benches/b.rs build.rs";
    let mut files: Vec<_> = sources.split(' ').map(|path| (path, "")).collect();
    files.push(("Cargo.toml", manifest));
    let root = tree(&files);

    let package = Packages::default().package_in(root.path()).unwrap();
    let show = |target: &Target| {
        let file = target.root_file.strip_prefix(root.path()).unwrap();
        format!("{} {} {:?}", target.name, file.display(), target.edition)
    };
    let targets = package.library.iter().chain(&package.other_targets);
    let expected = [
        "a_b src/lib.rs E2018",
        "tool src/bin/x.rs E2018",
        "a_b src/main.rs E2018",
        "it tests/it/main.rs E2024",
        "e_1 examples/e-1.rs E2018",
        "build_script_build build.rs E2018",
    ];
    assert_eq!(targets.map(show).collect::<Vec<_>>(), expected);
}

#[test]
fn a_malformed_manifest_is_reported_and_hides_the_one_above() {
    let root = tree(&[
        ("Cargo.toml", "package.name = 'outer'"),
        ("inner/Cargo.toml", "[package]\nname = "),
    ]);
    let packages = Packages::default();
    assert!(
        packages
            .package_of(&root.path().join("inner/a.rs"))
            .is_none()
    );

    let problems = packages.problems();
    assert_eq!(problems.len(), 1);
    assert_eq!(problems[0].path, root.path().join("inner/Cargo.toml"));
    assert!(problems[0].message.starts_with("line 2: "));
}

//! What cargo reads and writes apart from a workspace's own files.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{env, fs};

use toml::Value;

use super::manifest::{normalized, read_table};
use crate::lang::BuildFiles;

/// In the order in which cargo looks for them in a `.cargo` folder.
const CONFIG_FILES: [&str; 2] = ["config", "config.toml"];

/// What rustup, clippy and rustfmt look for in the folders above.
const TOOL_FILES: [&str; 6] = [
    "rust-toolchain",
    "rust-toolchain.toml",
    "clippy.toml",
    ".clippy.toml",
    "rustfmt.toml",
    ".rustfmt.toml",
];

/// The keys whose values are paths, in manifests and in cargo's configuration.
const PATH_KEYS: [&str; 5] = ["path", "paths", "directory", "members", "workspace"];

/// How the variables start in which cargo gives a crate paths within the project.
const PATH_VARIABLES: [&str; 3] = ["CARGO_MANIFEST_", "CARGO_TARGET_TMPDIR", "CARGO_BIN_EXE_"];

pub fn build_files(folder: &Path) -> BuildFiles {
    let home = env::var_os("CARGO_HOME").map(PathBuf::from);
    let home = home.or_else(|| Some(env::home_dir()?.join(".cargo")));

    // The user's own configuration is read wherever cargo runs, and would count twice.
    let config_folders = folder.ancestors().map(|above| above.join(".cargo"));
    let config_folders = config_folders.filter(|it| Some(it) != home.as_ref());
    let mut paths: Vec<_> = config_folders.flat_map(|it| config_files(&it)).collect();
    let configs: Vec<_> = paths
        .iter()
        .cloned()
        .chain(home.iter().flat_map(|it| config_files(it)))
        .collect();
    paths.extend(
        folder
            .ancestors()
            .flat_map(|above| TOOL_FILES.map(|name| above.join(name))),
    );

    let target = from_environment("CARGO_TARGET_DIR")
        .or_else(|| from_environment("CARGO_BUILD_TARGET_DIR"))
        .or_else(|| configured(&configs, "target-dir"));
    let build =
        from_environment("CARGO_BUILD_BUILD_DIR").or_else(|| configured(&configs, "build-dir"));
    paths.push(target.clone().unwrap_or(folder.join("target")));
    paths.extend(build.clone());

    let mut redirected = BTreeMap::new();
    redirected.extend(target.map(|path| ("CARGO_TARGET_DIR", path)));
    redirected.extend(build.map(|path| ("CARGO_BUILD_BUILD_DIR", without_templates(&path))));
    BuildFiles { paths, redirected }
}

fn config_files(folder: &Path) -> [PathBuf; 2] {
    CONFIG_FILES.map(|name| folder.join(name))
}

fn from_environment(name: &str) -> Option<PathBuf> {
    let value = env::var_os(name).filter(|value| !value.is_empty())?;
    Some(normalized(Path::new(&value)))
}

/// A path under `[build]`, from the first of `configs` that has it.
fn configured(configs: &[PathBuf], key: &str) -> Option<PathBuf> {
    configs.iter().find_map(|config| {
        let table = read_table(config).ok()?;
        let written = table.get("build")?.get(key)?.as_str()?;
        Some(normalized(&config.parent()?.parent()?.join(written)))
    })
}

/// Cargo would fill in `{workspace-root}` and the like, with paths that mean nothing there.
fn without_templates(path: &Path) -> PathBuf {
    path.to_string_lossy().replace(['{', '}'], "").into()
}

/// The relative paths in a manifest or a configuration: path dependencies, patches, vendored
/// sources and targets. An absolute one leads to the same place from anywhere.
pub fn paths_named_in(file: &Path) -> Vec<PathBuf> {
    let is_config = |name| file.ends_with(Path::new(".cargo").join(name));
    let base = if file.ends_with("Cargo.toml") {
        file.parent()
    } else if CONFIG_FILES.into_iter().any(is_config) {
        file.parent().and_then(Path::parent)
    } else {
        None
    };
    let Some((base, Ok(table))) = base.map(|base| (base, read_table(file))) else {
        return Vec::new();
    };

    let mut written = Vec::new();
    let table = Value::Table(table);
    collect_paths("", &table, &mut written);
    let relative = written.into_iter().filter(|it| Path::new(it).is_relative());
    relative.map(|it| normalized(&base.join(it))).collect()
}

fn collect_paths<'v>(key: &str, value: &'v Value, paths: &mut Vec<&'v str>) {
    match value {
        Value::String(path) if PATH_KEYS.contains(&key) => paths.push(path),
        Value::Array(values) => values.iter().for_each(|it| collect_paths(key, it, paths)),
        Value::Table(table) => table
            .iter()
            .for_each(|(key, it)| collect_paths(key, it, paths)),
        _ => {}
    }
}

/// Whether a file or folder in a build cache only holds for the place where it was made.
pub fn is_tied_to_its_place(path: &Path) -> bool {
    let is_profile = |folder: &Path| folder.join(".fingerprint").is_dir();
    if path.ends_with("incremental") {
        return path.parent().is_some_and(is_profile);
    }
    has_path_built_in(path) && path.ancestors().any(is_profile)
}

/// Cargo takes such an artifact for fresh in a copy too, where it would use the real files. The
/// dependency file beside it lists what it has read with `env!`.
fn has_path_built_in(artifact: &Path) -> bool {
    let stem = artifact.file_stem().and_then(|stem| stem.to_str());
    let Some(stem) = stem.filter(|stem| stem.contains('-')) else {
        return false;
    };
    let lists_a_path = |stem: &str| {
        let listed = fs::read_to_string(artifact.with_file_name(format!("{stem}.d")));
        let listed = listed.unwrap_or_default();
        let mut variables = listed
            .lines()
            .filter_map(|it| it.strip_prefix("# env-dep:"));
        variables.any(|it| PATH_VARIABLES.iter().any(|name| it.starts_with(name)))
    };
    lists_a_path(stem) || stem.strip_prefix("lib").is_some_and(lists_a_path)
}

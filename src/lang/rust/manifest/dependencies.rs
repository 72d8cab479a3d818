//! The dependencies that a manifest lists.

use toml::Value;

use super::file::{Manifest, Manifests};
use super::package::{Dependency, crate_name};

const SECTIONS: [&str; 5] = [
    "dependencies",
    "dev-dependencies",
    "dev_dependencies",
    "build-dependencies",
    "build_dependencies",
];

/// `workspace` is the manifest at the root of the package's workspace.
pub fn dependencies(
    manifest: &Manifest,
    workspace: &Manifest,
    manifests: &Manifests,
) -> Vec<Dependency> {
    let mut found = Vec::new();
    for (key, entry) in sections(manifest).filter_map(Value::as_table).flatten() {
        if !is_inherited(entry) {
            found.push(dependency(key, entry, manifest, manifests));
        } else if let Some(entry) = workspace.get(&["workspace", "dependencies", key]) {
            found.push(dependency(key, entry, workspace, manifests));
        } else {
            let message = format!("the workspace has no dependency `{key}` to inherit");
            manifests.report(&manifest.directory, message);
        }
    }

    found.sort();
    found.dedup();
    found
}

/// Whether a value says `workspace = true`.
pub fn is_inherited(value: &Value) -> bool {
    value.get("workspace").and_then(Value::as_bool) == Some(true)
}

fn sections(manifest: &Manifest) -> impl Iterator<Item = &Value> {
    let common = SECTIONS.iter().filter_map(|name| manifest.get(&[name]));

    let platforms = manifest.get(&["target"]).and_then(Value::as_table);
    let per_platform = platforms
        .into_iter()
        .flat_map(|platforms| platforms.values())
        .flat_map(|platform| SECTIONS.iter().filter_map(|name| platform.get(name)));
    common.chain(per_platform)
}

fn dependency(key: &str, entry: &Value, owner: &Manifest, manifests: &Manifests) -> Dependency {
    let real_name = entry.get("package").and_then(Value::as_str);
    let path = entry.get("path").and_then(Value::as_str);
    let directory = path.map(|path| owner.resolve(path));

    // Unless it is renamed, a dependency goes by the name of its library, not of its package.
    let its_manifest = match (&directory, real_name) {
        (Some(directory), None) => manifests.in_directory(directory),
        _ => None,
    };
    let library_name = its_manifest
        .as_ref()
        .and_then(|its| its.string(&["lib", "name"]));

    Dependency {
        name: crate_name(library_name.unwrap_or(key)),
        library: crate_name(real_name.unwrap_or(key)),
        directory,
    }
}

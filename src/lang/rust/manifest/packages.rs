//! Finds the package of a file, and the members of a workspace.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use toml::Value;

use super::dependencies::{dependencies, is_inherited};
use super::file::{Manifest, ManifestError, Manifests, normalized};
use super::lints::lint_levels;
use super::package::{Edition, Package};
use super::targets::TargetFinder;
use crate::file::ByPath;
use crate::lang::Version;
use crate::sync::locked;

/// The packages that one run meets. Each is read when it is first asked for.
#[derive(Default)]
pub struct Packages {
    manifests: Manifests,
    by_directory: Mutex<ByPath<Option<Arc<Package>>>>,
}

impl Packages {
    /// The nearest package above a file, which need not exist. Nothing if its manifest is broken.
    pub fn package_of(&self, file: &Path) -> Option<Arc<Package>> {
        for directory in normalized(file).ancestors().skip(1) {
            let package = self.package_in(directory);
            if package.is_some() || self.manifests.has_problem(directory) {
                return package;
            }
        }
        None
    }

    pub fn package_in(&self, directory: &Path) -> Option<Arc<Package>> {
        let directory = normalized(directory);
        if let Some(known) = locked(&self.by_directory).get(directory.as_os_str()) {
            return known.clone();
        }

        let package = self.read(&directory).map(Arc::new);
        let mut by_directory = locked(&self.by_directory);
        by_directory
            .entry(directory.into())
            .or_insert(package)
            .clone()
    }

    /// In the order of their directories. The package itself is always one.
    pub fn workspace_members(&self, package: &Package) -> Vec<Arc<Package>> {
        let root = self.manifests.in_directory(&package.workspace_root);
        let Some(root) = root.filter(|root| is_workspace(root)) else {
            return self.package_in(&package.directory).into_iter().collect();
        };

        let mut pending = self.listed_members(&root);
        pending.extend([root.directory.clone(), package.directory.clone()]);

        let mut members = BTreeMap::new();
        while let Some(directory) = pending.pop() {
            if members.contains_key(&directory) {
                continue;
            }
            let member = self.package_in(&directory);
            if let Some(member) = member.filter(|member| member.workspace_root == root.directory) {
                let dependencies = member.dependencies.iter();
                pending.extend(dependencies.filter_map(|dependency| dependency.directory.clone()));
                members.insert(directory, member);
            }
        }
        members.into_values().collect()
    }

    /// What is wrong with the manifests that were read so far, in the order of their paths.
    pub fn problems(&self) -> Vec<ManifestError> {
        self.manifests.problems()
    }

    fn read(&self, directory: &Path) -> Option<Package> {
        let manifest = self.manifests.in_directory(directory)?;
        manifest.get(&["package"])?;
        let Some(name) = manifest.string(&["package", "name"]) else {
            let message = "the package has no name".to_owned();
            self.manifests.report(directory, message);
            return None;
        };

        let root = self.workspace_root(&manifest);
        let root = root.as_ref().unwrap_or(&manifest);
        let edition = self.field(&manifest, root, "edition", Edition::from_year);
        let targets = TargetFinder {
            manifest: &manifest,
            package_name: name,
            edition: edition.unwrap_or(Edition::E2015),
        };

        Some(Package {
            name: name.to_owned(),
            directory: directory.to_owned(),
            edition: targets.edition,
            rust_version: self.field(&manifest, root, "rust-version", Version::parse),
            lint_levels: lint_levels(&manifest, root),
            library: targets.library(),
            other_targets: targets.others(),
            dependencies: dependencies(&manifest, root, &self.manifests),
            workspace_root: root.directory.clone(),
        })
    }

    /// A field of `[package]` that may be inherited from the workspace's `root`.
    fn field<T>(
        &self,
        manifest: &Manifest,
        root: &Manifest,
        key: &str,
        parse: fn(&str) -> Option<T>,
    ) -> Option<T> {
        let own = manifest.get(&["package", key])?;
        let (text, fault) = if is_inherited(own) {
            let inherited = root.string(&["workspace", "package", key]);
            (inherited, "has no known value in the workspace")
        } else {
            (own.as_str(), "has no known value")
        };

        let value = text.and_then(parse);
        if value.is_none() {
            let message = format!("`package.{key}` {fault}");
            self.manifests.report(&manifest.directory, message);
        }
        value
    }

    fn workspace_root(&self, manifest: &Manifest) -> Option<Arc<Manifest>> {
        if let Some(root) = manifest.string(&["package", "workspace"]) {
            return self.manifests.in_directory(&manifest.resolve(root));
        }

        let ancestors = manifest.directory.ancestors();
        ancestors
            .filter_map(|directory| self.manifests.in_directory(directory))
            .find(|root| is_workspace(root) && !excludes(root, &manifest.directory))
    }

    fn listed_members(&self, root: &Manifest) -> Vec<PathBuf> {
        let base = glob::Pattern::escape(&root.directory.to_string_lossy());

        let mut directories = Vec::new();
        for member in listed(root, "members") {
            // A name such as `a[1]` may be meant as it stands.
            directories.push(root.resolve(member));
            match glob::glob(&Path::new(&base).join(member).to_string_lossy()) {
                Ok(paths) => directories.extend(paths.flatten().map(|path| normalized(&path))),
                Err(error) => {
                    let message = format!("the member `{member}` is no pattern: {}", error.msg);
                    self.manifests.report(&root.directory, message);
                }
            }
        }
        directories
    }
}

fn is_workspace(manifest: &Manifest) -> bool {
    manifest.get(&["workspace"]).is_some()
}

fn listed<'m>(root: &'m Manifest, key: &str) -> impl Iterator<Item = &'m str> + use<'m> {
    let entries = root.array(&["workspace", key]);
    entries.iter().filter_map(Value::as_str)
}

/// As in cargo, a member that is listed without a pattern is never excluded.
fn excludes(root: &Manifest, directory: &Path) -> bool {
    let is_under = |key| listed(root, key).any(|path| directory.starts_with(root.resolve(path)));
    is_under("exclude") && !is_under("members")
}

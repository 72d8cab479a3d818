//! Crates, as Cargo's manifests and conventions lay them out.

use std::path::{Path, PathBuf, is_separator};
use std::process::Command;
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use super::definitions::add_definitions;
use super::imports::{self, ImportStyle};
use super::macro_definitions::{WorkspaceMacros, sources_under};
use super::manifest::{Edition, Package, Packages, Target};
use super::settings::Settings;
use super::variables::PLAIN_MACROS;
use super::{cargo_files, rustfmt};
use crate::lang::{
    BuildFiles, Configured, Dialect, ImportEdit, ImportRequest, Imported, Library,
    LibraryDependency, Overlay, Owner, Project, Setting, SourceSet, TextReplacement,
};
use crate::sync::Cache;
use crate::sync::locked;
use crate::term::Term;

const EDITIONS: [Edition; 4] = [
    Edition::E2015,
    Edition::E2018,
    Edition::E2021,
    Edition::E2024,
];

/// That of a file that no manifest covers.
const USUAL_EDITION: Edition = Edition::E2021;

/// How far above a file without a manifest the root of its crate is looked for.
const LEVELS_TO_ROOT: usize = 8;

#[derive(Default)]
pub struct CargoProject {
    overlay: Overlay,
    packages: Packages,
    macros: WorkspaceMacros,
    sources: Cache<PathBuf, Arc<SourceSet>>,
    /// By the folder of their package, its library first.
    crates: Mutex<FxHashMap<PathBuf, Arc<[Arc<Library>]>>>,
}

pub fn edition_of(library: &Library) -> Edition {
    EDITIONS[usize::from(library.dialect.0)]
}

impl CargoProject {
    fn crates_of(&self, package: &Package) -> Arc<[Arc<Library>]> {
        let build = || {
            let library = package.library.iter();
            let mut crates: Vec<_> = library.map(|it| of_library(package, it)).collect();
            let dependencies = dependencies_beside_library(package);
            for Target {
                root_file, edition, ..
            } in &package.other_targets
            {
                crates.push(in_package(package, root_file, *edition, &dependencies));
            }
            crates.into_iter().map(Arc::new).collect()
        };
        let mut crates = locked(&self.crates);
        let known = crates.entry(package.directory.clone());
        known.or_insert_with(build).clone()
    }
}

impl Project for CargoProject {
    fn overlay(&self) -> &Overlay {
        &self.overlay
    }

    fn ensure_import<'a>(
        &self,
        container: Term<'a>,
        request: &ImportRequest<'a, '_>,
    ) -> Imported<'a> {
        imports::ensure(container, request, &self.packages)
    }

    fn macro_rules(&self, name: &[u8], file: &Path, among: Option<&[&Path]>) -> Vec<Vec<u8>> {
        // Most changes in macros are in these, and are not worth a search.
        if PLAIN_MACROS.iter().any(|plain| plain.as_bytes() == name) {
            return Vec::new();
        }
        let Some(package) = self.packages.package_of(file) else {
            return Vec::new();
        };
        self.macros
            .rules_of(name, &package, among, &self.packages, &self.overlay)
    }

    fn libraries_round(&self, file: &Path) -> Vec<Arc<Library>> {
        if is_no_file(file) {
            return Vec::new();
        }
        let Some(package) = self.packages.package_of(file) else {
            return roots_by_convention(file);
        };

        // Paths are compared as bytes, since a package may have hundreds of tests.
        let file = file.as_os_str().as_encoded_bytes();
        let is_round = |library: &&Arc<Library>| {
            let root = root_bytes(library);
            let folder_end = root.iter().rposition(|&byte| is_separator(byte.into()));
            file.starts_with(&root[..folder_end.map_or(0, |end| end + 1)])
        };

        let crates = self.crates_of(&package);
        let mut round: Vec<_> = crates.iter().filter(is_round).cloned().collect();
        round.sort_by_key(|library| root_bytes(library) != file);
        if round.is_empty() {
            crates.to_vec()
        } else {
            round
        }
    }

    fn lone_library(&self, file: &Path) -> Arc<Library> {
        let package = (!is_no_file(file)).then(|| self.packages.package_of(file));
        match package.flatten() {
            Some(package) => {
                let dependencies = dependencies_beside_library(&package);
                Arc::new(in_package(&package, file, package.edition, &dependencies))
            }
            None => Arc::new(without_manifest(file, USUAL_EDITION)),
        }
    }

    fn library_in(&self, directory: &Path) -> Option<Arc<Library>> {
        let package = self.packages.package_in(directory)?;
        package.library.as_ref()?;
        self.crates_of(&package).first().cloned()
    }

    fn workspace_of(&self, path: &Path) -> Option<PathBuf> {
        let own = self.packages.package_in(path);
        if let Some(package) = own.or_else(|| self.packages.package_of(path)) {
            return Some(package.workspace_root.clone());
        }
        let inner = path.join("mod.rs");
        let roots = roots_by_convention(if path.is_dir() { &inner } else { path });
        Some(roots.last()?.workspace.clone())
    }

    fn missing_dependency(&self, library: &Library, owner: &Owner) -> Option<String> {
        let Owner::Unread(name) = owner else {
            return None;
        };
        let dependencies = library.dependencies.as_ref()?;
        if dependencies.iter().any(|listed| listed.library == *name) {
            return None;
        }
        let package = self.packages.package_of(&library.root_file)?;
        let package = &package.name;
        Some(format!("add `{name}` to the dependencies of `{package}`"))
    }

    fn edit_imports(
        &self,
        file: &Path,
        source: &[u8],
        edits: &[ImportEdit],
    ) -> Vec<TextReplacement> {
        let style = if is_no_file(file) {
            ImportStyle::default()
        } else {
            ImportStyle::for_file(file, &self.packages)
        };
        imports::edit(source, edits, style)
    }

    fn is_set(&self, setting: &Setting, code: &Configured) -> bool {
        let package = code.path.and_then(|path| self.packages.package_of(path));
        let settings = Settings {
            edition: edition_of(code.library),
            package: package.as_deref(),
            attributes: code.attributes,
        };
        settings.hold(setting)
    }

    fn sources_round(&self, file: &Path) -> Arc<SourceSet> {
        let Some(package) = self.packages.package_of(file) else {
            return Arc::new(SourceSet::new([], add_definitions));
        };
        self.sources.get(package.directory.clone(), || {
            let files = sources_under(&package.directory, &self.overlay);
            Arc::new(SourceSet::new(files, add_definitions))
        })
    }

    fn problems(&self) -> Vec<String> {
        let problems = self.packages.problems();
        problems.iter().map(ToString::to_string).collect()
    }

    fn formatter(&self, file: &Path) -> Command {
        let edition = match self.packages.package_of(file) {
            Some(package) => self
                .libraries_round(file)
                .first()
                .map_or(package.edition, |it| edition_of(it)),
            None => {
                let settings = rustfmt::RustfmtSettings::of(file);
                settings
                    .and_then(|it| it.edition())
                    .unwrap_or(USUAL_EDITION)
            }
        };
        rustfmt::command(file, edition)
    }

    fn is_unformatted(&self, file: &Path) -> bool {
        let workspace = self.workspace_of(file);
        rustfmt::passes_over(file, workspace.as_deref().unwrap_or(file))
    }

    fn build_files(&self, folder: &Path) -> BuildFiles {
        cargo_files::build_files(folder)
    }

    fn paths_named_in(&self, file: &Path) -> Vec<PathBuf> {
        let mut paths = cargo_files::paths_named_in(file);
        // A package may inherit from its workspace.
        let package = file
            .ends_with("Cargo.toml")
            .then(|| self.packages.package_of(file));
        paths.extend(package.flatten().map(|it| it.workspace_root.clone()));
        paths
    }

    fn is_tied_to_its_place(&self, path: &Path) -> bool {
        cargo_files::is_tied_to_its_place(path)
    }
}

fn root_bytes(library: &Library) -> &[u8] {
    library.root_file.as_os_str().as_encoded_bytes()
}

/// Standard input and examples have the empty path.
fn is_no_file(file: &Path) -> bool {
    file.as_os_str().is_empty()
}

fn roots_by_convention(file: &Path) -> Vec<Arc<Library>> {
    let mut roots = Vec::new();
    for folder in file.ancestors().skip(1).take(LEVELS_TO_ROOT) {
        roots.extend([folder.join("lib.rs"), folder.join("main.rs")]);
    }
    roots.retain(|root| root.is_file());
    roots.sort_by_key(|root| root != file);

    let library = |root: &PathBuf| Arc::new(without_manifest(root, USUAL_EDITION));
    roots.iter().map(library).collect()
}

fn without_manifest(root_file: &Path, edition: Edition) -> Library {
    Library {
        root_file: root_file.to_owned(),
        workspace: root_file.parent().unwrap_or(root_file).to_owned(),
        dependencies: None,
        companion: None,
        name: None,
        imports_from_top: edition == Edition::E2015,
        dialect: Dialect(edition as u8),
    }
}

fn listed_dependencies(package: &Package) -> impl Iterator<Item = LibraryDependency> {
    package.dependencies.iter().map(|it| LibraryDependency {
        name: it.name.clone(),
        library: it.library.clone(),
        directory: it.directory.clone(),
    })
}

/// The other crates of a package also depend on its library.
fn dependencies_beside_library(package: &Package) -> Arc<[LibraryDependency]> {
    let own = package.library.iter().map(|library| LibraryDependency {
        name: library.name.clone(),
        library: library.name.clone(),
        directory: Some(package.directory.clone()),
    });
    listed_dependencies(package).chain(own).collect()
}

fn of_library(package: &Package, library: &Target) -> Library {
    Library {
        name: Some(library.name.clone()),
        workspace: package.workspace_root.clone(),
        dependencies: Some(listed_dependencies(package).collect()),
        ..without_manifest(&library.root_file, library.edition)
    }
}

/// A crate that is built beside the package's library, unless it has the same root.
fn in_package(
    package: &Package,
    root_file: &Path,
    edition: Edition,
    dependencies: &Arc<[LibraryDependency]>,
) -> Library {
    match &package.library {
        Some(library) if library.root_file == root_file => of_library(package, library),
        library => Library {
            workspace: package.workspace_root.clone(),
            dependencies: Some(Arc::clone(dependencies)),
            companion: library.as_ref().map(|_| package.directory.clone()),
            ..without_manifest(root_file, edition)
        },
    }
}

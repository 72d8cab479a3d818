//! What depends on the files round a TypeScript or JavaScript file.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;

use serde_json::Value;

use super::language::Dialect;
use super::names::{
    Modules, add_definitions, edit_imports, ensure_import, files_of, is_own_module, library_of,
};
use crate::lang::{
    BuildFiles, Configured, ImportEdit, ImportRequest, Imported, Library, Name, Overlay, Owner,
    PackageStep, Project, Setting, SourceSet, TextReplacement, Version,
};
use crate::sync::Cache;
use crate::term::Term;

/// The edition of ECMAScript that is assumed of a project that does not say.
const UNSTATED_EDITION: u32 = 2021;

#[derive(Default)]
pub struct TypeScriptProject {
    overlay: Overlay,
    modules: Modules,
    /// By the folder of a package, or the file that is in none.
    sources: Cache<PathBuf, Arc<SourceSet>>,
}

impl TypeScriptProject {
    fn manifest_in(&self, folder: &Path) -> Option<Value> {
        serde_json::from_slice(&self.overlay.read(&folder.join("package.json"))?).ok()
    }
}

/// Without the path within it.
fn name_of_package(specifier: &Name) -> String {
    let text = specifier.as_str();
    let segments = if text.starts_with('@') { 2 } else { 1 };
    Vec::from_iter(text.split('/').take(segments)).join("/")
}

impl Project for TypeScriptProject {
    fn overlay(&self) -> &Overlay {
        &self.overlay
    }

    fn ensure_import<'a>(
        &self,
        container: Term<'a>,
        request: &ImportRequest<'a, '_>,
    ) -> Imported<'a> {
        ensure_import(container, request)
    }

    fn lone_library(&self, file: &Path) -> Arc<Library> {
        library_of(file)
    }

    fn files_of(&self, module: &Library) -> Vec<PathBuf> {
        files_of(module)
    }

    fn package(&self, step: PackageStep, from: &Library) -> Option<Arc<Library>> {
        match step {
            PackageStep::Named(specifier) => self.modules.imported(specifier, &from.root_file),
            PackageStep::Inner(_) | PackageStep::Outer(_) => None,
        }
    }

    /// A bundler may have aliases of its own, and a package's name leads to what it is built into.
    fn may_lead_to(&self, unread: &Name, library: &Library) -> bool {
        let folder = self.modules.package_of(&library.root_file);
        let manifest = folder.and_then(|it| self.manifest_in(&it));
        is_own_module(unread) || manifest.is_some_and(|it| it["name"] == name_of_package(unread))
    }

    fn may_import(&self, importer: &Library, owner: &Owner) -> bool {
        !matches!(owner, Owner::Read(imported) if **imported == *importer)
    }

    fn workspace_of(&self, path: &Path) -> Option<PathBuf> {
        self.modules.package_of(&std::path::absolute(path).ok()?)
    }

    fn missing_dependency(&self, library: &Library, owner: &Owner) -> Option<String> {
        let Owner::Unread(specifier) = owner else {
            return None;
        };
        let name = name_of_package(specifier);
        let folder = self.modules.package_of(&library.root_file)?;
        let is_installed = folder
            .ancestors()
            .any(|it| it.join("node_modules").join(&name).exists());
        let is_own = NODE_MODULES.split(' ').any(|it| it == name) || is_own_module(specifier);

        let manifest = self.manifest_in(&folder)?;
        let lists = [
            "dependencies",
            "devDependencies",
            "optionalDependencies",
            "peerDependencies",
        ];
        let is_listed =
            manifest["name"] == *name || lists.iter().any(|it| manifest[it].get(&name).is_some());
        let package = manifest["name"].as_str().unwrap_or("package.json");
        (!is_listed && !is_own && !is_installed)
            .then(|| format!("add `{name}` to the dependencies of `{package}`"))
    }

    fn edit_imports(
        &self,
        file: &Path,
        source: &[u8],
        edits: &[ImportEdit],
    ) -> Vec<TextReplacement> {
        edit_imports(&self.modules, file, source, edits)
    }

    /// A release is an edition of ECMAScript, by its year.
    fn is_set(&self, setting: &Setting, code: &Configured) -> bool {
        let folder = code.path.and_then(Path::parent);
        let stated = folder.and_then(|it| self.modules.config_of(it).edition());
        let major = stated.unwrap_or(UNSTATED_EDITION);
        setting.holds_for_release(Some(Version {
            major,
            minor: 0,
            patch: 0,
        }))
    }

    fn sources_round(&self, file: &Path) -> Arc<SourceSet> {
        let top = self
            .modules
            .package_of(file)
            .unwrap_or_else(|| file.to_owned());
        self.sources.get(top.clone(), || {
            let entries = ignore::WalkBuilder::new(&top)
                .filter_entry(|it| it.file_name() != "node_modules")
                .build();
            let modules = entries
                .flatten()
                .filter(|it| Dialect::of_file(it.path()).is_some());
            let files = modules.map(|it| self.overlay.source(it.into_path()));
            Arc::new(SourceSet::new(files, add_definitions))
        })
    }

    fn problems(&self) -> Vec<String> {
        Vec::new()
    }

    /// Prettier finds the settings by the file's name. The project's own copy comes first.
    fn formatter(&self, file: &Path) -> Command {
        let absolute = std::path::absolute(file).unwrap_or_default();
        let own = absolute
            .ancestors()
            .map(|it| it.join("node_modules/.bin/prettier"))
            .find(|it| it.is_file());
        let program = std::env::var_os("PRETTIER").or(own.map(PathBuf::into_os_string));
        let mut command = Command::new(program.unwrap_or("prettier".into()));
        command.arg("--stdin-filepath").arg(file);
        command
    }

    fn is_unformatted(&self, _file: &Path) -> bool {
        false
    }

    fn build_files(&self, folder: &Path) -> BuildFiles {
        BuildFiles {
            paths: vec![folder.join("node_modules")],
            redirected: BTreeMap::new(),
        }
    }

    fn paths_named_in(&self, _file: &Path) -> Vec<PathBuf> {
        Vec::new()
    }

    fn is_tied_to_its_place(&self, _path: &Path) -> bool {
        false
    }
}

const NODE_MODULES: &str = "\
    assert async_hooks buffer child_process cluster console constants crypto dgram \
    diagnostics_channel dns domain events fs globalThis http http2 https inspector module net os \
    path perf_hooks process punycode querystring readline repl sqlite stream string_decoder test \
    timers tls tty url util v8 vm wasi worker_threads zlib";

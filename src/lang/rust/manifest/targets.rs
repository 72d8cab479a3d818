//! The crates of a package: those that it declares, and those that cargo finds by their place.

use std::cell::LazyCell;
use std::fs::{self, DirEntry};
use std::path::PathBuf;

use rustc_hash::FxHashSet;
use toml::Value;

use super::file::Manifest;
use super::package::{Edition, Target, crate_name};

/// A kind of target of which a package may have many.
struct TargetKind {
    section: &'static str,
    directory: &'static str,
    /// The key of `[package]` that turns discovery on or off.
    switch: &'static str,
    /// The file of the target that is named after the package.
    main_file: Option<&'static str>,
}

const KINDS: [TargetKind; 4] = [
    TargetKind {
        section: "bin",
        directory: "src/bin",
        switch: "autobins",
        main_file: Some("src/main.rs"),
    },
    TargetKind {
        section: "test",
        directory: "tests",
        switch: "autotests",
        main_file: None,
    },
    TargetKind {
        section: "example",
        directory: "examples",
        switch: "autoexamples",
        main_file: None,
    },
    TargetKind {
        section: "bench",
        directory: "benches",
        switch: "autobenches",
        main_file: None,
    },
];

pub struct TargetFinder<'m> {
    pub manifest: &'m Manifest,
    pub package_name: &'m str,
    pub edition: Edition,
}

impl TargetFinder<'_> {
    pub fn library(&self) -> Option<Target> {
        let usual_file = || self.manifest.resolve("src/lib.rs");
        if let Some(declaration) = self.manifest.get(&["lib"]) {
            return Some(self.declared(declaration, self.package_name, usual_file));
        }

        let usual = self.target(self.package_name, usual_file());
        let discovers = self.switch("autolib").unwrap_or(true);
        (discovers && usual.root_file.is_file()).then_some(usual)
    }

    pub fn others(&self) -> Vec<Target> {
        let of_kinds = KINDS.iter().flat_map(|kind| self.of_kind(kind));
        of_kinds.chain(self.build_script()).collect()
    }

    fn of_kind(&self, kind: &TargetKind) -> Vec<Target> {
        let discovered = LazyCell::new(|| self.discovered(kind));
        let declarations = self.manifest.array(&[kind.section]);

        let mut targets = Vec::new();
        for declaration in declarations {
            let name = declaration.get("name").and_then(Value::as_str);
            let name = name.unwrap_or(self.package_name);
            let usual_file = || {
                let wanted = crate_name(name);
                let namesake = discovered.iter().find(|found| found.name == wanted);
                let by_name = || {
                    self.manifest
                        .resolve(format!("{}/{name}.rs", kind.directory))
                };
                namesake.map_or_else(by_name, |found| found.root_file.clone())
            };
            targets.push(self.declared(declaration, name, usual_file));
        }

        // In 2015, to declare one target is to declare all of its kind.
        let discovers_by_default = self.edition > Edition::E2015 || declarations.is_empty();
        if self.switch(kind.switch).unwrap_or(discovers_by_default) {
            let names: FxHashSet<_> = targets.iter().map(|it| it.name.clone()).collect();
            let files: FxHashSet<_> = targets.iter().map(|it| it.root_file.clone()).collect();
            let is_new = |it: &&Target| !names.contains(&it.name) && !files.contains(&it.root_file);
            targets.extend(discovered.iter().filter(is_new).cloned());
        }
        targets
    }

    fn discovered(&self, kind: &TargetKind) -> Vec<Target> {
        let entries = fs::read_dir(self.manifest.resolve(kind.directory));
        let entries = entries.into_iter().flatten().flatten();
        let mut entries: Vec<_> = entries.collect();
        entries.sort_by_cached_key(DirEntry::file_name);

        let main_file = kind.main_file.map(|file| self.manifest.resolve(file));
        let main = main_file.filter(|file| file.is_file());
        let main = main.map(|file| self.target(self.package_name, file));
        let others = entries.iter().filter_map(|entry| self.target_at(entry));
        main.into_iter().chain(others).collect()
    }

    /// The target that `name.rs` or `name/main.rs` is.
    fn target_at(&self, entry: &DirEntry) -> Option<Target> {
        let path = entry.path();
        let file_name = path
            .file_name()?
            .to_str()
            .filter(|it| !it.starts_with('.'))?;
        let (name, file) = match file_name.strip_suffix(".rs") {
            Some(name) => (name, path.clone()),
            None => (file_name, path.join("main.rs")),
        };
        let is_listed_file = file == path && entry.file_type().is_ok_and(|it| it.is_file());
        (is_listed_file || file.is_file()).then(|| self.target(name, file))
    }

    fn build_script(&self) -> Option<Target> {
        let file = match self.manifest.get(&["package", "build"]) {
            Some(Value::Boolean(false)) => return None,
            Some(Value::String(file)) => file,
            _ => "build.rs",
        };

        let script = self.target("build_script_build", self.manifest.resolve(file));
        script.root_file.is_file().then_some(script)
    }

    /// The usual name and file count where the declaration leaves them out.
    fn declared(
        &self,
        declaration: &Value,
        usual_name: &str,
        usual_file: impl FnOnce() -> PathBuf,
    ) -> Target {
        let string = |key| declaration.get(key).and_then(Value::as_str);
        let edition = string("edition").and_then(Edition::from_year);
        Target {
            name: crate_name(string("name").unwrap_or(usual_name)),
            root_file: string("path").map_or_else(usual_file, |path| self.manifest.resolve(path)),
            edition: edition.unwrap_or(self.edition),
        }
    }

    fn target(&self, name: &str, root_file: PathBuf) -> Target {
        Target {
            name: crate_name(name),
            root_file,
            edition: self.edition,
        }
    }

    fn switch(&self, key: &str) -> Option<bool> {
        self.manifest.get(&["package", key])?.as_bool()
    }
}

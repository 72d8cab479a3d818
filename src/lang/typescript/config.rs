//! What `tsconfig.json` or `jsconfig.json` says, with the files that it extends.

use std::path::{Path, PathBuf};

use serde_json::{Map, Value};

use crate::file::read_at_most;

const FILE_NAMES: [&str; 2] = ["tsconfig.json", "jsconfig.json"];
const SIZE_LIMIT: u64 = 1 << 20;
/// How many files are read for one configuration, which may extend itself.
const FILE_LIMIT: usize = 32;

#[derive(Default)]
pub struct Config {
    /// Of ECMAScript, by its year.
    lib: Option<u32>,
    target: Option<u32>,
    base_url: Option<PathBuf>,
    paths: Option<Paths>,
}

struct Paths {
    /// Of the file that has them.
    folder: PathBuf,
    targets_by_pattern: Map<String, Value>,
}

impl Config {
    /// What the nearest one leaves unsaid is taken from those that it refers to, and then from
    /// those further up.
    pub fn of_folder(folder: &Path) -> Self {
        let mut config = Self::default();
        let mut pending: Vec<_> = folder
            .ancestors()
            .flat_map(|it| FILE_NAMES.map(|name| it.join(name)))
            .collect();
        pending.retain(|it| it.is_file());
        pending.reverse();

        for _ in 0..FILE_LIMIT {
            let Some(file) = pending.pop() else {
                break;
            };
            let (Some(json), Some(folder)) = (read_json(&file), file.parent()) else {
                continue;
            };
            config.fill_in(&json["compilerOptions"], folder);

            let references = list(&json["references"]).iter().rev().map(|it| &it["path"]);
            let others = references
                .chain(list(&json["extends"]))
                .filter_map(Value::as_str);
            pending.extend(others.filter_map(|it| named_config(it, folder)));
        }
        config
    }

    fn fill_in(&mut self, options: &Value, folder: &Path) {
        let edition = |key| list(&options[key]).iter().find_map(year_of);
        self.lib = self.lib.or(edition("lib"));
        self.target = self.target.or(edition("target"));
        if self.base_url.is_none() {
            self.base_url = options["baseUrl"].as_str().map(|it| folder.join(it));
        }
        if self.paths.is_none() {
            self.paths = options["paths"].as_object().map(|it| Paths {
                folder: folder.to_owned(),
                targets_by_pattern: it.clone(),
            });
        }
    }

    pub fn edition(&self) -> Option<u32> {
        self.lib.or(self.target)
    }

    /// The paths that a specifier may stand for, if it is not relative, in the order to try.
    pub fn places_of(&self, specifier: &str) -> Vec<PathBuf> {
        let mut places = Vec::new();
        if let Some(paths) = &self.paths {
            let base = self.base_url.as_ref().unwrap_or(&paths.folder);
            places.extend(paths.targets(specifier).iter().map(|it| base.join(it)));
        }
        places.extend(self.base_url.as_ref().map(|it| it.join(specifier)));
        places
    }
}

impl Paths {
    /// The pattern with the most text before its `*` counts.
    fn targets(&self, specifier: &str) -> Vec<String> {
        let fitting = self
            .targets_by_pattern
            .iter()
            .filter_map(|(pattern, targets)| {
                let Some((before, after)) = pattern.split_once('*') else {
                    return (pattern == specifier).then_some((usize::MAX, "", targets));
                };
                let matched = specifier.strip_prefix(before)?.strip_suffix(after)?;
                Some((before.len(), matched, targets))
            });
        let Some((_, matched, targets)) = fitting.max_by_key(|&(fit, ..)| fit) else {
            return Vec::new();
        };
        let targets = list(targets).iter().filter_map(Value::as_str);
        targets.map(|it| it.replacen('*', matched, 1)).collect()
    }
}

/// A lone value is a list of one.
fn list(value: &Value) -> &[Value] {
    value
        .as_array()
        .map_or(std::slice::from_ref(value), Vec::as_slice)
}

fn read_json(file: &Path) -> Option<Value> {
    let text = read_at_most(file, SIZE_LIMIT).ok()?;
    let text = String::from_utf8_lossy(crate::text::without_bom(&text));
    jsonc_parser::parse_to_serde_value(&text, &Default::default()).ok()
}

/// It may be in a package, and may be named by its folder or without its extension.
fn named_config(name: &str, folder: &Path) -> Option<PathBuf> {
    let in_packages = folder.ancestors().map(|it| it.join("node_modules"));
    let starts = std::iter::once(folder.to_owned()).chain(in_packages);
    let mut files = starts.flat_map(|start| {
        [
            name.to_owned(),
            format!("{name}.json"),
            format!("{name}/tsconfig.json"),
        ]
        .map(|it| start.join(it))
    });
    files.find(|it| it.is_file())?.canonicalize().ok()
}

/// Of a name such as `ES6`, `es2020` or `ESNext`.
fn year_of(name: &Value) -> Option<u32> {
    let name = name.as_str()?.to_ascii_lowercase();
    match name.strip_prefix("es")? {
        "next" => Some(u32::MAX),
        "3" | "5" => Some(2009),
        number => number
            .parse()
            .ok()
            .map(|it| if it < 100 { 2009 + it } else { it }),
    }
}

//! The `[lints]` of a package.

use rustc_hash::FxHashMap;
use toml::Value;

use super::dependencies::is_inherited;
use super::file::Manifest;

/// The level of each lint or group that is named, by the name that an attribute would give it.
pub fn lint_levels(manifest: &Manifest, root: &Manifest) -> FxHashMap<String, String> {
    let tools = match manifest.get(&["lints"]) {
        Some(own) if is_inherited(own) => root.get(&["workspace", "lints"]),
        own => own,
    };

    let mut levels = FxHashMap::default();
    for (tool, lints) in tools.and_then(Value::as_table).into_iter().flatten() {
        for (lint, entry) in lints.as_table().into_iter().flatten() {
            let name = match tool.as_str() {
                "rust" => lint.clone(),
                _ => format!("{tool}::{lint}"),
            };
            if let Some(level) = entry.get("level").unwrap_or(entry).as_str() {
                levels.insert(name.replace('-', "_"), level.to_owned());
            }
        }
    }
    levels
}

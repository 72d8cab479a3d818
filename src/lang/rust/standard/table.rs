//! Looks items up in `items.txt`, whose first lines describe its format.

use std::sync::LazyLock;

use memchr::memmem;
use rustc_hash::FxHashMap;

use super::item::{Home, StandardItem};
use crate::lang::rust::manifest::Edition;
use crate::lang::{ItemKind, Name};

pub(super) const TABLE: &str = include_str!("items.txt");

/// The documentation shows these for some platforms only.
const INCOMPLETE: [&str; 2] = ["arch", "os"];

/// Each container's entries, still as text. A space stands before each entry.
static ENTRIES: LazyLock<FxHashMap<&str, &str>> = LazyLock::new(|| {
    let lines = TABLE.lines().filter_map(|line| line.strip_prefix("std"));
    lines
        .map(|line| line.trim_start_matches(':'))
        .map(|line| line.split_at(line.find(' ').unwrap_or(line.len())))
        .collect()
});

/// What the module or enum at the usual path `container` has under `name`, one item for each
/// namespace. `None` if the table cannot tell.
pub fn members(container: &[Name], name: &Name) -> Option<Vec<StandardItem>> {
    let key = key(container);
    let entries = ENTRIES.get(key.as_str())?;

    let start = [" ", name.as_str(), ":"].concat();
    let found: Vec<_> = memmem::find_iter(entries.as_bytes(), &start)
        .filter_map(|at| entries[at + start.len()..].split(' ').next())
        .filter_map(|description| item(container, name, description))
        .collect();

    let is_in_doubt = found.is_empty() && INCOMPLETE.contains(&key.as_str());
    (!is_in_doubt).then_some(found)
}

/// Whether a glob of `container` brings in a trait.
pub fn has_traits(container: &[Name]) -> bool {
    let Some(entries) = ENTRIES.get(key(container).as_str()) else {
        return false;
    };
    let mut descriptions = entries.split(' ').filter_map(|entry| entry.split_once(':'));
    descriptions.any(|(_name, description)| kind(description) == Some(ItemKind::Trait))
}

/// What `name` means where nothing else has that name. The root's macros are among these.
pub fn prelude(name: &Name, edition: Edition) -> Vec<StandardItem> {
    let module = match edition {
        Edition::E2015 => "rust_2015",
        Edition::E2018 => "rust_2018",
        Edition::E2021 => "rust_2021",
        Edition::E2024 => "rust_2024",
    };
    members(&["prelude".into(), module.into()], name).unwrap_or_default()
}

fn key(container: &[Name]) -> String {
    let segments: Vec<_> = container.iter().map(Name::as_str).collect();
    segments.join("::")
}

/// Reads what follows the name and its colon in an entry.
fn item(container: &[Name], name: &Name, description: &str) -> Option<StandardItem> {
    let path = match description.split_once('=') {
        Some((_letters, usual)) => usual.split("::").map(Name::from).collect(),
        None => container.iter().chain([name]).cloned().collect(),
    };
    let home = match description.as_bytes() {
        [_kind, b'c', ..] => Home::Core,
        [_kind, b'a', ..] => Home::Alloc,
        _ => Home::Std,
    };
    let kind = kind(description)?;
    Some(StandardItem { path, kind, home })
}

fn kind(description: &str) -> Option<ItemKind> {
    Some(match description.chars().next()? {
        'm' => ItemKind::Module,
        't' => ItemKind::Type,
        'r' => ItemKind::Trait,
        'f' => ItemKind::Value,
        'v' => ItemKind::Variant,
        'x' => ItemKind::Macro,
        _ => return None,
    })
}

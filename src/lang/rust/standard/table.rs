//! Looks items up in `items.txt`, whose first lines describe its format.

use std::sync::{LazyLock, OnceLock};

use rustc_hash::FxHashMap;

use super::item::{Home, StandardItem};
use crate::lang::rust::manifest::Edition;
use crate::lang::{ItemKind, Name};

pub(super) const TABLE: &str = include_str!("items.txt");

/// The documentation shows these for some platforms only.
const INCOMPLETE: [&str; 2] = ["arch", "os"];

static CONTAINERS: LazyLock<FxHashMap<Vec<Name>, Container>> = LazyLock::new(|| {
    let container = |line: &'static str| {
        let (path, text) = line.split_once(' ').unwrap_or((line, ""));
        let segments = path.split("::").skip(1).map(Name::from);
        let entries = OnceLock::new();
        (segments.collect(), Container { text, entries })
    };
    let lines = TABLE.lines().filter(|line| line.starts_with("std"));
    lines.map(container).collect()
});

/// A module or an enum.
struct Container {
    text: &'static str,
    entries: OnceLock<Vec<(&'static str, &'static str)>>,
}

impl Container {
    /// Each name with what follows its colon, in order of the names.
    fn entries(&self) -> &[(&'static str, &'static str)] {
        self.entries.get_or_init(|| {
            let entries = self.text.split(' ');
            let mut entries: Vec<_> = entries.filter_map(|it| it.split_once(':')).collect();
            entries.sort_by_key(|&(name, _)| name);
            entries
        })
    }
}

/// What the module or enum at the usual path `container` has under `name`, one item for each
/// namespace. `None` if the table cannot tell.
pub fn members(container: &[Name], name: &Name) -> Option<Vec<StandardItem>> {
    let entries = CONTAINERS.get(container)?.entries();
    let first = entries.partition_point(|&(other, _)| other < name.as_str());
    let found: Vec<_> = entries[first..]
        .iter()
        .take_while(|&&(other, _)| other == name.as_str())
        .filter_map(|(_, description)| item(container, name, description))
        .collect();

    let is_incomplete = matches!(container, [module] if INCOMPLETE.contains(&module.as_str()));
    (!found.is_empty() || !is_incomplete).then_some(found)
}

/// Whether a glob of `container` brings in a trait.
pub fn has_traits(container: &[Name]) -> bool {
    let listed = CONTAINERS.get(container).into_iter();
    let mut entries = listed.flat_map(Container::entries);
    entries.any(|(_name, description)| kind(description) == Some(ItemKind::Trait))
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

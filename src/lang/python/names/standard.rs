//! The modules of the standard library.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use crate::lang::{Name, dotted};

/// The module that has the names which need no import.
pub const BUILTINS: &str = "builtins";

/// The path of each module, and each builtin after a `:`.
static TABLE: LazyLock<FxHashSet<&str>> = LazyLock::new(|| {
    let lines = include_str!("standard.txt").lines();
    lines
        .filter(|line| !line.starts_with('#'))
        .flat_map(|line| line.split(' '))
        .collect()
});

/// Whether it has a file of its own, which `os.path` has not.
pub fn is_module(path: &[Name]) -> bool {
    TABLE.contains(dotted::show(path).as_str())
}

pub fn is_standard(package: &Name) -> bool {
    TABLE.contains(package.as_str())
}

pub fn is_builtin(name: &Name) -> bool {
    TABLE.contains(format!(":{name}").as_str())
}

//! What is known of an item of the standard library.

use crate::lang::{ItemKind, Name};

/// The lowest crate that has an item at its path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Home {
    Core,
    Alloc,
    Std,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct StandardItem {
    /// The usual public path, which is the same for every re-export.
    pub path: Vec<Name>,
    pub kind: ItemKind,
    pub home: Home,
}

//! What is known of an item of the standard library.

use crate::lang::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum StandardKind {
    Module,
    Type,
    Trait,
    /// A function, constant or static.
    Value,
    Variant,
    /// Also a derive or an attribute.
    Macro,
}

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
    pub kind: StandardKind,
    pub home: Home,
}

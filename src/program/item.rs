//! The items that quotes name through `using`.

use crate::lang::{Binds, Import, ItemPath, Name};

/// A path in a quote that starts with a name which a `using` binds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct QuotedItem {
    /// As the `using` has it. It binds a name.
    pub import: Import,
    /// The segments after that name.
    pub rest: Vec<Name>,
    pub purpose: ItemPurpose,
    /// The quote calls it as a macro.
    pub is_macro: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ItemPurpose {
    /// It is part of some code.
    Refer,
    /// It is the name in a declaration on the left.
    Declare,
    /// It is a whole side of a rule from one item to another, so it also stands in imports.
    Move,
    /// It is the left side of a rule that gives it this name, wherever it is declared or named.
    Rename(Name),
}

impl QuotedItem {
    /// From the top of its library.
    pub fn path(&self) -> ItemPath {
        let mut path = self.import.path.clone();
        path.segments.extend_from_slice(&self.rest);
        path
    }

    /// The segments that the quote writes.
    pub fn spelling(&self) -> Vec<Name> {
        let mut segments = self.rest.clone();
        if let Binds::Name(name) = &self.import.binds {
            segments.insert(0, name.clone());
        }
        segments
    }

    /// Its own name, whatever the `using` calls it.
    pub fn last_name(&self) -> &Name {
        let imported = self.import.path.segments.last();
        let last = self.rest.last().or(imported);
        last.expect("a `using` without a segment is refused")
    }

    pub fn renames(&self) -> bool {
        matches!(self.purpose, ItemPurpose::Rename(_))
    }
}

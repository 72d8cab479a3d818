//! Imports: what they bring in, and how their text is changed.

use super::path::{ItemPath, Name};
use crate::term::Span;

/// What an import makes visible.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Binds {
    /// The item, under its own name or an alias.
    Name(Name),
    /// No name: the import is there for its effect, like `use Trait as _`.
    Nothing,
    /// All that is in the item: a glob.
    Members,
}

/// One thing that an import statement brings in.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Import {
    pub path: ItemPath,
    pub binds: Binds,
}

/// An import where a statement writes it. `use a::{b, c as d};` has two.
#[derive(Clone, Debug)]
pub struct ImportLeaf {
    pub import: Import,
    /// The text that belongs to this leaf alone, such as `c as d`.
    pub span: Span,
    /// Where each segment of the path is written. Leaves of one group share the first ones.
    pub segment_spans: Vec<Span>,
}

/// Which leaf of which statement. The statement's span takes in its attributes and visibility.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LeafAt {
    pub statement: Span,
    pub leaf: Span,
}

#[derive(Clone, Debug)]
pub enum ImportEdit {
    Remove(LeafAt),
    /// Puts another import in the place of a leaf, with the same attributes and visibility.
    Replace {
        old: LeafAt,
        new: Import,
    },
    /// Adds a private, unconditional import to the file, module or block that has this inside.
    Add {
        scope: Span,
        new: Import,
    },
    /// Adds an import to the scope of a statement, with that statement's conditions but private.
    AddLike {
        statement: Span,
        new: Import,
    },
}

/// New text for a stretch of the source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Replacement {
    pub span: Span,
    pub text: Vec<u8>,
}

//! What a node knows of where it stands. None of this is part of its value.

use super::layout::Gap;
use super::span::Span;

/// What the grammar expects at a position. The same name can stand in any of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Role {
    /// Built in core syntax, which says nothing of roles.
    #[default]
    Any,
    Expression,
    Type,
    Pattern,
    /// The name of a field or method.
    Member,
    /// The name in a type's declaration.
    TypeName,
    /// A generic parameter that is only a name.
    Parameter,
    /// An enum's variant that is only a name.
    Variant,
    /// In a macro's body, what stands for any number of list elements.
    Repetition,
    /// It stands among expressions without being one, as `*args` and `key=value` do.
    Spread,
    Other,
}

/// Where a node stands. A replacement inherits the placement of what it replaces.
#[derive(Clone, Copy, Debug, Default)]
// A node's label fits in the padding that this saves.
#[repr(Rust, packed(4))]
pub struct Placement<'a> {
    /// The source that this node stands for, grouping parentheses included. The inner nodes of a
    /// rule's result have the span of the match. An insertion has an empty span at its offset.
    pub span: Span,
    /// The source node whose comments go with this one. What a rule adds has none. A capture keeps
    /// its own when it moves.
    pub anchor: Option<Span>,
    pub role: Role,
    /// Directly in a list of statements or items.
    pub statement: bool,
    /// It has the role of an expression, but only what it names tells it from a type.
    pub may_be_type: bool,
    /// The space before it in the quote that put it here.
    pub gap: Option<&'a Gap>,
}

impl<'a> Placement<'a> {
    /// A copy, since a packed field cannot be borrowed.
    pub fn gap(self) -> Option<&'a Gap> {
        self.gap
    }
}

/// Limits a rule to the positions that its quote was read for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Guard {
    Role(Role),
    Statement,
    Name,
}

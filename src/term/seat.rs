//! What a node knows of its position. None of this is part of its value.

use super::{Label, Node, Span};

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
    /// A generic parameter or an enum's variant that is only a name.
    Parameter,
    Variant,
    Other,
}

/// The position of a node. A replacement inherits the seat of what it replaces.
#[derive(Clone, Copy, Debug, Default)]
pub struct Seat<'a> {
    /// The source that this node stands for, grouping parentheses included.
    /// The inner nodes of a rule's result have the place of the match.
    pub place: Span,
    /// The source whose neighbouring comments belong to this node. It is empty for what a rule adds,
    /// and stays with a capture when `place` does not.
    pub home: Span,
    pub role: Role,
    /// Directly in a list of statements or items.
    pub statement: bool,
    /// The space before it in the quote that put it here.
    pub gap: Option<&'a Gap>,
}

/// Limits a rule to the positions that its quote was read for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Guard {
    Role(Role),
    Statement,
    Name,
}

impl Guard {
    pub fn admits(self, node: &Node) -> bool {
        match self {
            Self::Name => node.label == Label::Name,
            _ if node.seat.role == Role::Any => true,
            Self::Role(role) => node.seat.role == role,
            Self::Statement => node.seat.statement,
        }
    }
}

/// White space and comments from a quote. After each line break comes one tab for each level of
/// indentation, counted from the line on which the enclosing node starts.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Gap(pub Box<[u8]>);

impl Gap {
    pub fn breaks_line(&self) -> bool {
        self.0.contains(&b'\n')
    }

    pub fn has_comment(&self) -> bool {
        !self.0.iter().all(u8::is_ascii_whitespace)
    }
}

/// The parts of a quoted node's layout that do not stand before one of its children.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    /// Comments that open the quote.
    pub lead: Gap,
    /// Comments that end the quote.
    pub tail: Gap,
    /// The space before a list's closing delimiter.
    pub close: Gap,
    pub trailing_separator: bool,
}

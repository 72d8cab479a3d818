//! What each of tree-sitter's node kinds and fields becomes.

use heck::ToUpperCamelCase;

use super::index::IndexedTable;
use super::kind::GrammarKind;
use super::table::Table;
use crate::term::Role;

/// What a tree-sitter node becomes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape<K> {
    Token,
    /// With its role, if its kind tells.
    Name(Option<Role>),
    Number,
    /// A node with its whole text as one token.
    Atom(K),
    Node(K),
    /// Operands with operators between them.
    Operation,
    Parentheses,
    /// Its children take its place.
    Inlined,
    /// What is in it is not mapped.
    Unread,
}

impl<K: GrammarKind> Shape<K> {
    /// Whether its children are mapped too.
    pub fn is_branch(self) -> bool {
        matches!(self, Self::Node(_) | Self::Operation | Self::Parentheses)
    }

    /// That of a keyword or mark. It may be spelled like a kind of node, unless it is the wildcard.
    pub(super) fn of_token(table: &Table<K>, text: &str) -> Self {
        match text {
            "_" => Self::of(table, text),
            _ => Self::Token,
        }
    }

    /// That of a kind of node in the grammar.
    pub(super) fn of(table: &Table<K>, name: &str) -> Self {
        match table.names.iter().find(|(listed, _)| *listed == name) {
            Some(&(_, role)) => Self::Name(role),
            _ if table.numbers.contains(&name) => Self::Number,
            _ if table.operations.contains(&name) => Self::Operation,
            _ if table.parentheses.contains(&name) => Self::Parentheses,
            _ if table.inlined.contains(&name) => Self::Inlined,
            _ if table.unread.contains(&name) => Self::Unread,
            _ => Self::labelled(table, name),
        }
    }

    fn labelled(table: &Table<K>, name: &str) -> Self {
        let renamed = table.renamed.iter().find(|(listed, _)| *listed == name);
        let kind = renamed.map(|&(_, kind)| kind);
        match kind.or_else(|| K::named(&name.to_upper_camel_case())) {
            Some(kind) if table.atoms.contains(&kind) => Self::Atom(kind),
            Some(kind) if table.literals.contains(&kind) => Self::Atom(kind),
            Some(kind) => Self::Node(kind),
            None => Self::Token,
        }
    }

    /// The role of a node of this shape, in a field of its parent.
    #[inline]
    pub(super) fn role<'f>(
        self,
        table: &IndexedTable<K>,
        parent: Self,
        field: impl Fn() -> Option<&'f str> + Copy,
    ) -> Role {
        let by_place = || match parent {
            Self::Node(parent) => table.role_in(parent, field),
            _ => Role::Expression,
        };
        match (self, parent) {
            (Self::Token | Self::Unread | Self::Inlined, _) => Role::Other,
            (Self::Name(Some(Role::Type)), Self::Node(parent))
                if table.is_type_name_in(parent, field) =>
            {
                Role::TypeName
            }
            (Self::Name(role), _) => role.unwrap_or_else(by_place),
            (Self::Number, _) => by_place(),
            (Self::Atom(kind) | Self::Node(kind), _) => table.role(kind).unwrap_or_else(by_place),
            (Self::Operation | Self::Parentheses, _) => Role::Expression,
        }
    }
}

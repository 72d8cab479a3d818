//! What each of tree-sitter's node kinds and fields becomes.

use std::sync::LazyLock;

use heck::ToUpperCamelCase;
use tree_sitter::TreeCursor;

use super::grammar::{GrammarKind, kinds};
use crate::lang::rust::kind::Kind;
use crate::term::Role;

/// What a tree-sitter node becomes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Token,
    /// With its role, if its kind tells.
    Name(Option<Role>),
    Number,
    /// A node with its whole text as one token.
    Atom(Kind),
    Node(Kind),
    /// Operands with operators between them.
    Operation,
    Parentheses,
    TokenTree,
}

impl Shape {
    /// Whether its children are mapped too.
    pub fn is_branch(self) -> bool {
        matches!(self, Self::Node(_) | Self::Operation | Self::Parentheses)
    }
}

fn shape_of_kind(GrammarKind { name, is_named }: GrammarKind) -> Shape {
    match (name, is_named) {
        ("_", _) => Shape::Name(Some(Role::Pattern)),
        (_, false) | ("mutable_specifier", _) => Shape::Token,
        ("identifier" | "self" | "super" | "crate", _) => Shape::Name(None),
        ("type_identifier" | "primitive_type", _) => Shape::Name(Some(Role::Type)),
        ("field_identifier" | "shorthand_field_identifier", _) => Shape::Name(Some(Role::Member)),
        ("integer_literal", _) => Shape::Number,
        ("binary_expression" | "let_chain", _) => Shape::Operation,
        ("parenthesized_expression", _) => Shape::Parentheses,
        ("token_tree", _) => Shape::TokenTree,
        ("scoped_type_identifier", _) => Shape::Node(Kind::ScopedIdentifier),
        ("generic_type_with_turbofish", _) => Shape::Node(Kind::GenericType),
        ("field_declaration" | "field_initializer", _) => Shape::Node(Kind::Field),
        ("unit_expression", _) => Shape::Node(Kind::TupleExpression),
        ("unit_type", _) => Shape::Node(Kind::TupleType),
        ("label", _) => Shape::Atom(Kind::LoopLabel),
        _ => match Kind::named(&name.to_upper_camel_case()) {
            Some(kind) if kind.is_literal() => Shape::Atom(kind),
            Some(kind @ (Kind::Lifetime | Kind::Metavariable)) => Shape::Atom(kind),
            Some(kind @ (Kind::NeverType | Kind::EmptyStatement | Kind::RemainingFieldPattern)) => {
                Shape::Atom(kind)
            }
            Some(kind) => Shape::Node(kind),
            // Only inside comments, literals and token trees, which the parser is not shown.
            None => Shape::Token,
        },
    }
}

pub fn shape_of(node: tree_sitter::Node) -> Shape {
    static SHAPES: LazyLock<Vec<Shape>> = LazyLock::new(|| kinds().map(shape_of_kind).collect());
    let shape = SHAPES.get(usize::from(node.kind_id()));
    shape.copied().unwrap_or(Shape::Token)
}

/// The role of the node at the cursor.
pub fn role_of(shape: Shape, parent: Shape, cursor: &TreeCursor) -> Role {
    let by_position = || role_in(parent, cursor);
    match shape {
        Shape::Token | Shape::TokenTree => Role::Other,
        Shape::Name(Some(Role::Type)) => role_of_type_name(parent, cursor),
        Shape::Name(role) => role.unwrap_or_else(by_position),
        Shape::Number => by_position(),
        Shape::Atom(kind) | Shape::Node(kind) => kind.role().unwrap_or_else(by_position),
        Shape::Operation | Shape::Parentheses => Role::Expression,
    }
}

/// The role of a name, path, literal or macro call at the cursor, whose parent is read as `parent`.
fn role_in(parent: Shape, cursor: &TreeCursor) -> Role {
    use Kind::*;
    let Shape::Node(parent) = parent else {
        return Role::Expression;
    };
    role_of_children(parent).unwrap_or_else(|| match (parent, cursor.field_name()) {
        (TupleStructPattern, Some(_)) => Role::Other,
        (TupleStructPattern | MatchPattern, None) | (_, Some("pattern")) => Role::Pattern,
        (_, Some("value" | "condition" | "length" | "body")) => Role::Expression,
        (_, Some("type" | "return_type" | "element" | "default_type" | "trait")) => Role::Type,
        (_, Some("field")) => Role::Member,
        _ => Role::Other,
    })
}

/// `None` where it depends on the child's field.
fn role_of_children(parent: Kind) -> Option<Role> {
    use Kind::*;
    Some(match parent {
        Arguments
        | ArrayExpression
        | AssignmentExpression
        | AwaitExpression
        | BaseFieldInitializer
        | Block
        | BreakExpression
        | CallExpression
        | CompoundAssignmentExpr
        | DeclarationList
        | ExpressionStatement
        | GenericFunction
        | IfExpression
        | IndexExpression
        | MatchExpression
        | RangeExpression
        | ReferenceExpression
        | ReturnExpression
        | ShorthandFieldInitializer
        | SourceFile
        | TryExpression
        | TupleExpression
        | UnaryExpression
        | WhileExpression
        | YieldExpression => Role::Expression,
        CapturedPattern | ClosureParameters | MutPattern | OrPattern | RefPattern
        | ReferencePattern | SlicePattern | TuplePattern => Role::Pattern,
        AbstractType
        | BoundedType
        | BracketedType
        | DynamicType
        | FunctionType
        | GenericType
        | OrderedFieldDeclarationList
        | Parameters
        | QualifiedType
        | RemovedTraitBound
        | StructExpression
        | TraitBounds
        | TupleType
        | TypeArguments
        | WherePredicate => Role::Type,
        Attribute | MacroInvocation | NegativeLiteral | RangePattern | ScopedIdentifier => {
            Role::Other
        }
        _ => return None,
    })
}

/// The role of a type's name at the cursor: a use, unless it is declared here or is part of a path.
fn role_of_type_name(parent: Shape, cursor: &TreeCursor) -> Role {
    use Kind::*;
    match parent {
        Shape::Node(ScopedIdentifier) => Role::TypeName,
        Shape::Node(
            AssociatedType | EnumItem | StructItem | TraitItem | TypeBinding | TypeItem
            | TypeParameter | UnionItem,
        ) if cursor.field_name() == Some("name") => Role::TypeName,
        _ => Role::Type,
    }
}

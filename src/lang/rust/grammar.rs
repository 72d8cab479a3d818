//! tree-sitter-rust: running it, and what each of its node kinds and fields becomes.

use std::cell::RefCell;
use std::ops::ControlFlow;
use std::sync::LazyLock;

use heck::ToUpperCamelCase;
use tree_sitter::{Language, ParseOptions, ParseState, Parser, Tree, TreeCursor};

use super::kind::Kind;
use crate::term::Role;

static LANGUAGE: LazyLock<Language> = LazyLock::new(|| tree_sitter_rust::LANGUAGE.into());

thread_local! {
    static PARSER: RefCell<Parser> = RefCell::new({
        let mut parser = Parser::new();
        parser.set_language(&LANGUAGE).expect("the grammar is built for this tree-sitter");
        parser
    });
}

/// Parses `text`, or gives the offset of the first syntax error.
pub fn parse(text: &[u8]) -> Result<Tree, usize> {
    // Error recovery can take very long, and its result is of no use here.
    const RECOVERY_CHECKS: usize = 20;
    let (mut first_error, mut checks) = (None, 0);
    let mut watch = |state: &ParseState| {
        if state.has_error() {
            first_error.get_or_insert(state.current_byte_offset());
            checks += 1;
        }
        if checks > RECOVERY_CHECKS {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    };
    let tree = PARSER.with_borrow_mut(|parser| {
        let options = ParseOptions::new().progress_callback(&mut watch);
        let tree = parser.parse_with_options(
            &mut |at, _| text.get(at..).unwrap_or_default(),
            None,
            Some(options),
        );
        if tree.is_none() {
            parser.reset();
        }
        tree
    });
    match tree {
        Some(tree) if tree.root_node().has_error() => Err(first_error_in(&tree)),
        Some(tree) => Ok(tree),
        None => Err(first_error.unwrap_or(0)),
    }
}

fn first_error_in(tree: &Tree) -> usize {
    let mut cursor = tree.walk();
    loop {
        let node = cursor.node();
        let moved = if node.has_error() {
            cursor.goto_first_child()
        } else {
            cursor.goto_next_sibling()
        };
        if !moved {
            // An error node with no error below it was skipped as a whole.
            let skipped = !node.has_error() && cursor.goto_parent();
            return if skipped { cursor.node() } else { node }.start_byte();
        }
    }
}

/// What a tree-sitter node becomes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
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

fn reading_of(name: &str, named: bool) -> Reading {
    match (name, named) {
        ("_", _) => Reading::Name(Some(Role::Pattern)),
        (_, false) | ("mutable_specifier", _) => Reading::Token,
        ("identifier" | "self" | "super" | "crate", _) => Reading::Name(None),
        ("type_identifier" | "primitive_type", _) => Reading::Name(Some(Role::Type)),
        ("field_identifier" | "shorthand_field_identifier", _) => Reading::Name(Some(Role::Member)),
        ("integer_literal", _) => Reading::Number,
        ("binary_expression" | "let_chain", _) => Reading::Operation,
        ("parenthesized_expression", _) => Reading::Parentheses,
        ("token_tree", _) => Reading::TokenTree,
        ("scoped_type_identifier", _) => Reading::Node(Kind::ScopedIdentifier),
        ("generic_type_with_turbofish", _) => Reading::Node(Kind::GenericType),
        ("field_declaration" | "field_initializer", _) => Reading::Node(Kind::Field),
        ("unit_expression", _) => Reading::Node(Kind::TupleExpression),
        ("unit_type", _) => Reading::Node(Kind::TupleType),
        ("label", _) => Reading::Atom(Kind::LoopLabel),
        _ => match Kind::named(&name.to_upper_camel_case()) {
            Some(kind) if kind.is_literal() => Reading::Atom(kind),
            Some(kind @ (Kind::Lifetime | Kind::Metavariable)) => Reading::Atom(kind),
            Some(kind @ (Kind::NeverType | Kind::EmptyStatement | Kind::RemainingFieldPattern)) => {
                Reading::Atom(kind)
            }
            Some(kind) => Reading::Node(kind),
            // Only inside comments, literals and token trees, which the parser is not shown.
            None => Reading::Token,
        },
    }
}

fn kinds() -> impl Iterator<Item = (&'static str, bool)> {
    let ids = 0..LANGUAGE.node_kind_count() as u16;
    ids.map(|id| {
        (
            LANGUAGE.node_kind_for_id(id).unwrap_or_default(),
            LANGUAGE.node_kind_is_named(id),
        )
    })
}

pub fn reading(node: tree_sitter::Node) -> Reading {
    static READINGS: LazyLock<Vec<Reading>> = LazyLock::new(|| {
        kinds()
            .map(|(name, named)| reading_of(name, named))
            .collect()
    });
    READINGS
        .get(usize::from(node.kind_id()))
        .copied()
        .unwrap_or(Reading::Token)
}

/// The kinds that `is` accepts, with the supertypes for expressions, types, patterns and literals.
pub fn named_kinds() -> impl Iterator<Item = &'static str> {
    kinds()
        .filter(|&(_, named)| named)
        .map(|(name, _)| name)
        .chain(["_expression", "_type", "_pattern", "_literal"])
}

/// The role of a name, path, literal or macro call at the cursor, whose parent is read as `parent`.
pub fn role_in(parent: Reading, cursor: &TreeCursor) -> Role {
    use Kind::*;
    let Reading::Node(parent) = parent else {
        return Role::Expression;
    };
    match parent {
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
        _ => match (parent, cursor.field_name()) {
            (TupleStructPattern, Some(_)) => Role::Other,
            (TupleStructPattern | MatchPattern, None) | (_, Some("pattern")) => Role::Pattern,
            (_, Some("value" | "condition" | "length" | "body")) => Role::Expression,
            (_, Some("type" | "return_type" | "element" | "default_type" | "trait")) => Role::Type,
            (_, Some("field")) => Role::Member,
            _ => Role::Other,
        },
    }
}

/// The role of a type's name at the cursor: a use, unless it is declared here or is part of a path.
pub fn role_of_type_name(parent: Reading, cursor: &TreeCursor) -> Role {
    use Kind::*;
    match parent {
        Reading::Node(ScopedIdentifier) => Role::TypeName,
        Reading::Node(
            AssociatedType | EnumItem | StructItem | TraitItem | TypeBinding | TypeItem
            | TypeParameter | UnionItem,
        ) if cursor.field_name() == Some("name") => Role::TypeName,
        _ => Role::Type,
    }
}

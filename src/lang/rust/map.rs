//! From tree-sitter's tree to values.
//!
//! A node becomes its kind's label and the list of its children, tokens included. Lists leave out
//! their delimiters and separators. `normalize` holds the places where the value differs from the tree.

use tree_sitter::TreeCursor;

use super::fragment::Unread;
use super::grammar::{self, Reading};
use super::kind::Kind;
use super::mask::Masked;
use super::normalize::Builder;
use crate::lang::{DEPTH_LIMIT, ReadError};
use crate::term::{Label, Node, Placement, Role, Span, Term, with_stack};

struct Mapper<'a, 'm> {
    build: Builder<'a>,
    masked: &'m Masked,
    /// The finished children of every open node.
    stack: Vec<Term<'a>>,
    depth: usize,
}

/// Parses masked text, and gives the value of the whole.
pub fn read<'a>(build: Builder<'a>, masked: &Masked) -> Result<Term<'a>, ReadError> {
    let tree =
        grammar::parse(&masked.text).map_err(|at| ReadError::Syntax(masked.source_offset(at)))?;
    let mut mapper = Mapper {
        build,
        masked,
        stack: Vec::new(),
        depth: 0,
    };
    let mut cursor = tree.walk();
    let root = cursor.node();
    mapper.node(&mut cursor, root, grammar::reading(root), Reading::Token)
}

impl<'a> Mapper<'a, '_> {
    fn span(&self, node: tree_sitter::Node) -> Span {
        self.masked.source_span(node.start_byte(), node.end_byte())
    }

    fn node(
        &mut self,
        cursor: &mut TreeCursor,
        node: tree_sitter::Node,
        reading: Reading,
        parent: Reading,
    ) -> Result<Term<'a>, ReadError> {
        let span = self.span(node);
        let by_position = || grammar::role_in(parent, cursor);
        let role = match reading {
            Reading::Token | Reading::TokenTree => Role::Other,
            _ if self.build.is_data => Role::Other,
            Reading::Name(Some(Role::Type)) => grammar::role_of_type_name(parent, cursor),
            Reading::Name(role) => role.unwrap_or_else(by_position),
            Reading::Number => by_position(),
            Reading::Atom(kind) | Reading::Node(kind) => kind.role().unwrap_or_else(by_position),
            Reading::Operation | Reading::Parentheses => Role::Expression,
        };
        let statement = matches!(
            parent,
            Reading::Node(Kind::Block | Kind::DeclarationList | Kind::SourceFile)
        );
        let placement = Placement {
            role,
            statement,
            ..Placement::default()
        };
        let build = self.build;
        Ok(match reading {
            Reading::Token => build.leaf(Label::Token, span, placement),
            Reading::Name(_) => build.leaf(Label::Name, span, placement),
            Reading::Number => build.number(span, placement),
            Reading::Atom(kind) => build.node(kind, &[build.token(span)], span, placement),
            Reading::TokenTree => {
                let unread = match self.stack[..] {
                    [.., name, _] if parent == Reading::Node(Kind::MacroInvocation) => {
                        Unread::of_macro(name)
                    }
                    _ => Unread::AttributeArguments,
                };
                build.arena.node(
                    Node {
                        placement,
                        ..unread.node(build.source, span)
                    }
                    .read_at(span),
                )
            }
            Reading::Node(_) | Reading::Operation | Reading::Parentheses => {
                let base = self.stack.len();
                self.depth += 1;
                if self.depth > DEPTH_LIMIT {
                    return Err(ReadError::TooDeep(span.start()));
                }
                with_stack(|| self.children(cursor, reading))?;
                self.depth -= 1;
                let term = build.normalized(reading, &self.stack[base..], span, placement, parent);
                self.stack.truncate(base);
                term
            }
        })
    }

    fn children(&mut self, cursor: &mut TreeCursor, parent: Reading) -> Result<(), ReadError> {
        if !cursor.goto_first_child() {
            return Ok(());
        }
        loop {
            let node = cursor.node();
            let term = self.node(cursor, node, grammar::reading(node), parent)?;
            self.stack.push(term);
            if !cursor.goto_next_sibling() {
                cursor.goto_parent();
                return Ok(());
            }
        }
    }
}

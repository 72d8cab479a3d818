//! From tree-sitter's tree to values.
//!
//! A node becomes its kind's label and the list of its children, tokens included. `normalize` holds
//! the places where the value differs from the tree.

use super::builder::{Builder, is_bare};
use super::macro_body;
use super::mask::Masked;
use super::normalize::{self, Branch, normalize};
use super::piecewise;
use super::shape::Shape;
use super::syntax_tree::{Subtree, SyntaxNode};
use super::unparsed::Unparsed;
use crate::lang::rust::kind::Kind;
use crate::lang::{DEPTH_LIMIT, ReadError};
use crate::term::{Label, Placement, Role, Span, Term, with_stack};

struct Mapper<'a, 'm> {
    build: Builder<'a>,
    masked: &'m Masked,
    /// What the parser was not shown, and is still to be put back.
    omitted: &'m [Term<'a>],
    /// The finished children of every open node.
    stack: Vec<Term<'a>>,
    depth: usize,
}

/// Parses masked text, and gives the value of the whole. `omitted` has the values of what it lacks.
pub fn map<'a>(
    build: Builder<'a>,
    masked: &Masked,
    omitted: &[Term<'a>],
) -> Result<Term<'a>, ReadError> {
    let error_at = |offset| ReadError::Syntax(masked.source_offset(offset));
    let nodes = piecewise::parse(&masked.text).map_err(error_at)?;
    let mut mapper = Mapper {
        build,
        masked,
        omitted,
        stack: Vec::new(),
        depth: 0,
    };
    let root = Subtree::all_in(&nodes).next().ok_or(error_at(0))?;
    mapper.node(root, Shape::Token)
}

impl<'a> Mapper<'a, '_> {
    fn node(&mut self, tree: Subtree, parent: Shape) -> Result<Term<'a>, ReadError> {
        let build = self.build;
        let shape = tree.node.shape;
        let span = self.masked.source_span(tree.node.range());
        let placement = self.placement(tree.node, parent);

        if self.masked.is_opaque(span) {
            return Ok(macro_body::opaque(build, shape, span, placement));
        }

        Ok(match shape {
            Shape::Token => build.leaf(Label::Token, span, placement),
            Shape::Name(_) => build.leaf(Label::Name, span, placement),
            Shape::Number => normalize::number(build, span, placement),
            Shape::Atom(kind) => build.atom(kind, span, placement),
            Shape::TokenTree => self.token_tree(span, parent),
            Shape::Node(_) | Shape::Operation | Shape::Parentheses => {
                let childless = Branch {
                    shape,
                    parent,
                    children: &[],
                    span,
                    placement,
                };
                self.branch(tree, childless)?
            }
        })
    }

    #[inline]
    fn branch(&mut self, tree: Subtree, childless: Branch<'a, '_>) -> Result<Term<'a>, ReadError> {
        let start = childless.span.start();
        let base = self.stack.len();
        self.depth += 1;
        if self.depth > DEPTH_LIMIT {
            return Err(ReadError::TooDeep(start));
        }
        let filler = with_stack(|| self.push_children(tree))?;
        self.depth -= 1;

        let branch = Branch {
            children: &self.stack[base..],
            ..childless
        };
        let term = match branch.children {
            [only] if filler > 0 && only.label != Label::Token => {
                normalize::unwrapped(self.build, only, &branch)
            }
            _ if confuses_bars(&branch) => return Err(ReadError::Syntax(start)),
            _ => normalize(self.build, &branch),
        };
        self.stack.truncate(base);
        Ok(term)
    }

    #[inline]
    fn placement(&self, node: SyntaxNode, parent: Shape) -> Placement<'a> {
        let role = if self.build.in_attribute {
            Role::Other
        } else {
            node.role
        };
        let statement = matches!(
            parent,
            Shape::Node(Kind::Block | Kind::DeclarationList | Kind::SourceFile)
        );
        Placement {
            role,
            statement,
            ..Placement::default()
        }
    }

    /// The arguments of a macro or attribute.
    fn token_tree(&self, span: Span, parent: Shape) -> Term<'a> {
        let unparsed = match self.stack[..] {
            [.., path, _bang] if parent == Shape::Node(Kind::MacroInvocation) => {
                Unparsed::of_macro(path)
            }
            _ => Unparsed::AttributeArguments,
        };
        self.build.unparsed(unparsed, span)
    }

    /// Gives the number of children that were left out as filler.
    fn push_children(&mut self, tree: Subtree) -> Result<usize, ReadError> {
        let parent = tree.node.shape;
        let mut filler = 0;
        for child in tree.children() {
            if self.masked.has_filler() && self.masked.is_filler(child.node.range()) {
                filler += 1;
                continue;
            }
            if !self.omitted.is_empty() {
                self.push_omitted_before(child.node, parent)?;
            }
            let term = self.node(child, parent)?;
            self.stack.push(term);
        }
        Ok(filler)
    }

    fn push_omitted_before(&mut self, node: SyntaxNode, parent: Shape) -> Result<(), ReadError> {
        let start = self.masked.source_offset(node.range().start);
        while let Some((&term, rest)) = self.omitted.split_first()
            && term.placement.span.start() < start
        {
            // A token waits for the innermost node that has the next one.
            if term.label == Label::Token && node.is_compound {
                break;
            }
            let fits = match parent {
                Shape::Node(kind) => term.label == Label::Token || holds_attributes(kind),
                _ => false,
            };
            if !fits {
                return Err(ReadError::Syntax(term.placement.span.start()));
            }
            self.stack.push(term);
            self.omitted = rest;
        }
        Ok(())
    }
}

/// The grammar allows an or-pattern as a closure's parameter and a closure in a pattern, and so
/// misreads `f(|x,| a, |y| b)` and `(| A, | B)`. As errors, they get their repairs.
fn confuses_bars(branch: &Branch) -> bool {
    let impossible = match branch.shape {
        Shape::Node(Kind::ClosureParameters) => Kind::OrPattern,
        Shape::Node(Kind::TuplePattern) => Kind::ClosureExpression,
        _ => return false,
    };
    let mut children = branch.children.iter();
    children.any(|child| impossible.is(child) && is_bare(child))
}

fn holds_attributes(kind: Kind) -> bool {
    kind.list_style().is_some() || matches!(kind, Kind::StructPattern | Kind::ForLifetimes)
}

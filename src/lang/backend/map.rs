//! From tree-sitter's tree to values.
//!
//! A node becomes its kind's label and the list of its children, tokens included, unless the table
//! or a hook says otherwise.

use super::builder::Builder;
use super::depth::too_deep;
use super::grammar::Grammar;
use super::lexer::Lexeme;
use super::masked::{Excerpt, Masked};
use super::normalize::{Branch, Leaf};
use super::shape::Shape;
use super::syntax_tree::{Parsed, Subtree, SyntaxNode};
use crate::lang::{DEPTH_LIMIT, ReadError};
use crate::term::{Label, Placement, Span, Term, with_stack};

const USUAL_STACK: usize = 32;

/// What the parser is shown, and where the value differs from its tree.
pub trait Parsing: Grammar {
    /// Gives the file that the excerpt makes. By default the parser sees all but the comments.
    fn parse_excerpt(build: Builder<'_, Self>, excerpt: Excerpt) -> Result<Term<'_>, ReadError> {
        let mut masked = Masked::opening(excerpt);
        let mut copied = excerpt.span.start();
        let tokens = Self::tokens(build.source, excerpt.span);
        for comment in tokens.filter(|token| token.lexeme == Lexeme::Comment) {
            masked.copy(build.source, Span::new(copied, comment.span.start()));
            masked.spell(b" ", comment.span.start());
            copied = comment.span.end();
        }
        masked.copy(build.source, Span::new(copied, excerpt.span.end()));
        masked.close(build.source, excerpt);
        map(build, &masked, &[])
    }

    /// The tree of a masked text.
    fn syntax_tree(self, text: &[u8]) -> Parsed<Self::Kind> {
        self.parser().parse(text)
    }

    fn leaf<'a>(build: Builder<'a, Self>, leaf: &Leaf<'a, '_, Self::Kind>) -> Term<'a> {
        build.plain_leaf(leaf)
    }

    /// The error is for a tree that the grammar accepts and the language does not.
    fn normalize<'a>(
        build: Builder<'a, Self>,
        branch: &Branch<'a, '_, Self::Kind>,
    ) -> Result<Term<'a>, ReadError> {
        Ok(build.plain_branch(branch))
    }

    /// Whether `normalize` can do without the brackets and commas among the children of this kind,
    /// so that no values need be made of them.
    fn ignores_delimiters(_list: Self::Kind) -> bool {
        false
    }

    /// Whether a node that the parser was not shown can be put back among the children of
    /// this kind.
    fn takes_omitted_nodes(_parent: Self::Kind) -> bool {
        false
    }
}

struct Mapper<'a, 'm, G: Grammar> {
    build: Builder<'a, G>,
    masked: &'m Masked,
    /// What the parser was not shown, and is still to be put back.
    omitted: &'m [Term<'a>],
    /// The finished children of every open node.
    stack: Vec<Term<'a>>,
    /// The children that are still to come, the next last.
    pending: Vec<Subtree<'m, G::Kind>>,
    depth: usize,
}

/// Parses masked text, and gives the value of the whole. `omitted` has the values of what it lacks.
pub fn map<'a, G: Parsing>(
    build: Builder<'a, G>,
    masked: &Masked,
    omitted: &[Term<'a>],
) -> Result<Term<'a>, ReadError> {
    let error_at = |offset| ReadError::Syntax(masked.source_offset(offset));
    if let Some(offset) = too_deep(&masked.text) {
        return Err(ReadError::TooDeep(masked.source_offset(offset)));
    }
    let nodes = build.language.syntax_tree(&masked.text).map_err(error_at)?;
    let mut mapper = Mapper {
        build,
        masked,
        omitted,
        stack: Vec::with_capacity(USUAL_STACK),
        pending: Vec::with_capacity(USUAL_STACK),
        depth: 0,
    };
    let root = Subtree::backwards_in(&nodes).next().ok_or(error_at(0))?;
    let placement = mapper.placement(root.node());
    mapper.node(root, Shape::Token, placement)
}

impl<'a, 'm, G: Parsing> Mapper<'a, 'm, G> {
    fn node(
        &mut self,
        tree: Subtree<'m, G::Kind>,
        parent: Shape<G::Kind>,
        placement: Placement<'a>,
    ) -> Result<Term<'a>, ReadError> {
        let shape = tree.node().shape;
        let span = self.masked.source_span(tree.node().range());
        let is_opaque = self.masked.is_opaque(span);
        if is_opaque || !shape.is_branch() {
            let leaf = Leaf {
                shape,
                parent,
                earlier: &self.stack,
                is_opaque,
                span,
                placement,
            };
            return Ok(G::leaf(self.build, &leaf));
        }

        let base = self.stack.len();
        self.depth += 1;
        if self.depth > DEPTH_LIMIT {
            return Err(ReadError::TooDeep(span.start()));
        }
        let filler = with_stack(|| self.push_children(tree))?;
        self.depth -= 1;

        let branch = Branch {
            shape,
            parent,
            children: &self.stack[base..],
            had_filler: filler > 0,
            span,
            placement,
        };
        let term = G::normalize(self.build, &branch)?;
        self.stack.truncate(base);
        Ok(term)
    }

    #[inline]
    fn placement(&self, node: SyntaxNode<G::Kind>) -> Placement<'a> {
        Placement {
            role: self.build.sole_role.unwrap_or(node.role),
            ..Placement::default()
        }
    }

    /// Gives the number of children that were left out as filler.
    fn push_children(&mut self, tree: Subtree<'m, G::Kind>) -> Result<usize, ReadError> {
        let parent = tree.node().shape;
        let is_block = matches!(parent, Shape::Node(kind) if G::table().is_block(kind));
        let ignores_delimiters = matches!(parent, Shape::Node(kind) if G::ignores_delimiters(kind))
            && !self.masked.has_filler()
            && self.omitted.is_empty();
        let mut filler = 0;
        let of_ancestors = self.pending.len();
        self.pending.extend(tree.children_backwards());
        while self.pending.len() > of_ancestors
            && let Some(child) = self.pending.pop()
        {
            if ignores_delimiters && self.is_delimiter(child.node()) {
                continue;
            }
            if self.masked.has_filler() && self.masked.is_filler(child.node().range()) {
                filler += 1;
                continue;
            }
            if !self.omitted.is_empty() {
                self.push_omitted_before(child.node(), parent)?;
            }
            let placement = Placement {
                statement: is_block,
                ..self.placement(child.node())
            };
            let term = self.node(child, parent, placement)?;
            self.stack.push(term);
        }
        Ok(filler)
    }

    #[inline]
    fn is_delimiter(&self, node: SyntaxNode<G::Kind>) -> bool {
        node.shape == Shape::Token
            && matches!(
                self.masked.text[node.range()],
                [b'(' | b')' | b'{' | b'}' | b',']
            )
    }

    fn push_omitted_before(
        &mut self,
        node: SyntaxNode<G::Kind>,
        parent: Shape<G::Kind>,
    ) -> Result<(), ReadError> {
        let start = self.masked.source_offset(node.range().start);
        while let Some((&term, rest)) = self.omitted.split_first()
            && term.placement.span.start() < start
        {
            // A token waits for the innermost node that has the next one.
            if term.label == Label::Token && node.is_compound {
                break;
            }
            let fits = match parent {
                Shape::Node(kind) => term.label == Label::Token || G::takes_omitted_nodes(kind),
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

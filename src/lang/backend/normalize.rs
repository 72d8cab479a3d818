//! The value of a node, where it is what the table says.

use super::builder::{Builder, extent, placement_for};
use super::grammar::Grammar;
use super::shape::Shape;
use crate::term::{Label, Node, Placement, Role, Span, Term};

/// An inner node of tree-sitter's tree, whose children have their values.
#[derive(Clone, Copy)]
pub struct Branch<'a, 'c, K> {
    pub shape: Shape<K>,
    pub parent: Shape<K>,
    pub children: &'c [Term<'a>],
    /// Some of its children were filler, and are left out.
    pub had_filler: bool,
    pub span: Span,
    pub placement: Placement<'a>,
}

/// A node whose inside is not mapped.
#[derive(Clone, Copy)]
pub struct Leaf<'a, 'c, K> {
    pub shape: Shape<K>,
    pub parent: Shape<K>,
    /// It ends with the siblings before the node.
    pub earlier: &'c [Term<'a>],
    /// It fills one of the masked text's opaque spans, and may have any shape.
    pub is_opaque: bool,
    pub span: Span,
    pub placement: Placement<'a>,
}

impl<'a, G: Grammar> Builder<'a, G> {
    #[inline]
    pub fn plain_leaf(self, leaf: &Leaf<'a, '_, G::Kind>) -> Term<'a> {
        let label = match leaf.shape {
            Shape::Atom(kind) => return self.atom(kind, leaf.span, leaf.placement),
            Shape::Name(_) => Label::Name,
            Shape::Number => Label::Number,
            _ => Label::Token,
        };
        self.leaf(label, leaf.span, leaf.placement)
    }

    pub fn plain_branch(self, branch: &Branch<'a, '_, G::Kind>) -> Term<'a> {
        let Branch {
            children,
            span,
            placement,
            ..
        } = *branch;
        match (branch.shape, children) {
            (Shape::Node(kind), _) if G::table().list_style(kind).is_some() => {
                self.list(kind, children, span, placement)
            }
            (Shape::Node(kind), _) => self.node(kind, children, span, placement),
            (Shape::Parentheses, [_open, inner, _close]) => self.grouped(inner, branch),
            _ => self.operation(children, placement),
        }
    }

    /// A list loses its delimiters and separators.
    pub fn list(
        self,
        kind: G::Kind,
        children: &[Term<'a>],
        span: Span,
        placement: Placement<'a>,
    ) -> Term<'a> {
        let mut elements = children.to_vec();
        elements.retain(|child| child.label != Label::Token);
        self.protect_marked(&mut elements, span.start());
        self.node(kind, &elements, span, placement)
    }

    /// Protects each element that follows a `rewrite: skip`. The list starts at `start`.
    pub fn protect_marked(self, elements: &mut [Term<'a>], start: usize) {
        let mut after = start;
        for element in elements {
            let own = element.placement.span;
            if G::says_skip(self.source, Span::new(after, own.start())) {
                *element = self.protected(element);
            }
            after = own.end();
        }
    }

    /// Grouping parentheses are no part of the value. They only widen its span.
    pub fn grouped(self, inner: Term<'a>, parentheses: &Branch<'a, '_, G::Kind>) -> Term<'a> {
        let placement = Placement {
            span: parentheses.span,
            anchor: Some(parentheses.span),
            role: inner.placement.role,
            ..parentheses.placement
        };
        self.arena.with_placement(inner, placement)
    }

    /// The first child of an operation, from its symbol.
    pub fn operator(self, span: Span) -> Term<'a> {
        let symbol = Node {
            placement: placement_for(Role::Other),
            ..Node::leaf(Label::Token, &self.source[span.range()])
        };
        self.operator_from(symbol.read_at(span))
    }

    fn operator_from(self, symbol: Node<'a>) -> Term<'a> {
        let known = G::table().operator_spelled(symbol.text);
        self.arena.node(Node {
            label: Label::Custom,
            text: known.map_or(symbol.text, |operator| operator.name().as_bytes()),
            ..symbol
        })
    }

    /// Operands with an operator between each two, grouped from the left.
    pub fn operation(self, children: &[Term<'a>], placement: Placement<'a>) -> Term<'a> {
        let mut left = children[0];
        let (pairs, _) = children[1..].as_chunks();
        for &[symbol, right] in pairs {
            let operator = match symbol.label {
                Label::Custom => symbol,
                _ => self.operator_from(*symbol),
            };
            let span = extent(&[left, right]);
            left = self.labelled(Label::Op, &[operator, left, right], span, placement);
        }
        left
    }
}

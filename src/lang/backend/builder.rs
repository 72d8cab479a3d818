//! Makes the nodes that stand for spans of the source.

use super::grammar::Grammar;
use super::kind::GrammarKind;
use crate::term::{Arena, Label, Node, Payload, Placement, Role, Span, Term};

#[derive(Clone, Copy)]
pub struct Builder<'a, G> {
    pub language: G,
    pub source: &'a [u8],
    pub arena: &'a Arena,
    /// The role of every node, where code is only data.
    pub sole_role: Option<Role>,
    /// Whether what the grammar rejects may be repaired and tried again.
    pub repairs: bool,
}

/// From the first to the last, of which there must be one.
pub fn extent(terms: &[Term]) -> Span {
    let (first, last) = (terms[0], terms[terms.len() - 1]);
    first.placement.span.join(last.placement.span)
}

/// Whether the source has no grouping parentheses round it.
pub fn is_bare(term: Term) -> bool {
    term.source_span() == Some(term.placement.span)
}

pub fn placement_for(role: Role) -> Placement<'static> {
    Placement {
        role,
        ..Placement::default()
    }
}

impl<'a, G: Grammar> Builder<'a, G> {
    pub fn new(language: G, source: &'a [u8], arena: &'a Arena) -> Self {
        Self {
            language,
            source,
            arena,
            sole_role: None,
            repairs: true,
        }
    }

    pub fn without_repairs(self) -> Self {
        Self {
            repairs: false,
            ..self
        }
    }

    pub fn leaf(self, label: Label, span: Span, placement: Placement<'a>) -> Term<'a> {
        let text = match label {
            Label::Name => G::value_of_name(self.spelling(span)),
            _ => self.spelling(span),
        };
        let leaf = Node {
            placement,
            ..Node::leaf(label, text)
        };
        self.arena.node(leaf.read_at(span))
    }

    /// CRLF is read as LF, in literals too, so a value does not depend on its file's line ends.
    pub fn spelling(self, span: Span) -> &'a [u8] {
        let text = &self.source[span.range()];
        if !text.contains(&b'\r') {
            return text;
        }
        let kept = (0..text.len())
            .filter(|&at| !text[at..].starts_with(b"\r\n"))
            .map(|at| text[at]);
        self.arena.bytes(&kept.collect::<Vec<_>>())
    }

    pub fn token(self, span: Span) -> Term<'a> {
        self.leaf(Label::Token, span, placement_for(Role::Other))
    }

    /// A node with its whole text as one token.
    pub fn atom(self, kind: G::Kind, span: Span, placement: Placement<'a>) -> Term<'a> {
        self.node(kind, &[self.token(span)], span, placement)
    }

    pub fn node(
        self,
        kind: G::Kind,
        children: &[Term<'a>],
        span: Span,
        placement: Placement<'a>,
    ) -> Term<'a> {
        self.labelled(kind.label(), children, span, placement)
    }

    /// A node that reaches as far as its children do.
    pub fn joined(
        self,
        kind: G::Kind,
        children: &[Term<'a>],
        placement: Placement<'a>,
    ) -> Term<'a> {
        self.node(kind, children, extent(children), placement)
    }

    pub fn labelled(
        self,
        label: Label,
        children: &[Term<'a>],
        span: Span,
        placement: Placement<'a>,
    ) -> Term<'a> {
        let payload = match label {
            Label::Op => Payload::Tuple,
            _ => Payload::List,
        };
        let node = Node {
            children: self.arena.terms(children),
            payload,
            placement,
            ..Node::leaf(label, b"")
        };
        self.arena.node(node.read_at(span))
    }

    pub fn in_role(self, term: Term<'a>, role: Role) -> Term<'a> {
        let placement = Placement {
            role,
            ..term.placement
        };
        self.arena.with_placement(term, placement)
    }

    /// The same node, which no strategy may change.
    pub fn protected(self, term: Term<'a>) -> Term<'a> {
        self.arena.node(Node {
            protected: true,
            ..*term
        })
    }
}

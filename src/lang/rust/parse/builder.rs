//! Makes the nodes that stand for spans of the source.

use super::unparsed::Unparsed;
use crate::lang::rust::kind::Kind;
use crate::lang::rust::lexer::Lexer;
use crate::lang::rust::names;
use crate::term::{Arena, Label, Node, Payload, Placement, Role, Span, Term};

#[derive(Clone, Copy)]
pub struct Builder<'a> {
    pub source: &'a [u8],
    pub arena: &'a Arena,
    /// Nothing is an expression there.
    pub(super) in_attribute: bool,
    /// Whether what the grammar rejects is repaired and tried again.
    pub(super) repairs: bool,
    /// Whether the bodies of `macro_rules!` are code, in which `$x` and `$(…)*` are opaque.
    pub reads_macro_bodies: bool,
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

impl<'a> Builder<'a> {
    pub fn new(source: &'a [u8], arena: &'a Arena) -> Self {
        Self {
            source,
            arena,
            in_attribute: false,
            repairs: true,
            reads_macro_bodies: false,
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
            Label::Name => names::value(self.spelling(span)),
            _ => self.spelling(span),
        };
        let leaf = Node {
            placement,
            ..Node::leaf(label, text)
        };
        self.arena.node(leaf.read_at(span))
    }

    /// Rust reads CRLF as LF, in literals too, so a value does not depend on its file's line ends.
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

    /// Several tokens as one, whose text does not depend on the spaces and comments between them.
    pub(super) fn data(self, span: Span) -> Term<'a> {
        let mut lexer = Lexer::new(self.source, span);
        let words: Vec<_> = std::iter::from_fn(|| lexer.next_code())
            .map(|token| self.spelling(token.span()))
            .collect();
        self.arena.node(Node {
            text: self.arena.bytes(&words.join(&b' ')),
            ..*self.token(span)
        })
    }

    /// A group of tokens, delimiters included, that is read when something looks inside it.
    pub(super) fn unparsed(self, unparsed: Unparsed, span: Span) -> Term<'a> {
        let node = Node {
            placement: placement_for(Role::Other),
            ..unparsed.node(&self.source[span.range()])
        };
        self.arena.node(node.read_at(span))
    }

    /// A node with its whole text as one token.
    pub fn atom(self, kind: Kind, span: Span, placement: Placement<'a>) -> Term<'a> {
        self.node(kind, &[self.token(span)], span, placement)
    }

    pub fn node(
        self,
        kind: Kind,
        children: &[Term<'a>],
        span: Span,
        placement: Placement<'a>,
    ) -> Term<'a> {
        self.labelled(kind.label(), children, span, placement)
    }

    /// A node that reaches as far as its children do.
    pub fn joined(self, kind: Kind, children: &[Term<'a>], placement: Placement<'a>) -> Term<'a> {
        self.node(kind, children, extent(children), placement)
    }

    pub(super) fn labelled(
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

    pub(super) fn in_role(self, term: Term<'a>, role: Role) -> Term<'a> {
        let placement = Placement {
            role,
            ..term.placement
        };
        self.arena.with_placement(term, placement)
    }
}

//! Values in memory.
//!
//! A variant's payload is spread into `children`: `L ()` has none, `L (a, (b, c))` has three, and
//! `L [a, b]` has two and a `Payload::List`. Each value has exactly one such form.

use super::label::{Label, Operator};
use super::layout::{ItemId, Layout, TypeId};
use super::placement::{Guard, Placement, Role};
use super::span::Span;

pub type Term<'a> = &'a Node<'a>;

/// The size is kept here, where it fills what would be padding.
#[derive(Clone, Copy, Debug)]
pub enum Origin<'a> {
    /// This node and all below it are as the source has them.
    Source(Span),
    /// A source node, with other children.
    Edited { original: Term<'a>, size: u32 },
    /// Made by a rule. `Arena::modelled` gives it a model.
    Built {
        model: Option<&'a Model<'a>>,
        size: u32,
    },
}

/// What a built node is laid out like. It stands apart to keep every node small.
#[derive(Clone, Copy, Debug, Default)]
pub struct Model<'a> {
    pub layout: Option<&'a Layout>,
    /// The matched source node whose layout it takes over.
    pub counterpart: Option<Term<'a>>,
}

/// What a node's children make up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Payload {
    /// Unit, one value, or pairs nested to the right.
    Tuple,
    List,
}

#[derive(Clone, Copy, Debug)]
pub struct Node<'a> {
    pub label: Label,
    pub text: &'a [u8],
    pub children: &'a [Term<'a>],
    pub payload: Payload,
    /// No strategy may change it: the source says so, or has a syntax error here.
    pub protected: bool,
    pub origin: Origin<'a>,
    pub placement: Placement<'a>,
}

// A file's memory is mostly nodes.
const _: () = assert!(size_of::<Node>() <= 80);

impl<'a> Node<'a> {
    pub fn new(label: Label, text: &'a [u8], children: &'a [Term<'a>], payload: Payload) -> Self {
        Self {
            label,
            text,
            children,
            payload,
            protected: false,
            origin: Origin::Built {
                model: None,
                size: size_of_parts(text, children),
            },
            placement: Placement::default(),
        }
    }

    pub fn leaf(label: Label, text: &'a [u8]) -> Self {
        Self::new(label, text, &[], Payload::Tuple)
    }

    pub fn list(label: Label, children: &'a [Term<'a>]) -> Self {
        Self::new(label, b"", children, Payload::List)
    }

    /// The same node, as read from `span` of the source.
    pub fn read_at(self, span: Span) -> Self {
        Self {
            origin: Origin::Source(span),
            placement: Placement {
                span,
                anchor: Some(span),
                ..self.placement
            },
            ..self
        }
    }

    /// About how many bytes it prints as. Shared subtrees count each time.
    pub fn size(&self) -> u32 {
        match self.origin {
            Origin::Source(span) => span.len() as u32,
            Origin::Edited { size, .. } | Origin::Built { size, .. } => size,
        }
    }

    pub fn has_list(&self) -> bool {
        self.payload == Payload::List
    }

    pub fn is_pristine(&self) -> bool {
        matches!(self.origin, Origin::Source(_))
    }

    /// The source node that this one is, or is an edit of.
    pub fn original(&'a self) -> Option<Term<'a>> {
        match self.origin {
            Origin::Source(_) => Some(self),
            Origin::Edited { original, .. } => Some(original),
            Origin::Built { .. } => None,
        }
    }

    /// Where the source has this node, without grouping parentheses.
    pub fn source_span(&self) -> Option<Span> {
        match self.origin {
            Origin::Source(span) => Some(span),
            Origin::Edited { original, .. } => original.source_span(),
            Origin::Built { .. } => None,
        }
    }

    /// The source node whose layout this one has or takes over.
    pub fn layout_source(&'a self) -> Option<Term<'a>> {
        match self.origin {
            Origin::Built { model, .. } => model?.counterpart,
            _ => self.original(),
        }
    }

    /// What its quote says of a built node's layout.
    pub fn layout(&self) -> Option<&'a Layout> {
        match self.origin {
            Origin::Built { model, .. } => model?.layout,
            _ => None,
        }
    }

    /// The item that a rule wrote here, while the node is as the rule built it.
    pub fn quoted_item(&self) -> Option<ItemId> {
        self.layout()?.item
    }

    pub fn inferred_type(&self) -> Option<TypeId> {
        self.layout()?.inferred
    }

    pub fn quoted_spelling(&self) -> Option<&'a [u8]> {
        match self.origin {
            Origin::Built {
                model:
                    Some(Model {
                        counterpart: Some(written),
                        ..
                    }),
                ..
            } if self.label == Label::Token => Some(written.text),
            _ => self.layout()?.spelling.as_deref(),
        }
    }

    /// Whether a list is written without delimiters. It does as the source list that it stands for,
    /// or else as its quote.
    pub fn omits_delimiters(&'a self) -> bool {
        let Some(source) = self.layout_source().filter(|it| it.label == self.label) else {
            let is_quoted_so = self.layout().is_some_and(|it| it.omits_delimiters);
            return is_quoted_so && !self.children.is_empty();
        };
        let start = source.children.first().map(|it| it.placement.span.start());
        !self.children.is_empty() && start == source.source_span().map(Span::start)
    }

    /// How many bytes a name is written with, its escape included.
    pub fn written_len(&self) -> usize {
        match (self.origin, self.quoted_spelling()) {
            (Origin::Source(span), _) => span.len(),
            (_, Some(spelling)) => spelling.len(),
            (_, None) => self.text.len(),
        }
    }

    pub fn is_token(&self, text: &str) -> bool {
        self.label == Label::Token && self.text == text.as_bytes()
    }

    /// The operator of a well-formed `Op`.
    pub fn operator(&self) -> Option<Operator> {
        let (Label::Op, Payload::Tuple, [operator, _, _]) =
            (self.label, self.payload, self.children)
        else {
            return None;
        };
        if operator.label != Label::Custom || !operator.children.is_empty() {
            return None;
        }
        Operator::named(operator.text)
    }

    /// The list elements that a `Run` stands for.
    pub fn run(&self) -> Option<&'a [Term<'a>]> {
        (self.label == Label::Run && self.has_list()).then_some(self.children)
    }

    /// The index of the child that is written at `position`: an operator is the first child, but
    /// stands between its operands.
    pub fn written_at(&self, position: usize) -> usize {
        let is_infix = self.label == Label::Op && self.children.len() == 3;
        match position {
            0 if is_infix => 1,
            1 if is_infix => 0,
            _ => position,
        }
    }

    /// The node that attributes and visibility belong to, or this one.
    pub fn undecorated(&'a self) -> Term<'a> {
        let (_, inner) = self.split_decoration();
        inner
    }

    /// The attributes and visibility, and the node that carries them.
    pub fn split_decoration(&'a self) -> (&'a [Term<'a>], Term<'a>) {
        match (self.label, self.payload, self.children) {
            (Label::Decorated, Payload::List, [decoration @ .., inner]) => (decoration, inner),
            _ => (&[], self),
        }
    }
}

impl Guard {
    pub fn admits(self, node: &Node) -> bool {
        match self {
            Self::Name => node.label == Label::Name,
            _ if node.placement.role == Role::Any => true,
            Self::Role(Role::Type) if node.placement.may_be_type => true,
            Self::Role(role) => node.placement.role == role,
            Self::Statement => node.placement.statement,
        }
    }
}

pub(super) fn size_of_parts(text: &[u8], children: &[Term]) -> u32 {
    let own = text.len().max(1) as u32;
    children
        .iter()
        .fold(own, |size, child| size.saturating_add(child.size()))
}

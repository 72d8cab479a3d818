//! Values in memory.
//!
//! A variant's payload is spread into `kids`: `L ()` has none, `L (a, (b, c))` has three, and
//! `L [a, b]` has two and is `listed`. Each value has exactly one such form.

use super::{Label, Layout, Operator, Seat, Span, deep};

pub type Term<'a> = &'a Node<'a>;

#[derive(Clone, Copy, Debug)]
pub enum Origin<'a> {
    /// This node and all below it are as the source has them.
    Source(Span),
    /// This source node, with other children.
    Edited(Term<'a>),
    /// Made by a rule. `twin` is the matched source node whose layout it takes over.
    Built {
        layout: Option<&'a Layout>,
        twin: Option<Term<'a>>,
    },
}

#[derive(Clone, Copy, Debug)]
pub struct Node<'a> {
    pub label: Label,
    pub text: &'a [u8],
    pub kids: &'a [Term<'a>],
    pub listed: bool,
    /// No strategy may change it: the source says so, or has a syntax error here.
    pub protected: bool,
    /// About how many bytes it prints as. Shared subtrees count each time.
    pub size: u32,
    pub origin: Origin<'a>,
    pub seat: Seat<'a>,
}

impl<'a> Node<'a> {
    pub fn new(label: Label, text: &'a [u8], kids: &'a [Term<'a>], listed: bool) -> Self {
        let size = size_of_parts(text, kids);
        let origin = Origin::Built {
            layout: None,
            twin: None,
        };
        Self {
            label,
            text,
            kids,
            listed,
            protected: false,
            size,
            origin,
            seat: Seat::default(),
        }
    }

    pub fn leaf(label: Label, text: &'a [u8]) -> Self {
        Self::new(label, text, &[], false)
    }

    /// The same node, as read from `span` of the source.
    pub fn read_at(self, span: Span) -> Self {
        let seat = Seat {
            place: span,
            home: span,
            ..self.seat
        };
        Self {
            origin: Origin::Source(span),
            size: span.len() as u32,
            seat,
            ..self
        }
    }

    pub fn is_pristine(&self) -> bool {
        matches!(self.origin, Origin::Source(_))
    }

    /// The source node that this one is, or is an edit of.
    pub fn original(&'a self) -> Option<Term<'a>> {
        match self.origin {
            Origin::Source(_) => Some(self),
            Origin::Edited(original) => Some(original),
            Origin::Built { .. } => None,
        }
    }

    /// Where the source has this node, without grouping parentheses.
    pub fn span(&self) -> Option<Span> {
        match self.origin {
            Origin::Source(span) => Some(span),
            Origin::Edited(original) => original.span(),
            Origin::Built { .. } => None,
        }
    }

    /// The source node whose layout this one has or takes over.
    pub fn model(&'a self) -> Option<Term<'a>> {
        match self.origin {
            Origin::Built { twin, .. } => twin,
            _ => self.original(),
        }
    }

    pub fn is_token(&self, text: &str) -> bool {
        self.label == Label::Token && self.text == text.as_bytes()
    }

    /// The operator of a well-formed `Op`.
    pub fn operator(&self) -> Option<Operator> {
        match self.kids {
            [operator, _, _]
                if self.label == Label::Op && !self.listed && operator.kids.is_empty() =>
            {
                Operator::named(operator.text).filter(|_| operator.label == Label::Custom)
            }
            _ => None,
        }
    }

    /// The list elements that a `Run` stands for.
    pub fn run(&self) -> Option<&'a [Term<'a>]> {
        (self.label == Label::Run && self.listed).then_some(self.kids)
    }

    /// The index of the child that is written at `position`: an operator stands between its operands.
    pub fn written_at(&self, position: usize) -> usize {
        if self.label == Label::Op && self.kids.len() == 3 && position < 2 {
            1 - position
        } else {
            position
        }
    }

    /// The node that attributes and visibility belong to, or this one.
    pub fn undecorated(&'a self) -> Term<'a> {
        self.split_decoration().1
    }

    pub fn split_decoration(&'a self) -> (&'a [Term<'a>], Term<'a>) {
        match self.kids.split_last() {
            Some((inner, decoration)) if self.label == Label::Decorated && self.listed => {
                (decoration, inner)
            }
            _ => (&[], self),
        }
    }
}

fn size_of_parts(text: &[u8], kids: &[Term]) -> u32 {
    kids.iter().fold(text.len().max(1) as u32, |size, kid| {
        size.saturating_add(kid.size)
    })
}

/// Holds the values of one file. They are freed together, so no destructor recurs.
#[derive(Default)]
pub struct Arena(bumpalo::Bump);

impl Arena {
    pub fn node<'a>(&'a self, node: Node<'a>) -> Term<'a> {
        self.0.alloc(node)
    }

    pub fn terms<'a>(&'a self, terms: &[Term<'a>]) -> &'a [Term<'a>] {
        self.0.alloc_slice_copy(terms)
    }

    pub fn bytes(&self, bytes: &[u8]) -> &[u8] {
        self.0.alloc_slice_copy(bytes)
    }

    pub fn used_bytes(&self) -> usize {
        self.0.allocated_bytes()
    }

    pub fn seated<'a>(&'a self, term: Term<'a>, seat: Seat<'a>) -> Term<'a> {
        self.node(Node { seat, ..*term })
    }

    /// `term` with other children, remembering where it came from.
    pub fn edited<'a>(&'a self, term: Term<'a>, kids: &[Term<'a>]) -> Term<'a> {
        let origin = if term.is_pristine() {
            Origin::Edited(term)
        } else {
            term.origin
        };
        self.node(Node {
            kids: self.terms(kids),
            size: size_of_parts(term.text, kids),
            origin,
            ..*term
        })
    }

    /// Adds what replaces one or more list elements, whose seat it has. The elements of a run share its place.
    pub fn splice<'a>(&'a self, list: &mut Vec<Term<'a>>, term: Term<'a>) {
        let Some(elements) = term.run() else {
            return list.push(term);
        };
        for (index, element) in elements.iter().enumerate() {
            let gap = if index == 0 {
                term.seat.gap
            } else {
                element.seat.gap
            };
            list.push(self.seated(
                element,
                Seat {
                    home: element.seat.home,
                    role: element.seat.role,
                    gap,
                    ..term.seat
                },
            ));
        }
    }

    /// The part of a payload that these spread children stand for.
    pub fn gathered<'a>(&'a self, kids: &'a [Term<'a>], listed: bool) -> Term<'a> {
        match kids {
            [only] if !listed => only,
            _ => self.node(Node::new(
                if listed { Label::List } else { Label::Tuple },
                b"",
                kids,
                listed,
            )),
        }
    }
}

/// Parses `Label::Unparsed` nodes on demand.
pub trait Unfold<'a> {
    fn parse_unparsed(&self, term: Term<'a>) -> Term<'a>;

    #[inline]
    fn unfold(&self, term: Term<'a>) -> Term<'a> {
        if matches!(term.label, Label::Unparsed(_)) {
            self.parse_unparsed(term)
        } else {
            term
        }
    }
}

/// For values that no source file is behind.
pub struct NothingUnparsed;

impl<'a> Unfold<'a> for NothingUnparsed {
    fn parse_unparsed(&self, term: Term<'a>) -> Term<'a> {
        term
    }
}

/// Whether two terms are the same value, wherever they came from.
pub fn equal<'a>(source: &(impl Unfold<'a> + ?Sized), left: Term<'a>, right: Term<'a>) -> bool {
    if std::ptr::eq(left, right)
        || (left.label == right.label && is_same_unparsed_text(left, right))
    {
        return true;
    }
    let (left, right) = (source.unfold(left), source.unfold(right));
    let same_head =
        left.label == right.label && left.listed == right.listed && left.text == right.text;
    same_head
        && left.kids.len() == right.kids.len()
        && (std::ptr::eq(left.kids, right.kids)
            || deep(|| {
                left.kids
                    .iter()
                    .zip(right.kids)
                    .all(|(left, right)| equal(source, left, right))
            }))
}

fn is_same_unparsed_text(left: Term, right: Term) -> bool {
    matches!(left.label, Label::Unparsed(_)) && left.text == right.text
}

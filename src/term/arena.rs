//! Where values live, and how one is made from another.

use super::label::Label;
use super::layout::Layout;
use super::node::{Model, Node, Origin, Payload, Term, size_of_parts};
use super::placement::Placement;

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

    pub fn with_placement<'a>(&'a self, term: Term<'a>, placement: Placement<'a>) -> Term<'a> {
        self.node(Node { placement, ..*term })
    }

    pub fn built<'a>(
        &'a self,
        layout: Option<&'a Layout>,
        counterpart: Option<Term<'a>>,
    ) -> Origin<'a> {
        let has_model = layout.is_some() || counterpart.is_some();
        Origin::Built(has_model.then(|| {
            &*self.0.alloc(Model {
                layout,
                counterpart,
            })
        }))
    }

    /// A list that is written anew, in the layout that `term` has or takes over.
    pub fn rebuilt<'a>(&'a self, term: Term<'a>, label: Label, children: &[Term<'a>]) -> Term<'a> {
        self.node(Node {
            origin: self.built(term.layout(), term.layout_source()),
            placement: term.placement,
            ..Node::list(label, self.terms(children))
        })
    }

    /// A token that has this value, and is written as `spelling`.
    pub fn spelled_token<'a>(&'a self, value: &'a [u8], spelling: &[u8]) -> Term<'a> {
        let written = self.node(Node::leaf(Label::Token, self.bytes(spelling)));
        self.node(Node {
            origin: self.built(None, Some(written)),
            ..Node::leaf(Label::Token, value)
        })
    }

    /// `term` with other children, remembering where it came from.
    pub fn edited<'a>(&'a self, term: Term<'a>, children: &[Term<'a>]) -> Term<'a> {
        let origin = match term.origin {
            Origin::Source(_) => Origin::Edited(term),
            // A path with other segments is no longer the item that its quote named, nor is a type
            // with other parts the one that was inferred.
            Origin::Built(_) if term.quoted_item().is_some() || term.inferred_type().is_some() => {
                Origin::Built(None)
            }
            origin => origin,
        };
        self.node(Node {
            children: self.terms(children),
            size: size_of_parts(term.text, children),
            origin,
            ..*term
        })
    }

    /// Adds `term` to a list. If it is a run, its elements are added, and they share its span.
    pub fn splice<'a>(&'a self, list: &mut Vec<Term<'a>>, term: Term<'a>) {
        let Some(elements) = term.run() else {
            list.push(term);
            return;
        };

        for (index, element) in elements.iter().enumerate() {
            let gap_from = if index == 0 { term } else { element };
            let placement = Placement {
                anchor: element.placement.anchor,
                role: element.placement.role,
                gap: gap_from.placement.gap,
                ..term.placement
            };
            list.push(self.with_placement(element, placement));
        }
    }

    /// The part of a payload that these spread children stand for.
    pub fn gathered<'a>(&'a self, children: &'a [Term<'a>], payload: Payload) -> Term<'a> {
        match (payload, children) {
            (Payload::Tuple, [only]) => only,
            (Payload::Tuple, _) => self.node(Node::new(Label::Tuple, b"", children, payload)),
            (Payload::List, _) => self.node(Node::list(Label::List, children)),
        }
    }
}

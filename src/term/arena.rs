//! Where values live, and how one is made from another.

use bumpalo::Bump;

use super::label::Label;
use super::node::{Model, Node, Origin, Payload, Term, size_of_parts};
use super::placement::Placement;

/// Holds the values of one file. They are freed together, so no destructor recurs.
#[derive(Default)]
pub struct Arena {
    values: Bump,
    /// Its chunks start small again, and so fit in the room that parsing has freed.
    edits: Bump,
}

impl Arena {
    pub fn node<'a>(&'a self, node: Node<'a>) -> Term<'a> {
        self.values.alloc(node)
    }

    pub fn terms<'a>(&'a self, terms: &[Term<'a>]) -> &'a [Term<'a>] {
        self.values.alloc_slice_copy(terms)
    }

    pub fn bytes(&self, bytes: &[u8]) -> &[u8] {
        self.values.alloc_slice_copy(bytes)
    }

    pub fn used_bytes(&self) -> usize {
        self.values.allocated_bytes() + self.edits.allocated_bytes()
    }

    pub fn with_placement<'a>(&'a self, term: Term<'a>, placement: Placement<'a>) -> Term<'a> {
        self.node(Node { placement, ..*term })
    }

    /// The new `node`, laid out like this.
    pub fn modelled<'a>(&'a self, node: Node<'a>, model: Model<'a>) -> Node<'a> {
        let says_anything = model.layout.is_some() || model.counterpart.is_some();
        let origin = Origin::Built {
            model: says_anything.then(|| &*self.values.alloc(model)),
            size: node.size(),
        };
        Node { origin, ..node }
    }

    /// A list that is written anew, in the layout that `term` has or takes over.
    pub fn rebuilt<'a>(&'a self, term: Term<'a>, label: Label, children: &[Term<'a>]) -> Term<'a> {
        let model = Model {
            layout: term.layout(),
            counterpart: term.layout_source(),
        };
        self.node(Node {
            placement: term.placement,
            ..self.modelled(Node::list(label, self.terms(children)), model)
        })
    }

    /// A token that has this value, and is written as `spelling`.
    pub fn spelled_token<'a>(&'a self, value: &'a [u8], spelling: &[u8]) -> Term<'a> {
        let written = self.node(Node::leaf(Label::Token, self.bytes(spelling)));
        let model = Model {
            layout: None,
            counterpart: Some(written),
        };
        self.node(self.modelled(Node::leaf(Label::Token, value), model))
    }

    /// `term` with other children, remembering where it came from.
    pub fn edited<'a>(&'a self, term: Term<'a>, children: &[Term<'a>]) -> Term<'a> {
        let size = size_of_parts(term.text, children);
        let origin = match term.origin {
            Origin::Source(_) => Origin::Edited {
                original: term,
                size,
            },
            Origin::Edited { original, .. } => Origin::Edited { original, size },
            // A path with other segments is no longer the item that its quote named, nor is a type
            // with other parts the one that was inferred.
            Origin::Built { .. }
                if term.quoted_item().is_some() || term.inferred_type().is_some() =>
            {
                Origin::Built { model: None, size }
            }
            Origin::Built { model, .. } => Origin::Built { model, size },
        };
        self.edits.alloc(Node {
            children: self.edits.alloc_slice_copy(children),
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

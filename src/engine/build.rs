//! Builds a rule's right side from its captures.

use crate::term::{
    Arena, Form, Label, Node, Origin, Pattern, PatternNode, Payload, Placement, Role, Slot, Span,
    Term, with_stack,
};

pub struct Builder<'a, 'b> {
    pub arena: &'a Arena,
    pub slots: &'b [Option<Term<'a>>],
    /// The place of the match.
    pub place: Span,
}

/// Spreads a pair, unit or list that ends a payload, as a written one is. Says whether the payload is a list.
pub fn spread_last(children: &mut Vec<Term>) -> bool {
    let is_alone = children.len() == 1;
    let is_spread = |last: &mut Term| match last.label {
        Label::Tuple => is_alone || !last.children.is_empty(),
        Label::List => is_alone,
        _ => false,
    };
    let Some(last) = children.pop_if(is_spread) else {
        return false;
    };
    children.extend(last.children);
    last.has_list()
}

impl<'a> Builder<'a, '_> {
    /// The right side, in the placement of what it replaces.
    pub fn replacement(&self, right: &'a Pattern, placement: Placement<'a>) -> Term<'a> {
        let built = self.build(right);
        let role = if right.role == Role::Any {
            placement.role
        } else {
            built.placement.role
        };
        self.arena
            .with_placement(built, Placement { role, ..placement })
    }

    fn captured(&self, slot: Slot) -> Term<'a> {
        self.slots[slot.index()].unwrap_or_else(|| self.arena.gathered(&[], Payload::List))
    }

    fn build(&self, pattern: &'a Pattern) -> Term<'a> {
        match &pattern.form {
            Form::Capture(slot) | Form::Splice(slot) => {
                self.placed(self.captured(*slot), pattern, true)
            }
            Form::Node(node) => {
                let placement = Placement {
                    span: self.place,
                    anchor: None,
                    role: pattern.role,
                    statement: pattern.statement,
                    gap: pattern.gap.as_ref(),
                };
                self.arena.node(Node {
                    placement,
                    ..with_stack(|| self.node(node))
                })
            }
        }
    }

    /// A capture keeps its place, which ties its comments to it, and takes the role of the hole.
    fn placed(&self, term: Term<'a>, hole: &'a Pattern, is_first: bool) -> Term<'a> {
        let keeps_role = hole.role == Role::Any
            || (term.placement.role == Role::Other && !term.children.is_empty());
        let role = if keeps_role {
            term.placement.role
        } else {
            hole.role
        };
        let statement = hole.statement
            || (term.placement.statement && (hole.is_splice() || hole.role == Role::Any));
        let gap = hole.gap.as_ref().filter(|_| is_first);
        let is_same = role == term.placement.role
            && statement == term.placement.statement
            && gap.is_none()
            && term.placement.gap.is_none();
        if is_same {
            term
        } else {
            self.arena.with_placement(
                term,
                Placement {
                    role,
                    statement,
                    gap,
                    ..term.placement
                },
            )
        }
    }

    fn node(&self, node: &'a PatternNode) -> Node<'a> {
        let mut children = Vec::with_capacity(node.children.len());
        for child in &node.children {
            let value = child.slot().map(|slot| self.captured(slot));
            match value.filter(|value| {
                child.is_splice() && (value.run().is_some() || value.label == Label::List)
            }) {
                Some(list) => children.extend(
                    list.children
                        .iter()
                        .enumerate()
                        .map(|(index, element)| self.placed(element, child, index == 0)),
                ),
                None => children.push(self.build(child)),
            }
        }
        let payload = if node.has_list() || spread_last(&mut children) {
            Payload::List
        } else {
            Payload::Tuple
        };
        let counterpart = node
            .counterpart
            .and_then(|slot| self.slots[slot.index()]?.layout_source());
        let origin = Origin::Built {
            layout: node.layout.as_deref(),
            counterpart,
        };
        Node {
            origin,
            ..Node::new(node.label, &node.text, self.arena.terms(&children), payload)
        }
    }
}

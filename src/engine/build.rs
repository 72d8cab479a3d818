//! Builds a rule's right side from its captures.

use crate::term::{
    Arena, Form, Label, Node, Origin, Pattern, PatternNode, Role, Seat, Slot, Span, Term, deep,
};

pub struct Builder<'a, 'b> {
    pub arena: &'a Arena,
    pub slots: &'b [Option<Term<'a>>],
    /// The place of the match.
    pub place: Span,
}

/// Spreads a pair, unit or list that ends a payload, as a written one is. Says whether the payload is a list.
pub fn spread_last(kids: &mut Vec<Term>) -> bool {
    let is_alone = kids.len() == 1;
    let is_spread = |last: &mut Term| match last.label {
        Label::Tuple => is_alone || !last.kids.is_empty(),
        Label::List => is_alone,
        _ => false,
    };
    let Some(last) = kids.pop_if(is_spread) else {
        return false;
    };
    kids.extend(last.kids);
    last.listed
}

impl<'a> Builder<'a, '_> {
    /// The right side, in the seat of what it replaces.
    pub fn replacement(&self, right: &'a Pattern, seat: Seat<'a>) -> Term<'a> {
        let built = self.build(right);
        let role = if right.role == Role::Any {
            seat.role
        } else {
            built.seat.role
        };
        self.arena.seated(built, Seat { role, ..seat })
    }

    fn captured(&self, slot: Slot) -> Term<'a> {
        self.slots[slot.index()].unwrap_or_else(|| self.arena.gathered(&[], true))
    }

    fn build(&self, pattern: &'a Pattern) -> Term<'a> {
        match &pattern.form {
            Form::Capture(slot) | Form::Splice(slot) => {
                self.placed(self.captured(*slot), pattern, true)
            }
            Form::Node(node) => {
                let seat = Seat {
                    place: self.place,
                    home: Span::default(),
                    role: pattern.role,
                    statement: pattern.statement,
                    gap: pattern.gap.as_ref(),
                };
                self.arena.node(Node {
                    seat,
                    ..deep(|| self.node(node))
                })
            }
        }
    }

    /// A capture keeps its place, which ties its comments to it, and takes the role of the hole.
    fn placed(&self, term: Term<'a>, hole: &'a Pattern, is_first: bool) -> Term<'a> {
        let keeps_role =
            hole.role == Role::Any || (term.seat.role == Role::Other && !term.kids.is_empty());
        let role = if keeps_role {
            term.seat.role
        } else {
            hole.role
        };
        let statement =
            hole.statement || (term.seat.statement && (hole.is_splice() || hole.role == Role::Any));
        let gap = hole.gap.as_ref().filter(|_| is_first);
        let is_same = role == term.seat.role
            && statement == term.seat.statement
            && gap.is_none()
            && term.seat.gap.is_none();
        if is_same {
            term
        } else {
            self.arena.seated(
                term,
                Seat {
                    role,
                    statement,
                    gap,
                    ..term.seat
                },
            )
        }
    }

    fn node(&self, node: &'a PatternNode) -> Node<'a> {
        let mut kids = Vec::with_capacity(node.kids.len());
        for kid in &node.kids {
            let value = kid.slot().map(|slot| self.captured(slot));
            match value.filter(|value| {
                kid.is_splice() && (value.run().is_some() || value.label == Label::List)
            }) {
                Some(list) => kids.extend(
                    list.kids
                        .iter()
                        .enumerate()
                        .map(|(index, element)| self.placed(element, kid, index == 0)),
                ),
                None => kids.push(self.build(kid)),
            }
        }
        let listed = node.listed || spread_last(&mut kids);
        let twin = node.twin.and_then(|slot| self.slots[slot.index()]?.model());
        let origin = Origin::Built {
            layout: node.layout.as_deref(),
            twin,
        };
        Node {
            origin,
            ..Node::new(node.label, &node.text, self.arena.terms(&kids), listed)
        }
    }
}

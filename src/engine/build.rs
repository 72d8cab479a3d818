//! Builds a rule's right side from its captures.

use crate::term::{
    Arena, Form, Gap, Label, Model, Node, Pattern, PatternNode, Payload, Placement, Role, Slot,
    Span, Term, with_stack,
};

/// `term` with another placement, but with its own role.
pub fn in_place_of<'a>(arena: &'a Arena, term: Term<'a>, placement: Placement<'a>) -> Term<'a> {
    let role = term.placement.role;
    arena.with_placement(term, Placement { role, ..placement })
}

/// Spreads a pair, unit or list that ends a tuple, as a written one is. Gives the new payload.
pub fn spread_last(children: &mut Vec<Term>) -> Payload {
    let is_alone = children.len() == 1;
    let is_spread = |last: &mut Term| match last.label {
        Label::Tuple => is_alone || !last.children.is_empty(),
        Label::List => is_alone,
        _ => false,
    };
    let Some(last) = children.pop_if(is_spread) else {
        return Payload::Tuple;
    };

    children.extend(last.children);
    last.payload
}

pub struct Instantiator<'a, 's> {
    pub arena: &'a Arena,
    pub slots: &'s [Option<Term<'a>>],
    /// The span of the match.
    pub span: Span,
}

impl<'a> Instantiator<'a, '_> {
    /// The right side, in the placement of what it replaces.
    pub fn replacement(&self, right: &'a Pattern, placement: Placement<'a>) -> Term<'a> {
        let built = self.build(right);
        if right.role == Role::Any {
            self.arena.with_placement(built, placement)
        } else {
            in_place_of(self.arena, built, placement)
        }
    }

    fn captured(&self, slot: Slot) -> Term<'a> {
        self.slots[slot.index()].unwrap_or_else(|| self.arena.gathered(&[], Payload::List))
    }

    fn build(&self, pattern: &'a Pattern) -> Term<'a> {
        let gap = pattern.gap.as_ref();
        let node = match &pattern.form {
            Form::Capture(slot) | Form::Splice(slot) | Form::Item { slot, .. } => {
                return self.in_hole(self.captured(*slot), pattern, gap);
            }
            Form::Node(node) => with_stack(|| self.build_node(node)),
        };

        let placement = Placement {
            span: self.span,
            anchor: None,
            role: pattern.role,
            statement: pattern.statement,
            may_be_type: false,
            gap,
        };
        self.arena.node(Node { placement, ..node })
    }

    /// A capture keeps its span and anchor, which tie its comments to it, and takes the role of the
    /// hole.
    fn in_hole(&self, term: Term<'a>, hole: &Pattern, gap: Option<&'a Gap>) -> Term<'a> {
        let old = &term.placement;
        // An `if` among statements is still an expression when it is moved with them.
        let stays_among_statements = old.statement && hole.is_splice() && hole.role == Role::Other;
        let keeps_role = hole.role == Role::Any
            || old.role == Role::Spread
            || stays_among_statements
            || (old.role == Role::Other && !term.children.is_empty());
        let role = if keeps_role { old.role } else { hole.role };
        let stays_statement = old.statement && (hole.is_splice() || hole.role == Role::Any);
        let statement = hole.statement || stays_statement;

        if role == old.role && statement == old.statement && gap.is_none() && old.gap().is_none() {
            return term;
        }
        let placement = Placement {
            role,
            statement,
            gap,
            ..*old
        };
        self.arena.with_placement(term, placement)
    }

    /// The elements that `hole` stands for, if it is a list capture that holds a list.
    fn spliced(&self, hole: &Pattern) -> Option<&'a [Term<'a>]> {
        let Form::Splice(slot) = hole.form else {
            return None;
        };
        let value = self.captured(slot);
        match value.label {
            Label::List => Some(value.children),
            _ => value.run(),
        }
    }

    fn build_node(&self, node: &'a PatternNode) -> Node<'a> {
        let mut children = Vec::with_capacity(node.children.len());
        for child in &node.children {
            let Some(elements) = self.spliced(child) else {
                children.push(self.build(child));
                continue;
            };

            // The space before the hole goes to the first element.
            let mut gap = child.gap.as_ref();
            children.reserve(elements.len());
            for element in elements {
                children.push(self.in_hole(element, child, gap.take()));
            }
        }

        let payload = match node.payload {
            Payload::List => Payload::List,
            Payload::Tuple => spread_last(&mut children),
        };
        let matched = node.counterpart.and_then(|slot| self.slots[slot.index()]);
        let counterpart = matched.and_then(Node::layout_source);
        let layout = node.layout.as_deref();
        let built = Node::new(node.label, &node.text, self.arena.terms(&children), payload);
        self.arena.modelled(
            built,
            Model {
                layout,
                counterpart,
            },
        )
    }
}

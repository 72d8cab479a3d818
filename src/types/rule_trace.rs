//! The trace of one rule: the paper's P- and T-R- rules.

use std::rc::Rc;

use super::shape::{Member, Shape, Tag, fresh_member};
use super::trace::{Certainty, Trace};
use super::unify::SHAPE_LIMIT;
use crate::program::Rule;
use crate::term::{Form, Label, Pattern, PatternNode, with_stack};

impl Trace {
    /// T-R-Lam: one trace, whose members are the pattern's variables.
    pub fn of_rule(rule: &Rule) -> Self {
        let mut reader = ShapeReader {
            rule,
            members: rule.captures.len() as Member,
            is_decorated: false,
            nodes: 0,
        };
        let input = reader.shape(&rule.left);
        let output = reader.shape(&rule.right);

        let is_widened = reader.nodes > SHAPE_LIMIT;
        let shape_decides = rule.conditions.is_empty()
            && rule.borrowed.is_empty()
            && rule.left.items().is_empty()
            && !reader.is_decorated
            && !rule.matches_run()
            && !is_widened;
        let changes_role = rule.guard.is_some() && rule.left.role != rule.right.role;
        let certainty = if !shape_decides {
            Certainty::Possible
        } else if changes_role {
            Certainty::Succeeds
        } else {
            Certainty::Exact
        };

        Self {
            certainty,
            guard: rule.guard,
            is_decorated: reader.is_decorated,
            is_run: rule.matches_run(),
            is_widened,
            ..Self::between(input, output, reader.members)
        }
    }
}

/// Reads a rule's patterns as shapes.
struct ShapeReader<'r> {
    rule: &'r Rule,
    members: Member,
    is_decorated: bool,
    nodes: usize,
}

impl ShapeReader<'_> {
    fn fresh(&mut self) -> Rc<Shape> {
        Shape::member(fresh_member(&mut self.members))
    }

    fn shape(&mut self, pattern: &Pattern) -> Rc<Shape> {
        self.is_decorated |= pattern.label() == Some(Label::Decorated);
        let (_, undecorated) = pattern.split_decoration();

        match &undecorated.form {
            Form::Capture(slot) | Form::Item { slot, .. } => Shape::member(slot.index() as Member),
            Form::Splice(slot) if self.rule.captures[slot.index()].is_list() => {
                Shape::member(slot.index() as Member)
            }
            Form::Node(node) if node.label != Label::Decorated => self.node(node),
            _ => self.fresh(),
        }
    }

    fn node(&mut self, node: &PatternNode) -> Rc<Shape> {
        self.nodes += 1 + node.children.len();
        if self.nodes > SHAPE_LIMIT {
            return self.fresh();
        }

        let mut shapes = Vec::new();
        for child in &node.children {
            shapes.push(with_stack(|| self.shape(child)));
        }
        let payload = if node.has_list() {
            list(&node.children, shapes)
        } else {
            tuple(shapes)
        };

        if matches!(node.label, Label::Tuple | Label::List) {
            return payload;
        }
        let tag = Tag {
            label: node.label,
            text: node.text.as_ref().into(),
        };
        Rc::new(Shape::Variant(tag, payload))
    }
}

/// Unit, or pairs nested to the right.
fn tuple(mut parts: Vec<Rc<Shape>>) -> Rc<Shape> {
    let mut rest = parts.pop().unwrap_or_else(|| Rc::new(Shape::Unit));
    while let Some(first) = parts.pop() {
        rest = Rc::new(Shape::Pair(first, rest));
    }
    rest
}

/// `shapes` are those of `elements`. A splice at the end is exactly the rest of the list.
fn list(elements: &[Pattern], shapes: Vec<Rc<Shape>>) -> Rc<Shape> {
    let mut rest = Rc::new(Shape::Nil);
    for (element, shape) in elements.iter().zip(shapes).rev() {
        rest = if !element.is_splice() {
            Rc::new(Shape::Cons(shape, rest))
        } else if *rest == Shape::Nil {
            shape
        } else {
            Rc::new(Shape::Append(shape, rest))
        };
    }
    rest
}

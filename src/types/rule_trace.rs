//! The trace of one rule: the paper's P- and T-R- rules.

use std::rc::Rc;

use super::kinds::Kinds;
use super::refusal::may_be_refused;
use super::shape::{Member, Shape, Tag, fresh_member};
use super::trace::{Certainty, Trace};
use super::unify::SHAPE_LIMIT;
use crate::program::{Program, Rule, RuleKind};
use crate::term::{
    Form, Guard, ItemId, Label, LabelSet, Pattern, PatternNode, Role, RoleSet, with_stack,
};

impl Trace {
    /// T-R-Lam: one trace, whose members are the pattern's variables. An item on the left may have
    /// any spelling, so it is a member too.
    pub fn of_rule(rule: &Rule) -> Self {
        ShapeReader::new(rule, None).trace()
    }

    /// With the sorts of its quotes, but still without its conditions.
    pub fn of_refined_rule(program: &Program, rule: &Rule) -> Self {
        let mut trace = Self::of_rule(rule).with_sorts(program, rule);
        let paths = LabelSet::of([Label::Name, program.language.path_label()]);
        rule.left.walk(&mut |part| {
            if let Form::Item { slot, .. } = part.form {
                trace
                    .kinds
                    .labels
                    .push((slot.index() as Member, paths.clone()));
            }
        });
        trace
    }

    /// With each item as its full path on both sides, and so the same as itself and no other.
    /// That is one of the ways in which the rule can apply, and not all of them.
    pub fn of_quoted_rule(program: &Program, rule: &Rule) -> Self {
        let trace = ShapeReader::new(rule, Some(program)).trace();
        trace.with_sorts(program, rule)
    }

    fn with_sorts(mut self, program: &Program, rule: &Rule) -> Self {
        match (rule.guard, self.input.root_member()) {
            (Some(Guard::Role(role)), _) => {
                self.kinds.input_roles = RoleSet::of(&[role, Role::Any])
            }
            (Some(Guard::Name), Some(root)) => {
                self.kinds.labels.push((root, LabelSet::of([Label::Name])))
            }
            _ => {}
        }
        self.kinds.output_roles = self.roles_of_result(rule);

        if self.is_run() {
            let lists = program.language.list_labels();
            self.holder = Some(Rc::new(Self {
                kinds: Kinds::in_place(lists.union(&LabelSet::of([Label::Run]))),
                ..Self::traversal()
            }));
        }
        self
    }

    fn roles_of_result(&self, rule: &Rule) -> Option<RoleSet> {
        if rule.kind == RuleKind::Match {
            return None;
        }
        if rule.right.label() != Some(Label::Name) || rule.right.role == Role::Any {
            return Some(RoleSet::ALL);
        }

        // A result that is equal to the match is the match, in its old role.
        let own = RoleSet::of(&[rule.right.role]);
        if self.input.may_meet(&self.output) {
            return Some(own.union(self.kinds.input_roles));
        }
        Some(own)
    }
}

/// Reads a rule's patterns as shapes.
struct ShapeReader<'r> {
    rule: &'r Rule,
    /// If items are read as their paths, the program that has those.
    items: Option<&'r Program>,
    members: Member,
    is_decorated: bool,
    nodes: usize,
}

impl<'r> ShapeReader<'r> {
    fn new(rule: &'r Rule, items: Option<&'r Program>) -> Self {
        Self {
            rule,
            items,
            members: rule.captures.len() as Member,
            is_decorated: false,
            nodes: 0,
        }
    }

    fn trace(mut self) -> Trace {
        let rule = self.rule;
        let input = self.shape(&rule.left);
        let output = self.shape(&rule.right);
        Trace {
            certainty: self.certainty(),
            guard: rule.guard,
            hides_detail: self.is_decorated,
            holder: rule.matches_run().then(|| Rc::new(Trace::unknown())),
            is_widened: self.nodes > SHAPE_LIMIT,
            ..Trace::between(input, output, self.members)
        }
    }

    /// Once both sides are read.
    fn certainty(&self) -> Certainty {
        let rule = self.rule;
        let shape_decides = rule.conditions.is_empty()
            && rule.borrowed.is_empty()
            && rule.left.items().is_empty()
            && !self.is_decorated
            && !rule.matches_run()
            && self.nodes <= SHAPE_LIMIT;
        if !shape_decides || may_be_refused(rule) {
            return Certainty::Possible;
        }

        // A later step sees what the shape of such a result does not show.
        let changes_role = rule.guard.is_some() && rule.left.role != rule.right.role;
        if changes_role {
            Certainty::Succeeds
        } else {
            Certainty::Exact
        }
    }

    fn fresh(&mut self) -> Rc<Shape> {
        Shape::member(fresh_member(&mut self.members))
    }

    fn shape(&mut self, pattern: &Pattern) -> Rc<Shape> {
        self.is_decorated |= pattern.label() == Some(Label::Decorated);
        let (_, undecorated) = pattern.split_decoration();

        if let (Some(program), Some(item)) = (self.items, item_of(undecorated)) {
            return path(program, item);
        }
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

fn item_of(pattern: &Pattern) -> Option<ItemId> {
    match &pattern.form {
        Form::Item { item, .. } => Some(*item),
        Form::Node(node) => node.layout.as_ref()?.item,
        Form::Capture(_) | Form::Splice(_) => None,
    }
}

/// The full path of an item. It starts with a token, so that no path that is only spelled is equal.
fn path(program: &Program, item: ItemId) -> Rc<Shape> {
    let language = program.language;
    let variant = |label, text: &[u8], payload| {
        let text = text.into();
        Rc::new(Shape::Variant(Tag { label, text }, payload))
    };
    let leaf = |label, text: &[u8]| variant(label, text, Rc::new(Shape::Unit));
    let cons = |first, rest| Rc::new(Shape::Cons(first, rest));

    let mut start = program[item].path();
    let later = start.segments.split_off(start.segments.len().min(1));
    let mut path = leaf(Label::Token, language.show_path(&start).as_bytes());
    for name in later {
        let last = cons(leaf(Label::Name, name.as_bytes()), Rc::new(Shape::Nil));
        let separator = leaf(Label::Token, language.path_separator().as_bytes());
        path = variant(
            language.path_label(),
            b"",
            cons(path, cons(separator, last)),
        );
    }
    path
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

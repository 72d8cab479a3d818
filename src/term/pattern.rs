//! Values with holes: the two sides of a rule.

use super::label::{Label, Operator};
use super::layout::{Gap, ItemId, Layout};
use super::node::Payload;
use super::placement::Role;
use super::stack::with_stack;

/// The number of a capture within its rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Slot(pub u32);

impl Slot {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug)]
pub struct Pattern {
    pub form: Form,
    /// The placement that a quote gives to whatever stands here.
    pub role: Role,
    pub statement: bool,
    pub gap: Option<Gap>,
}

#[derive(Clone, Debug)]
pub enum Form {
    Capture(Slot),
    /// A run of list elements.
    Splice(Slot),
    /// Any spelling of an item that `using` names. Only on the left. The slot keeps what matched.
    Item {
        item: ItemId,
        slot: Slot,
    },
    Node(PatternNode),
}

/// Spread in the same way as a [`super::Node`].
#[derive(Clone, Debug)]
pub struct PatternNode {
    pub label: Label,
    pub text: Box<[u8]>,
    pub children: Vec<Pattern>,
    pub payload: Payload,
    pub layout: Option<Box<Layout>>,
    /// On the left, the slot that keeps the matched node. On the right, the slot of the matched
    /// node whose layout this one takes over.
    pub counterpart: Option<Slot>,
}

impl From<Form> for Pattern {
    fn from(form: Form) -> Self {
        Self {
            form,
            role: Role::Any,
            statement: false,
            gap: None,
        }
    }
}

impl Pattern {
    pub fn new(label: Label, text: &[u8], children: Vec<Self>, payload: Payload) -> Self {
        Form::Node(PatternNode {
            label,
            text: text.into(),
            children,
            payload,
            layout: None,
            counterpart: None,
        })
        .into()
    }

    pub fn unit() -> Self {
        Self::new(Label::Tuple, b"", Vec::new(), Payload::Tuple)
    }

    pub fn list(elements: Vec<Self>) -> Self {
        Self::new(Label::List, b"", elements, Payload::List)
    }

    pub fn pair(first: Self, second: Self) -> Self {
        let mut children = vec![first];
        match second.form {
            Form::Node(rest) if rest.label == Label::Tuple && !rest.children.is_empty() => {
                children.extend(rest.children)
            }
            _ => children.push(second),
        }
        Self::new(Label::Tuple, b"", children, Payload::Tuple)
    }

    pub fn variant(label: Label, text: &[u8], payload: Self) -> Self {
        match payload.form {
            Form::Node(node) if matches!(node.label, Label::Tuple | Label::List) => {
                Self::new(label, text, node.children, node.payload)
            }
            _ => Self::new(label, text, vec![payload], Payload::Tuple),
        }
    }

    pub fn node(&self) -> Option<&PatternNode> {
        match &self.form {
            Form::Node(node) => Some(node),
            _ => None,
        }
    }

    pub fn label(&self) -> Option<Label> {
        self.node().map(|node| node.label)
    }

    pub fn slot(&self) -> Option<Slot> {
        match self.form {
            Form::Capture(slot) | Form::Splice(slot) => Some(slot),
            Form::Item { .. } | Form::Node(_) => None,
        }
    }

    /// The pattern of an empty quote, which deletes.
    pub fn is_empty_run(&self) -> bool {
        self.label() == Some(Label::Run) && self.children().is_empty()
    }

    /// Whether it matches or writes an item that `using` names.
    pub fn is_item(&self) -> bool {
        match &self.form {
            Form::Item { .. } => true,
            Form::Node(node) => node.layout.as_ref().is_some_and(|it| it.item.is_some()),
            Form::Capture(_) | Form::Splice(_) => false,
        }
    }

    pub fn is_splice(&self) -> bool {
        matches!(self.form, Form::Splice(_))
    }

    pub fn children(&self) -> &[Self] {
        self.node().map_or(&[], |node| &node.children)
    }

    /// The attributes and visibility written here, and what carries them.
    pub fn split_decoration(&self) -> (&[Self], &Self) {
        let is_decorated = self
            .node()
            .is_some_and(|node| node.label == Label::Decorated && node.has_list());
        match self.children() {
            [decoration @ .., inner] if is_decorated && !inner.is_splice() => (decoration, inner),
            _ => (&[], self),
        }
    }

    /// Visits this pattern and all below it, parents first.
    pub fn walk<'p>(&'p self, visit: &mut impl FnMut(&'p Self)) {
        visit(self);
        with_stack(|| self.children().iter().for_each(|child| child.walk(visit)));
    }

    pub fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Self)) {
        visit(self);
        if let Form::Node(node) = &mut self.form {
            with_stack(|| {
                node.children
                    .iter_mut()
                    .for_each(|child| child.walk_mut(visit))
            });
        }
    }

    /// The items that it matches in any spelling.
    pub fn items(&self) -> Vec<ItemId> {
        let mut items = Vec::new();
        self.walk(&mut |pattern| {
            if let Form::Item { item, .. } = pattern.form {
                items.push(item);
            }
        });
        items
    }

    /// The captures in order, with repeats.
    pub fn slots(&self) -> Vec<Slot> {
        let mut slots = Vec::new();
        self.walk(&mut |pattern| slots.extend(pattern.slot()));
        slots
    }
}

impl PatternNode {
    pub fn has_list(&self) -> bool {
        self.payload == Payload::List
    }

    /// The operator of an `Op` that names one.
    pub fn operator(&self) -> Option<Operator> {
        let [operator, _, _] = self.operands()?;
        let operator = operator.node()?;
        if operator.label != Label::Custom || !operator.children.is_empty() {
            return None;
        }
        Operator::named(&operator.text)
    }

    /// The operator and the two operands of a well-formed `Op`.
    pub fn operands(&self) -> Option<&[Pattern; 3]> {
        if self.label != Label::Op || self.has_list() {
            return None;
        }
        self.children.as_slice().try_into().ok()
    }
}

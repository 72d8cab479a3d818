//! Values with holes: the two sides of a rule.

use super::{Gap, Label, Layout, Operator, Role, deep};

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
    /// The seat that a quote gives to whatever stands here.
    pub role: Role,
    pub statement: bool,
    pub gap: Option<Gap>,
}

#[derive(Clone, Debug)]
pub enum Form {
    Capture(Slot),
    /// A run of list elements.
    Splice(Slot),
    Node(PatternNode),
}

/// Spread in the same way as a [`super::Node`].
#[derive(Clone, Debug)]
pub struct PatternNode {
    pub label: Label,
    pub text: Box<[u8]>,
    pub kids: Vec<Pattern>,
    pub listed: bool,
    pub layout: Option<Box<Layout>>,
    /// On the left, where the matched node is kept; on the right, where the model for the layout is.
    pub twin: Option<Slot>,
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
    pub fn new(label: Label, text: &[u8], kids: Vec<Self>, listed: bool) -> Self {
        Form::Node(PatternNode {
            label,
            text: text.into(),
            kids,
            listed,
            layout: None,
            twin: None,
        })
        .into()
    }

    pub fn unit() -> Self {
        Self::new(Label::Tuple, b"", Vec::new(), false)
    }

    pub fn list(elements: Vec<Self>) -> Self {
        Self::new(Label::List, b"", elements, true)
    }

    pub fn pair(first: Self, second: Self) -> Self {
        let mut kids = vec![first];
        match second.form {
            Form::Node(rest) if rest.label == Label::Tuple && !rest.kids.is_empty() => {
                kids.extend(rest.kids)
            }
            _ => kids.push(second),
        }
        Self::new(Label::Tuple, b"", kids, false)
    }

    pub fn variant(label: Label, text: &[u8], payload: Self) -> Self {
        match payload.form {
            Form::Node(node) if matches!(node.label, Label::Tuple | Label::List) => {
                Self::new(label, text, node.kids, node.listed)
            }
            _ => Self::new(label, text, vec![payload], false),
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
            Form::Node(_) => None,
        }
    }

    /// The pattern of an empty quote, which deletes.
    pub fn is_empty_run(&self) -> bool {
        self.label() == Some(Label::Run) && self.kids().is_empty()
    }

    pub fn is_splice(&self) -> bool {
        matches!(self.form, Form::Splice(_))
    }

    pub fn kids(&self) -> &[Self] {
        self.node().map_or(&[], |node| &node.kids)
    }

    /// The attributes and visibility written here, and what carries them.
    pub fn split_decoration(&self) -> (&[Self], &Self) {
        match self
            .node()
            .filter(|node| node.label == Label::Decorated && node.listed)
            .map(|node| &node.kids[..])
        {
            Some([decoration @ .., inner]) if !inner.is_splice() => (decoration, inner),
            _ => (&[], self),
        }
    }

    /// Visits this pattern and all below it, parents first.
    pub fn walk<'p>(&'p self, visit: &mut impl FnMut(&'p Self)) {
        visit(self);
        deep(|| self.kids().iter().for_each(|kid| kid.walk(visit)));
    }

    pub fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Self)) {
        visit(self);
        if let Form::Node(node) = &mut self.form {
            deep(|| node.kids.iter_mut().for_each(|kid| kid.walk_mut(visit)));
        }
    }

    /// The captures in order, with repeats.
    pub fn slots(&self) -> Vec<Slot> {
        let mut slots = Vec::new();
        self.walk(&mut |pattern| slots.extend(pattern.slot()));
        slots
    }
}

impl PatternNode {
    /// The operator of an `Op` that names one.
    pub fn operator(&self) -> Option<Operator> {
        let operator = self.operands()?[0].node()?;
        Operator::named(&operator.text)
            .filter(|_| operator.label == Label::Custom && operator.kids.is_empty())
    }

    /// The operator and the two operands of a well-formed `Op`.
    pub fn operands(&self) -> Option<&[Pattern; 3]> {
        self.kids
            .as_slice()
            .try_into()
            .ok()
            .filter(|_| self.label == Label::Op && !self.listed)
    }
}

//! Sets of labels and of roles: what can be said of a node without its text and children.

use fixedbitset::FixedBitSet;

use super::label::{Fragment, GrammarLabel, Label};
use super::placement::Role;

/// The labels that belong to no grammar. One fragment stands for all.
const SHARED: [Label; 10] = [
    Label::Tuple,
    Label::List,
    Label::Number,
    Label::Name,
    Label::Token,
    Label::Custom,
    Label::Op,
    Label::Run,
    Label::Decorated,
    Label::Unparsed(Fragment(0)),
];

const LABEL_COUNT: usize = SHARED.len() + 256;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LabelSet(FixedBitSet);

impl LabelSet {
    pub fn of(labels: impl IntoIterator<Item = Label>) -> Self {
        let mut bits = FixedBitSet::with_capacity(LABEL_COUNT);
        bits.extend(labels.into_iter().map(position));
        Self(bits)
    }

    pub fn all() -> Self {
        Self::of([]).complement()
    }

    pub fn complement(mut self) -> Self {
        self.0.toggle_range(..);
        self
    }

    pub fn intersection(mut self, other: &Self) -> Self {
        self.0.intersect_with(&other.0);
        self
    }

    pub fn union(mut self, other: &Self) -> Self {
        self.0.union_with(&other.0);
        self
    }

    pub fn without(mut self, label: Label) -> Self {
        self.0.remove(position(label));
        self
    }

    pub fn contains(&self, label: Label) -> bool {
        self.0.contains(position(label))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_clear()
    }

    pub fn iter(&self) -> impl Iterator<Item = Label> {
        self.0
            .ones()
            .map(|bit| match bit.checked_sub(SHARED.len()) {
                Some(number) => Label::Grammar(GrammarLabel(number as u8)),
                None => SHARED[bit],
            })
    }
}

fn position(label: Label) -> usize {
    match label {
        Label::Grammar(GrammarLabel(number)) => SHARED.len() + usize::from(number),
        _ => {
            let found = SHARED.iter().position(|&shared| shared == label);
            found.unwrap_or(SHARED.len() - 1)
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RoleSet(u16);

impl RoleSet {
    pub const ALL: Self = Self(u16::MAX);

    pub fn of(roles: &[Role]) -> Self {
        Self(roles.iter().fold(0, |bits, &role| bits | 1 << role as u16))
    }

    pub fn complement(self) -> Self {
        Self(!self.0)
    }

    pub fn intersection(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn contains(self, role: Role) -> bool {
        !self.intersection(Self::of(&[role])).is_empty()
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }
}

/// The nodes with one of some labels. A name has one label wherever it stands, so names are told
/// apart by their roles.
#[derive(Clone, Debug)]
pub struct NodeSet {
    pub labels: LabelSet,
    pub name_roles: RoleSet,
}

impl From<LabelSet> for NodeSet {
    fn from(labels: LabelSet) -> Self {
        let name_roles = RoleSet::ALL;
        Self { labels, name_roles }
    }
}

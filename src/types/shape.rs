//! One trace's slice of a type: what the paper's `Select` leaves once untraced parts are dropped.

use std::rc::Rc;

use crate::term::{Label, with_stack};

/// What tells one variant from another: its label, and its text if the label is a family.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Tag {
    pub label: Label,
    pub text: Rc<[u8]>,
}

impl Tag {
    /// Of a label that is no family.
    pub fn of(label: Label) -> Self {
        let text = Rc::default();
        Self { label, text }
    }
}

/// A trace member, numbered within its trace.
pub type Member = u32;

/// Takes the next number from a count of members.
pub fn fresh_member(count: &mut Member) -> Member {
    let member = *count;
    *count += 1;
    member
}

#[derive(Debug, PartialEq, Eq)]
pub enum Shape {
    Member(Member),
    Unit,
    Pair(Rc<Shape>, Rc<Shape>),
    Variant(Tag, Rc<Shape>),
    Nil,
    Cons(Rc<Shape>, Rc<Shape>),
    /// The elements of one list, then those of another. Only a least length is concluded from it.
    Append(Rc<Shape>, Rc<Shape>),
    /// What a traversal makes of this shape: the same root, with any children.
    Traversed(Rc<Shape>),
}

/// How many elements a list has for sure.
struct Length {
    least: usize,
    /// It can have no more.
    is_exact: bool,
}

impl Length {
    fn is_surely_less_than(&self, other: &Self) -> bool {
        self.is_exact && self.least < other.least
    }
}

impl Shape {
    pub fn member(member: Member) -> Rc<Self> {
        Rc::new(Self::Member(member))
    }

    pub fn parts(&self) -> impl Iterator<Item = &Rc<Self>> {
        let (first, second) = match self {
            Self::Member(_) | Self::Unit | Self::Nil => (None, None),
            Self::Variant(_, only) | Self::Traversed(only) => (Some(only), None),
            Self::Pair(first, second) | Self::Cons(first, second) | Self::Append(first, second) => {
                (Some(first), Some(second))
            }
        };
        first.into_iter().chain(second)
    }

    /// The same constructor over other parts. It is shared if they all are.
    pub fn map(self: &Rc<Self>, mut change: impl FnMut(&Rc<Self>) -> Rc<Self>) -> Rc<Self> {
        let mapped = match &**self {
            Self::Member(_) | Self::Unit | Self::Nil => return self.clone(),
            Self::Pair(first, second) => Self::Pair(change(first), change(second)),
            Self::Cons(first, second) => Self::Cons(change(first), change(second)),
            Self::Append(first, second) => Self::Append(change(first), change(second)),
            Self::Variant(tag, payload) => Self::Variant(tag.clone(), change(payload)),
            Self::Traversed(inner) => Self::Traversed(change(inner)),
        };
        let is_same = mapped
            .parts()
            .zip(self.parts())
            .all(|(new, old)| Rc::ptr_eq(new, old));
        if is_same {
            self.clone()
        } else {
            Rc::new(mapped)
        }
    }

    pub fn has_same_root(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Variant(ours, _), Self::Variant(theirs, _)) => ours == theirs,
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }

    /// That of every value with this shape, if they have one.
    pub fn label(&self) -> Option<Label> {
        match self {
            Self::Member(_) | Self::Traversed(_) => None,
            Self::Unit | Self::Pair(..) => Some(Label::Tuple),
            Self::Variant(tag, _) => Some(tag.label),
            Self::Nil | Self::Cons(..) | Self::Append(..) => Some(Label::List),
        }
    }

    /// The member that has its root, if that is open.
    pub fn root_member(&self) -> Option<Member> {
        match self {
            Self::Member(member) => Some(*member),
            Self::Traversed(inner) => with_stack(|| inner.root_member()),
            _ => None,
        }
    }

    /// Whether its root says nothing about a value's.
    pub fn is_open(&self) -> bool {
        matches!(
            self,
            Self::Member(_) | Self::Append(..) | Self::Traversed(_)
        )
    }

    /// A quick test that never misses a pair that unifies.
    pub fn may_meet(&self, other: &Self) -> bool {
        if self.is_open() || other.is_open() {
            return true;
        }
        let mut pairs = self.parts().zip(other.parts());
        self.has_same_root(other) && with_stack(|| pairs.all(|(a, b)| a.may_meet(b)))
    }

    pub fn may_be_as_long_as(&self, other: &Self) -> bool {
        let ours = self.length();
        let theirs = other.length();
        !ours.is_surely_less_than(&theirs) && !theirs.is_surely_less_than(&ours)
    }

    fn length(&self) -> Length {
        let mut least = 0;
        let mut has_splice = false;
        let mut rest = self;

        while let Self::Cons(_, tail) | Self::Append(_, tail) = rest {
            match rest {
                Self::Cons(..) => least += 1,
                _ => has_splice = true,
            }
            rest = tail;
        }

        let is_exact = !has_splice && *rest == Self::Nil;
        Length { least, is_exact }
    }

    /// Whether every value of the shape `other` has this shape too.
    pub fn covers(&self, other: &Self) -> bool {
        self.instance(other).is_some()
    }

    /// What its members stand for in `other`, if it covers that.
    pub fn instance<'s>(&self, other: &'s Self) -> Option<Vec<(Member, &'s Self)>> {
        let mut seen = Vec::new();
        self.covers_given(other, &mut seen).then_some(seen)
    }

    /// `seen` has what each member has stood for so far.
    fn covers_given<'s>(&self, other: &'s Self, seen: &mut Vec<(Member, &'s Self)>) -> bool {
        match *self {
            Self::Member(member) => {
                if let Some(&(_, earlier)) = seen.iter().find(|&&(known, _)| known == member) {
                    return earlier == other && other.is_definite();
                }
                seen.push((member, other));
                true
            }
            Self::Traversed(_) => false,
            _ => {
                let mut pairs = self.parts().zip(other.parts());
                self.has_same_root(other)
                    && with_stack(|| pairs.all(|(a, b)| a.covers_given(b, seen)))
            }
        }
    }

    /// Whether its members determine its value.
    fn is_definite(&self) -> bool {
        !matches!(self, Self::Traversed(_))
            && with_stack(|| self.parts().all(|part| part.is_definite()))
    }

    /// What two shapes have in common, with a new member wherever they differ.
    pub fn generalize(self: &Rc<Self>, other: &Self, members: &mut Member) -> Rc<Self> {
        if self.is_open() || !self.has_same_root(other) {
            return Self::member(fresh_member(members));
        }
        let mut theirs = other.parts();
        with_stack(|| self.map(|ours| ours.generalize(theirs.next().unwrap_or(ours), members)))
    }
}

//! One trace's slice of a type: what the paper's `Select` leaves when the untraced parts are dropped.

use std::rc::Rc;

use crate::term::{Label, with_stack};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Head {
    pub label: Label,
    pub text: Rc<[u8]>,
}

/// A trace member, numbered within its trace.
pub type Member = u32;

#[derive(Debug, PartialEq, Eq)]
pub enum Shape {
    Member(Member),
    Unit,
    Pair(Rc<Shape>, Rc<Shape>),
    Variant(Head, Rc<Shape>),
    Nil,
    Cons(Rc<Shape>, Rc<Shape>),
    /// The elements of one list, then those of another. Only a least length is concluded from it.
    Append(Rc<Shape>, Rc<Shape>),
    /// What a traversal makes of this shape: the same root, with any children.
    Traversed(Rc<Shape>),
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

    /// The same constructor over other parts.
    pub fn map(&self, mut change: impl FnMut(&Rc<Self>) -> Rc<Self>) -> Rc<Self> {
        Rc::new(match self {
            Self::Member(member) => Self::Member(*member),
            Self::Unit => Self::Unit,
            Self::Nil => Self::Nil,
            Self::Pair(first, second) => Self::Pair(change(first), change(second)),
            Self::Cons(first, second) => Self::Cons(change(first), change(second)),
            Self::Append(first, second) => Self::Append(change(first), change(second)),
            Self::Variant(head, payload) => Self::Variant(head.clone(), change(payload)),
            Self::Traversed(inner) => Self::Traversed(change(inner)),
        })
    }

    pub fn has_same_root(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Variant(ours, _), Self::Variant(theirs, _)) => ours == theirs,
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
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
        self.is_open()
            || other.is_open()
            || (self.has_same_root(other)
                && with_stack(|| self.parts().zip(other.parts()).all(|(a, b)| a.may_meet(b))))
    }

    /// The elements that a list has for sure, and whether it can have no more.
    fn length(&self) -> (usize, bool) {
        let (mut rest, mut length, mut is_exact) = (self, 0, true);
        while let Self::Cons(_, tail) | Self::Append(_, tail) = rest {
            let is_element = matches!(rest, Self::Cons(..));
            (rest, length, is_exact) = (
                tail,
                length + usize::from(is_element),
                is_exact && is_element,
            );
        }
        (length, is_exact && *rest == Self::Nil)
    }

    pub fn may_be_as_long_as(&self, other: &Self) -> bool {
        let ((ours, ours_is_exact), (theirs, theirs_is_exact)) = (self.length(), other.length());
        !(ours_is_exact && ours < theirs || theirs_is_exact && theirs < ours)
    }

    /// Whether every value of the shape `other` has this shape too.
    pub fn covers<'s>(&self, other: &'s Self, seen: &mut Vec<(Member, &'s Self)>) -> bool {
        match self {
            Self::Member(member) => match seen.iter().find(|entry| entry.0 == *member) {
                Some(&(_, earlier)) => earlier == other && other.is_definite(),
                None => {
                    seen.push((*member, other));
                    true
                }
            },
            Self::Traversed(_) => false,
            _ => {
                self.has_same_root(other)
                    && with_stack(|| {
                        self.parts()
                            .zip(other.parts())
                            .all(|(a, b)| a.covers(b, seen))
                    })
            }
        }
    }

    /// Whether its members determine its value.
    fn is_definite(&self) -> bool {
        !matches!(self, Self::Traversed(_))
            && with_stack(|| self.parts().all(|part| part.is_definite()))
    }

    /// What two shapes have in common, with a new member wherever they differ.
    pub fn generalize(&self, other: &Self, members: &mut Member) -> Rc<Self> {
        if self.is_open() || !self.has_same_root(other) {
            *members += 1;
            return Self::member(*members - 1);
        }
        let mut theirs = other.parts();
        with_stack(|| self.map(|ours| ours.generalize(theirs.next().unwrap_or(ours), members)))
    }
}

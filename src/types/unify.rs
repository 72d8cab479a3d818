//! The paper's `unifyTrace` and `Fresh`: joining the shapes of two traces, and renaming the result.

use std::rc::Rc;

use super::shape::{Member, Shape, fresh_member};
use crate::term::{Label, LabelSet, with_stack};

/// The nodes that one trace may have. Past this it is cut off, with new members for what is lost.
pub const SHAPE_LIMIT: usize = 4096;

/// Unification may take exponentially many steps when members repeat. Past this it assumes success.
pub(super) const STEP_LIMIT: usize = 16 * SHAPE_LIMIT;

/// A shape whose members count from `base`, which keeps two traces' members apart without copying.
#[derive(Clone)]
pub struct Shifted {
    shape: Rc<Shape>,
    base: Member,
}

impl Shifted {
    pub fn new(shape: &Rc<Shape>, base: Member) -> Self {
        Self {
            shape: shape.clone(),
            base,
        }
    }

    fn parts(&self) -> impl Iterator<Item = Self> {
        self.shape.parts().map(|part| Self::new(part, self.base))
    }

    fn as_member(&self) -> Option<Member> {
        match *self.shape {
            Shape::Member(member) => Some(self.base + member),
            _ => None,
        }
    }
}

/// The members of a trace being written out, and how much of it is written.
pub struct Renaming {
    /// The new number of each of the unifier's members.
    numbers: Vec<Option<Member>>,
    pub members: Member,
    pub nodes: usize,
    /// Variants below this many others are cut off.
    depth_limit: usize,
}

impl Renaming {
    pub fn new(depth_limit: usize) -> Self {
        Self {
            numbers: Vec::new(),
            members: 0,
            nodes: 0,
            depth_limit,
        }
    }

    /// `labels` under the new numbers, without the members that were not written out.
    pub fn renamed(&self, labels: &[(Member, LabelSet)]) -> Vec<(Member, LabelSet)> {
        let number = |member: Member| *self.numbers.get(member as usize)?;
        let labels = labels.iter();
        labels
            .filter_map(|(member, labels)| Some((number(*member)?, labels.clone())))
            .collect()
    }

    fn rename(&mut self, member: Member) -> Member {
        let index = member as usize;
        if self.numbers.len() <= index {
            self.numbers.resize(index + 1, None);
        }
        *self.numbers[index].get_or_insert_with(|| fresh_member(&mut self.members))
    }
}

/// Whether a member is within a shape.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Occurs {
    No,
    /// Only under something that may stand for less than it holds.
    Perhaps,
    Yes,
}

pub struct Unifier {
    /// By member.
    bindings: Vec<Option<Shifted>>,
    steps: usize,
    /// Something was assumed to fit without being checked.
    pub is_approximate: bool,
    pub hit_limit: bool,
}

impl Unifier {
    pub fn new(members: Member) -> Self {
        Self {
            bindings: vec![None; members as usize],
            steps: 0,
            is_approximate: false,
            hit_limit: false,
        }
    }

    /// Makes room for the members of one more trace, and gives their base.
    pub fn add_members(&mut self, count: Member) -> Member {
        let base = self.bindings.len();
        self.bindings.resize(base + count as usize, None);
        base as Member
    }

    /// The labels that are left to the free members, if each shape must have one of its set.
    /// `None` if one cannot.
    pub fn restrict(
        &mut self,
        restrictions: &[(Shifted, LabelSet)],
    ) -> Option<Vec<(Member, LabelSet)>> {
        let mut left: Vec<(Member, LabelSet)> = Vec::new();
        for (shape, labels) in restrictions {
            let root = self.root(shape.clone());
            let Some(member) = root.shape.root_member().map(|it| root.base + it) else {
                if !labels.contains(root.shape.label()?) {
                    return None;
                }
                continue;
            };

            let mut labels = labels.clone();
            if let Some(position) = left.iter().position(|(known, _)| *known == member) {
                let (_, earlier) = left.swap_remove(position);
                labels = labels.intersection(&earlier);
            }
            if labels.is_empty() {
                return None;
            }
            left.push((member, labels));
        }
        Some(left)
    }

    /// Says whether the two can be the same value. When in doubt they can, and nothing is bound.
    pub fn unify(&mut self, left: Shifted, right: Shifted) -> bool {
        self.count_step();
        if self.hit_limit {
            return true;
        }

        let left = self.root(left);
        let right = self.root(right);
        match (left.as_member(), right.as_member()) {
            (Some(ours), Some(theirs)) if ours == theirs => true,
            (_, Some(member)) => self.bind(member, left),
            (Some(member), _) => self.bind(member, right),
            (None, None) => with_stack(|| self.unify_roots(left, right)),
        }
    }

    /// Neither is a member.
    fn unify_roots(&mut self, left: Shifted, right: Shifted) -> bool {
        self.is_approximate |= left.shape.is_open() || right.shape.is_open();
        match (&*left.shape, &*right.shape) {
            (Shape::Append(..), _) | (_, Shape::Append(..)) => {
                left.shape.may_be_as_long_as(&right.shape)
            }
            (Shape::Traversed(inner), _) => {
                let before = self.with_any_children(&right);
                self.unify(Shifted::new(inner, left.base), before)
            }
            (_, Shape::Traversed(_)) => self.unify(right, left),
            _ => {
                let mut pairs = left.parts().zip(right.parts());
                left.shape.has_same_root(&right.shape) && pairs.all(|(a, b)| self.unify(a, b))
            }
        }
    }

    /// Writes a shape out with its bindings applied and its members renumbered. `depth` counts the
    /// variants above it. Once `renaming` has over `SHAPE_LIMIT` nodes, the result is of no use.
    pub fn resolve(&mut self, shape: Shifted, renaming: &mut Renaming, depth: usize) -> Rc<Shape> {
        renaming.nodes += 1;
        let root = self.root(shape);
        if let Some(member) = root.as_member() {
            let renamed = renaming.rename(member);
            return match *root.shape == Shape::Member(renamed) {
                true => root.shape,
                false => Shape::member(renamed),
            };
        }

        // Cutting at variants alone keeps what is left printable.
        let is_variant = matches!(*root.shape, Shape::Variant(..));
        if (is_variant && depth >= renaming.depth_limit) || renaming.nodes > SHAPE_LIMIT {
            return Shape::member(fresh_member(&mut renaming.members));
        }

        let depth = if is_variant { depth + 1 } else { depth };
        let resolve = |part: &_| self.resolve(Shifted::new(part, root.base), renaming, depth);
        with_stack(|| root.shape.map(resolve))
    }

    fn count_step(&mut self) {
        self.steps += 1;
        self.hit_limit |= self.steps > STEP_LIMIT;
    }

    fn add_member(&mut self, bound_to: Option<Shifted>) -> Rc<Shape> {
        self.bindings.push(bound_to);
        Shape::member(self.bindings.len() as Member - 1)
    }

    fn fresh(&mut self) -> Rc<Shape> {
        self.add_member(None)
    }

    /// Follows bindings until the root is known, or is a member or the traversal of one.
    fn root(&mut self, mut current: Shifted) -> Shifted {
        while let Some(member) = current.as_member()
            && let Some(bound) = &self.bindings[member as usize]
        {
            current = bound.clone();
        }
        let Shape::Traversed(inner) = &*current.shape else {
            return current;
        };

        let inner = with_stack(|| self.root(Shifted::new(inner, current.base)));
        match &*inner.shape {
            Shape::Member(_) => Shifted {
                shape: Rc::new(Shape::Traversed(inner.shape)),
                base: inner.base,
            },
            Shape::Traversed(_) => inner,
            Shape::Variant(_, payload) if **payload == Shape::Unit => inner,
            _ => self.with_any_children(&inner),
        }
    }

    /// What a traversal leaves of a shape: its root, with new members for its children.
    fn with_any_children(&mut self, root: &Shifted) -> Shifted {
        let shape = match &*root.shape {
            Shape::Variant(tag, _) if matches!(tag.label, Label::Name | Label::Token) => {
                return root.clone();
            }
            Shape::Variant(tag, payload) => {
                let payload = self.root(Shifted::new(payload, root.base));
                let payload = match tag.label {
                    Label::Op => self.with_any_operands(&payload),
                    _ => self.fresh(),
                };
                Rc::new(Shape::Variant(tag.clone(), payload))
            }
            Shape::Unit | Shape::Pair(..) => root.shape.map(|_| self.fresh()),
            _ => self.fresh(),
        };
        Shifted { shape, base: 0 }
    }

    /// The payload of an `Op` keeps its operator, which is not a child.
    fn with_any_operands(&mut self, payload: &Shifted) -> Rc<Shape> {
        let Shape::Pair(operator, operands) = &*payload.shape else {
            return self.fresh();
        };

        let operands = match **operands {
            Shape::Pair(..) => operands.map(|_| self.fresh()),
            _ => self.fresh(),
        };
        let operator = self.add_member(Some(Shifted::new(operator, payload.base)));
        Rc::new(Shape::Pair(operator, operands))
    }

    /// Fails if `member` occurs in `to`: no finite value holds itself.
    fn bind(&mut self, member: Member, to: Shifted) -> bool {
        match self.occurs(member, to.clone()) {
            Occurs::Yes => return false,
            Occurs::Perhaps => self.is_approximate = true,
            Occurs::No => self.bindings[member as usize] = Some(to),
        }
        true
    }

    fn occurs(&mut self, member: Member, within: Shifted) -> Occurs {
        self.count_step();
        if self.hit_limit {
            return Occurs::Perhaps;
        }
        let within = self.root(within);
        if within.as_member() == Some(member) {
            return Occurs::Yes;
        }

        let mut occurs = Occurs::No;
        for part in within.parts() {
            occurs = occurs.max(with_stack(|| self.occurs(member, part)));
        }

        if within.shape.is_open() {
            return occurs.min(Occurs::Perhaps);
        }
        occurs
    }
}

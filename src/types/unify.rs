//! The paper's `unifyTrace` and `Fresh`: joining the shapes of two traces, and renaming the result.

use std::rc::Rc;

use super::shape::{Member, Shape};
use crate::term::{Label, with_stack};

/// The nodes that one trace may have. Past this it is cut off, with new members for what is lost.
pub const SHAPE_LIMIT: usize = 4096;

/// Unification may take exponentially many steps when members repeat. Past this it assumes success.
const STEP_LIMIT: usize = 16 * SHAPE_LIMIT;

/// A shape whose members count from `base`, which keeps two traces' members apart without copying.
#[derive(Clone)]
pub struct Placed {
    pub shape: Rc<Shape>,
    pub base: Member,
}

impl Placed {
    pub fn new(shape: &Rc<Shape>, base: Member) -> Self {
        Self {
            shape: shape.clone(),
            base,
        }
    }

    fn parts(&self) -> impl Iterator<Item = Self> {
        self.shape.parts().map(|part| Self::new(part, self.base))
    }
}

pub struct Unifier {
    bindings: Vec<Option<Placed>>,
    steps: usize,
    /// Something was assumed to fit without being checked.
    pub is_approximate: bool,
    pub hit_limit: bool,
}

/// The members of a trace being written out, and what is left of its allowance.
pub struct Renaming {
    numbers: Vec<Option<Member>>,
    pub members: Member,
    pub nodes: usize,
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

    fn fresh(&mut self) -> Member {
        self.members += 1;
        self.members - 1
    }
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

    fn fresh(&mut self) -> Rc<Shape> {
        self.bindings.push(None);
        Shape::member(self.bindings.len() as Member - 1)
    }

    fn bind(&mut self, member: Member, to: Placed) {
        self.bindings[member as usize] = Some(to);
    }

    fn unbound(placed: &Placed) -> Option<Member> {
        if let Shape::Member(member) = *placed.shape {
            Some(placed.base + member)
        } else {
            None
        }
    }

    /// Follows bindings until the root is known, or is a member or the traversal of one.
    fn root(&mut self, mut placed: Placed) -> Placed {
        while let Some(bound) =
            Self::unbound(&placed).and_then(|member| self.bindings[member as usize].clone())
        {
            placed = bound;
        }
        let Shape::Traversed(inner) = &*placed.shape else {
            return placed;
        };
        let inner = with_stack(|| self.root(Placed::new(inner, placed.base)));
        match *inner.shape {
            Shape::Member(_) => Placed {
                shape: Rc::new(Shape::Traversed(inner.shape)),
                base: inner.base,
            },
            Shape::Traversed(_) => inner,
            Shape::Variant(_, ref payload) if **payload == Shape::Unit => inner,
            _ => self.freed(&inner),
        }
    }

    /// The root of a shape, with the operator of an `Op`, and new members for its children.
    fn freed(&mut self, placed: &Placed) -> Placed {
        let shape = match &*placed.shape {
            Shape::Variant(head, _) if matches!(head.label, Label::Name | Label::Token) => {
                return placed.clone();
            }
            Shape::Variant(head, payload) => {
                let payload = self.root(Placed::new(payload, placed.base));
                match &*payload.shape {
                    Shape::Pair(operator, operands) if head.label == Label::Op => {
                        let operands = if matches!(**operands, Shape::Pair(..)) {
                            operands.map(|_| self.fresh())
                        } else {
                            self.fresh()
                        };
                        let kept = self.fresh();
                        self.bind(
                            self.bindings.len() as Member - 1,
                            Placed::new(operator, payload.base),
                        );
                        Rc::new(Shape::Variant(
                            head.clone(),
                            Rc::new(Shape::Pair(kept, operands)),
                        ))
                    }
                    _ => Rc::new(Shape::Variant(head.clone(), self.fresh())),
                }
            }
            Shape::Unit | Shape::Pair(..) => placed.shape.map(|_| self.fresh()),
            _ => self.fresh(),
        };
        Placed { shape, base: 0 }
    }

    fn is_out_of_steps(&mut self) -> bool {
        self.steps += 1;
        self.hit_limit |= self.steps > STEP_LIMIT;
        self.hit_limit
    }

    /// Says whether the two can be the same value. When in doubt they can, and nothing is bound.
    pub fn unify(&mut self, left: Placed, right: Placed) -> bool {
        if self.is_out_of_steps() {
            return true;
        }
        let (left, right) = (self.root(left), self.root(right));
        match (Self::unbound(&left), Self::unbound(&right)) {
            (Some(ours), Some(theirs)) if ours == theirs => return true,
            (_, Some(member)) => return self.bind_checked(member, left),
            (Some(member), _) => return self.bind_checked(member, right),
            (None, None) => {}
        }
        self.is_approximate |= left.shape.is_open() || right.shape.is_open();
        with_stack(|| match (&*left.shape, &*right.shape) {
            (Shape::Traversed(_), Shape::Traversed(_)) => true,
            (Shape::Append(..), _) | (_, Shape::Append(..)) => {
                left.shape.may_be_as_long_as(&right.shape)
            }
            (Shape::Traversed(inner), _) => {
                let before = self.freed(&right);
                self.unify(Placed::new(inner, left.base), before)
            }
            (_, Shape::Traversed(_)) => self.unify(right.clone(), left.clone()),
            _ => {
                left.shape.has_same_root(&right.shape)
                    && left
                        .parts()
                        .zip(right.parts())
                        .all(|(a, b)| self.unify(a, b))
            }
        })
    }

    /// The occurs check: no finite value holds itself.
    fn bind_checked(&mut self, member: Member, to: Placed) -> bool {
        match self.occurrence(member, to.clone()) {
            Some(Occurrence::Proper) => return false,
            Some(Occurrence::Doubtful) => self.is_approximate = true,
            None => self.bind(member, to),
        }
        true
    }

    fn occurrence(&mut self, member: Member, within: Placed) -> Option<Occurrence> {
        if self.is_out_of_steps() {
            return Some(Occurrence::Doubtful);
        }
        let within = self.root(within);
        if Self::unbound(&within) == Some(member) {
            return Some(Occurrence::Proper);
        }
        let found = with_stack(|| {
            within
                .parts()
                .filter_map(|part| self.occurrence(member, part))
                .max()
        });
        found.map(|found| {
            if within.shape.is_open() {
                Occurrence::Doubtful
            } else {
                found
            }
        })
    }

    /// Writes a shape out with its bindings applied and its members renumbered.
    /// Once `renaming` has over `SHAPE_LIMIT` nodes, the result is of no use.
    pub fn resolve(&mut self, placed: Placed, renaming: &mut Renaming, depth: usize) -> Rc<Shape> {
        renaming.nodes += 1;
        let placed = self.root(placed);
        if let Some(member) = Self::unbound(&placed) {
            renaming.numbers.resize(self.bindings.len(), None);
            let number = renaming.numbers[member as usize].unwrap_or_else(|| renaming.fresh());
            renaming.numbers[member as usize] = Some(number);
            return Shape::member(number);
        }
        // Cutting at variants alone keeps what is left printable.
        let is_cut = depth >= renaming.depth_limit && matches!(*placed.shape, Shape::Variant(..));
        if is_cut || renaming.nodes > SHAPE_LIMIT {
            return Shape::member(renaming.fresh());
        }
        let depth = depth + usize::from(matches!(*placed.shape, Shape::Variant(..)));
        with_stack(|| {
            placed
                .shape
                .map(|part| self.resolve(Placed::new(part, placed.base), renaming, depth))
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Occurrence {
    /// Only under something that may stand for less than it holds.
    Doubtful,
    Proper,
}

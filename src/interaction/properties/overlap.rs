//! Two rules at work on the same code, one of them within the left side of the other.

use std::rc::Rc;

use crate::interaction::rule_view::unified;
use crate::term::with_stack;
use crate::types::{Renaming, SHAPE_LIMIT, Shape, Shifted, Trace};

pub struct Overlap {
    /// From the code before either rule to the result of the outer.
    pub trace: Trace,
    /// The same code after the inner rule alone.
    pub after_inner: Rc<Shape>,
}

impl Overlap {
    /// The most general code in which `part` of the input of `outer` is `meeting`, which is one end
    /// of `inner`. With the input of `inner`, it is their critical pair.
    pub fn new(
        outer: &Trace,
        part: &Rc<Shape>,
        inner: &Trace,
        meeting: &Rc<Shape>,
    ) -> Option<Self> {
        let mut unifier = unified(outer, part, inner, meeting)?;
        let base = outer.members;
        let labels =
            unifier.restrict(&[outer.restrictions(0), inner.restrictions(base)].concat())?;

        let mut renaming = Renaming::new(usize::MAX);
        let [before, after_inner] = [&inner.input, &inner.output].map(|plug| {
            let hole = Shape::member(unifier.add_members(1));
            unifier.unify(Shifted::new(plug, base), Shifted::new(&hole, 0));
            let whole = replaced(&outer.input, part, &hole);
            unifier.resolve(Shifted::new(&whole, 0), &mut renaming, 0)
        });
        let after_outer = unifier.resolve(Shifted::new(&outer.output, 0), &mut renaming, 0);

        let mut trace = Trace::between(before, after_outer, renaming.members);
        trace.guard = outer.guard;
        trace.kinds.labels = renaming.renamed(&labels);
        trace.is_widened =
            unifier.is_approximate || unifier.hit_limit || renaming.nodes > SHAPE_LIMIT;
        Some(Self { trace, after_inner })
    }

    /// Whether the two rules give the same code.
    pub fn is_trivial(&self) -> bool {
        !self.trace.is_widened && self.trace.output == self.after_inner
    }
}

fn replaced(shape: &Rc<Shape>, part: &Rc<Shape>, with: &Rc<Shape>) -> Rc<Shape> {
    if Rc::ptr_eq(shape, part) {
        return with.clone();
    }
    with_stack(|| shape.map(|inner| replaced(inner, part, with)))
}

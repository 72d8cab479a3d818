//! One way through a strategy: the inputs that can take it, and what they become.

use std::rc::Rc;

use super::shape::{Member, Shape, Tag};
use crate::program::StrategyId;
use crate::term::{Guard, Label};

/// The traces of a strategy, in the order in which they are tried.
pub type TraceList = Rc<[Rc<Trace>]>;

/// Picks a trace's input or its output.
pub type TraceEnd = fn(&Trace) -> &Rc<Shape>;

#[derive(Clone, Debug)]
pub struct Trace {
    pub input: Rc<Shape>,
    pub output: Rc<Shape>,
    pub demands: Vec<Demand>,
    /// How many members its shapes have.
    pub members: Member,
    pub certainty: Certainty,
    /// The certainty holds only where this does.
    pub guard: Option<Guard>,
    /// The rules on this path, and the recursive calls whose rules may be. Sorted.
    pub passes: Rc<[StrategyId]>,
    /// Shapes leave out attributes and visibility, and a rule on this path has some.
    pub is_decorated: bool,
    /// The shapes are those of a run of statements, while the input is the block that holds them.
    pub is_run: bool,
    /// A limit made it more general than the path is.
    pub is_widened: bool,
}

/// What is known of an input that has a trace's shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Certainty {
    /// It may take this path.
    Possible,
    /// The strategy succeeds on it, though perhaps by another path.
    Succeeds,
    /// It takes this path.
    Exact,
}

/// What a path needs a combinator's argument to do: the paper's strategy combinator environment.
#[derive(Clone, Debug)]
pub struct Demand {
    pub parameter: usize,
    pub input: Rc<Shape>,
    pub output: Rc<Shape>,
}

/// All the strategies that are in any of `sets`, sorted.
pub fn union<'t>(sets: impl IntoIterator<Item = &'t Rc<[StrategyId]>>) -> Rc<[StrategyId]> {
    let mut all = Vec::new();
    for set in sets {
        all.extend_from_slice(set);
    }
    all.sort_unstable();
    all.dedup();
    all.into()
}

/// What any of `traces` passes.
pub fn passes_of(traces: &[Rc<Trace>]) -> Rc<[StrategyId]> {
    union(traces.iter().map(|trace| &trace.passes))
}

impl Trace {
    pub(super) fn between(input: Rc<Shape>, output: Rc<Shape>, members: Member) -> Self {
        Self {
            input,
            output,
            demands: Vec::new(),
            members,
            certainty: Certainty::Possible,
            guard: None,
            passes: Rc::default(),
            is_decorated: false,
            is_run: false,
            is_widened: false,
        }
    }

    /// `a0 -> a1`: all that can be said when nothing is known.
    pub fn unknown() -> Self {
        Self::between(Shape::member(0), Shape::member(1), 2)
    }

    /// `a0 -> a0`.
    pub fn unchanged(certainty: Certainty) -> Self {
        Self {
            certainty,
            ..Self::between(Shape::member(0), Shape::member(0), 1)
        }
    }

    /// `a0 -> a0'`.
    pub fn traversal() -> Self {
        let output = Rc::new(Shape::Traversed(Shape::member(0)));
        Self::between(Shape::member(0), output, 1)
    }

    /// From a variant with this label, to anything.
    pub fn from_label(label: Label) -> Self {
        let text = Rc::default();
        let input = Rc::new(Shape::Variant(Tag { label, text }, Shape::member(0)));
        Self::between(input, Shape::member(1), 2)
    }

    /// T-S-Var: the most general trace, tied to the argument.
    pub fn of_parameter(parameter: usize) -> Self {
        let mut trace = Self::unknown();
        trace.demands.push(Demand {
            parameter,
            input: trace.input.clone(),
            output: trace.output.clone(),
        });
        trace
    }

    /// One trace that allows all that `traces` do.
    pub fn widened(traces: &[Rc<Self>]) -> Self {
        let whole: Vec<_> = traces.iter().map(Self::of_whole).collect();
        let mut members = 0;
        let input = common_shape(&whole, |trace| &trace.input, &mut members);
        let output = common_shape(&whole, |trace| &trace.output, &mut members);

        Self {
            passes: passes_of(traces),
            is_decorated: traces.iter().any(|trace| trace.is_decorated),
            is_widened: true,
            ..Self::between(input, output, members)
        }
    }

    pub fn passing(self, passes: Rc<[StrategyId]>) -> Self {
        Self { passes, ..self }
    }

    pub fn at_most(&self, certainty: Certainty) -> Self {
        Self {
            certainty: self.certainty.min(certainty),
            ..self.clone()
        }
    }

    /// The same path, with its input as its output.
    pub fn as_test(&self) -> Self {
        Self {
            output: self.input.clone(),
            ..self.clone()
        }
    }

    /// The trace with shapes that are true of the whole input and output.
    pub fn of_whole(self: &Rc<Self>) -> Rc<Self> {
        if self.is_run {
            Rc::new(Self::unknown().passing(self.passes.clone()))
        } else {
            self.clone()
        }
    }

    pub(super) fn takes_anything(&self) -> bool {
        matches!(*self.input, Shape::Member(_)) && self.guard.is_none()
    }

    /// Whether its guard lets through all that the guard of `other` does.
    pub(super) fn is_guarded_no_more_than(&self, other: &Self) -> bool {
        self.guard.is_none() || self.guard == other.guard
    }

    /// Whether the strategy of this trace succeeds on every input that could take `later`.
    pub fn shadows(&self, later: &Self) -> bool {
        let shape_omits_something = later.is_decorated || later.is_run;
        self.certainty >= Certainty::Succeeds
            && (self.takes_anything() || !shape_omits_something)
            && self.is_guarded_no_more_than(later)
            && self.input.covers(&later.input)
    }
}

/// What `traces` have in common at one end, with members counted on from `members`.
fn common_shape(traces: &[Rc<Trace>], end: TraceEnd, members: &mut Member) -> Rc<Shape> {
    let mut common = match traces.first() {
        Some(first) => end(first).clone(),
        None => Shape::member(0),
    };
    for trace in traces {
        common = common.generalize(end(trace), &mut 0);
    }

    // Generalizing a shape with itself only renumbers its members.
    common.generalize(&common, members)
}

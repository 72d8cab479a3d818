//! One way through a strategy: the inputs that can take it, and what they become.

use std::rc::Rc;

use fixedbitset::FixedBitSet;

use super::kinds::Kinds;
use super::shape::{Member, Shape, Tag};
use super::unify::Shifted;
use crate::program::StrategyId;
use crate::term::{Guard, Label, LabelSet, NodeSet};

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
    pub kinds: Kinds,
    pub certainty: Certainty,
    /// The certainty holds only where this does.
    pub guard: Option<Guard>,
    /// The rules on this path, and the recursive calls whose rules may be.
    pub passes: Rc<[StrategyId]>,
    /// It may take an input that a pattern of its shape would not: one with attributes or
    /// visibility, which shapes leave out, or with protected code.
    pub hides_detail: bool,
    /// If the shapes are those of a run of statements, the trace of the block that holds them.
    pub holder: Option<Rc<Trace>>,
    /// The output may hold an inferred type, which fits patterns of several shapes.
    pub holds_type: bool,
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

/// All the strategies that are in any of `sets`, each once.
pub fn union<'t>(sets: impl IntoIterator<Item = &'t Rc<[StrategyId]>>) -> Rc<[StrategyId]> {
    let mut all = Vec::new();
    let mut seen = FixedBitSet::new();
    let mut previous = None;
    for set in sets {
        // Neighbouring traces often share theirs.
        if previous.replace(set).is_some_and(|it| Rc::ptr_eq(it, set)) {
            continue;
        }
        let highest = set.iter().map(|id| id.index()).max();
        seen.grow(highest.map_or(0, |index| index + 1));
        all.reserve(set.len());
        for &id in set.iter() {
            if !seen.put(id.index()) {
                all.push(id);
            }
        }
    }
    all.into()
}

/// What any of `traces` passes.
pub fn passes_of(traces: &[Rc<Trace>]) -> Rc<[StrategyId]> {
    union(traces.iter().map(|trace| &trace.passes))
}

impl Trace {
    pub fn between(input: Rc<Shape>, output: Rc<Shape>, members: Member) -> Self {
        Self {
            input,
            output,
            demands: Vec::new(),
            members,
            kinds: Kinds::UNKNOWN,
            certainty: Certainty::Possible,
            guard: None,
            passes: Rc::default(),
            hides_detail: false,
            holder: None,
            holds_type: false,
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
            ..Self::between(Shape::member(0), Shape::member(0), 1).in_same_role()
        }
    }

    /// `a0 -> a0'`.
    pub fn traversal() -> Self {
        let output = Rc::new(Shape::Traversed(Shape::member(0)));
        Self::between(Shape::member(0), output, 1).in_same_role()
    }

    /// From a variant with this label, to anything.
    pub fn from_label(label: Label) -> Self {
        let input = Rc::new(Shape::Variant(Tag::of(label), Shape::member(0)));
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
            holds_type: false,
            // A test looks into protected code.
            hides_detail: self.hides_detail || self.input.label().is_some(),
            ..self.clone().in_same_role()
        }
    }

    fn in_same_role(mut self) -> Self {
        self.kinds.output_roles = None;
        self
    }

    pub fn is_run(&self) -> bool {
        self.holder.is_some()
    }

    /// What the root of the input may be.
    pub fn input_nodes(&self) -> NodeSet {
        NodeSet {
            labels: self.labels_at(&self.input),
            name_roles: self.kinds.input_roles,
        }
    }

    pub fn output_nodes(&self) -> NodeSet {
        NodeSet {
            labels: self.labels_at(&self.output),
            name_roles: self.kinds.final_roles(),
        }
    }

    fn labels_at(&self, shape: &Shape) -> LabelSet {
        let Some(member) = shape.root_member() else {
            return LabelSet::of(shape.label());
        };
        let known = self.kinds.labels_of(member);
        known.cloned().unwrap_or_else(LabelSet::all)
    }

    /// The labels of its members, for a unifier in which they count from `base`.
    pub fn restrictions(&self, base: Member) -> Vec<(Shifted, LabelSet)> {
        let shifted = |member| Shifted::new(&Shape::member(member), base);
        let labels = self.kinds.labels.iter();
        labels
            .map(|(member, labels)| (shifted(*member), labels.clone()))
            .collect()
    }

    /// The trace with shapes that are true of the whole input and output.
    pub fn of_whole(self: &Rc<Self>) -> Rc<Self> {
        match &self.holder {
            Some(holder) => Rc::new(Self::clone(holder).passing(self.passes.clone())),
            None => self.clone(),
        }
    }

    pub(super) fn takes_anything(&self) -> bool {
        matches!(*self.input, Shape::Member(_)) && self.guard.is_none()
    }

    /// Whether its guard lets through all that the guard of `other` does.
    pub fn is_guarded_no_more_than(&self, other: &Self) -> bool {
        self.guard.is_none() || self.guard == other.guard
    }

    /// Whether the strategy of this trace succeeds on every input that could take `later`.
    pub fn shadows(&self, later: &Self) -> bool {
        let shape_omits_something = later.hides_detail || later.is_run();
        self.certainty >= Certainty::Succeeds
            && (self.takes_anything() || !shape_omits_something)
            && self.is_guarded_no_more_than(later)
            && self.input.covers(&later.input)
    }
}

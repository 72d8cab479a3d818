//! One way through a strategy: the inputs that can take it, and what they become.

use std::rc::Rc;

use super::shape::{Head, Member, Shape};
use super::unify::{Placed, Renaming, SHAPE_LIMIT, Unifier};
use crate::program::{Rule, StrategyId};
use crate::term::{Form, Guard, Label, Pattern, with_stack};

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

#[derive(Clone, Debug)]
pub struct Trace {
    pub input: Rc<Shape>,
    pub output: Rc<Shape>,
    pub demands: Vec<Demand>,
    pub members: Member,
    pub certainty: Certainty,
    /// The certainty holds only where this does.
    pub guard: Option<Guard>,
    /// The rules on this path, and the recursive calls whose rules may be. In order.
    pub passes: Rc<[StrategyId]>,
    /// Shapes leave out attributes and visibility, and a rule on this path has some.
    pub is_decorated: bool,
    /// The shapes are those of a run of statements, while the input is the block that holds them.
    pub is_run: bool,
    /// A limit made it more general than the path is.
    pub is_widened: bool,
}

pub fn union<'t>(sets: impl IntoIterator<Item = &'t Rc<[StrategyId]>>) -> Rc<[StrategyId]> {
    let mut all: Vec<_> = sets
        .into_iter()
        .flat_map(|set| set.iter().copied())
        .collect();
    all.sort_unstable();
    all.dedup();
    all.into()
}

impl Trace {
    fn between(input: Rc<Shape>, output: Rc<Shape>, members: Member) -> Self {
        let (demands, guard, passes, is_decorated, is_run, is_widened) = Default::default();
        Self {
            input,
            output,
            demands,
            members,
            certainty: Certainty::Possible,
            guard,
            passes,
            is_decorated,
            is_run,
            is_widened,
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
        Self::between(
            Shape::member(0),
            Rc::new(Shape::Traversed(Shape::member(0))),
            1,
        )
    }

    /// From a variant with this label, to anything.
    pub fn from_label(label: Label) -> Self {
        Self::between(
            Rc::new(Shape::Variant(
                Head {
                    label,
                    text: Rc::default(),
                },
                Shape::member(0),
            )),
            Shape::member(1),
            2,
        )
    }

    /// T-S-Var: the most general trace, tied to the argument.
    pub fn of_parameter(parameter: usize) -> Self {
        let unknown = Self::unknown();
        Self {
            demands: vec![Demand {
                parameter,
                input: unknown.input.clone(),
                output: unknown.output.clone(),
            }],
            ..unknown
        }
    }

    /// T-R-Lam: one trace, whose members are the pattern's variables.
    pub fn of_rule(rule: &Rule) -> Self {
        let mut reader = Reader {
            rule,
            members: rule.captures.len() as Member,
            is_decorated: false,
            nodes: 0,
        };
        let (input, output) = (reader.shape(&rule.left), reader.shape(&rule.right));
        let is_widened = reader.nodes > SHAPE_LIMIT;
        let is_exact = rule.conditions.is_empty()
            && rule.borrowed.is_empty()
            && !reader.is_decorated
            && !rule.matches_run()
            && !is_widened;
        let changes_role = rule.guard.is_some() && rule.left.role != rule.right.role;
        let certainty = match (is_exact, changes_role) {
            (false, _) => Certainty::Possible,
            (true, true) => Certainty::Succeeds,
            (true, false) => Certainty::Exact,
        };
        let (guard, is_decorated, is_run) = (rule.guard, reader.is_decorated, rule.matches_run());
        Self {
            certainty,
            guard,
            is_decorated,
            is_run,
            is_widened,
            ..Self::between(input, output, reader.members)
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

    /// The trace with shapes that are true of the whole input and output.
    pub fn of_whole(self: &Rc<Self>) -> Rc<Self> {
        if self.is_run {
            Rc::new(Self::unknown().passing(self.passes.clone()))
        } else {
            self.clone()
        }
    }

    /// The body of `compTrace`'s loops, for `seq`: this path and then `next`, if they connect.
    /// `nodes` counts the work.
    pub fn then(&self, next: &Self, nodes: &mut usize) -> Option<Self> {
        if !self.output.may_meet(&next.input) {
            return None;
        }
        let base = self.members;
        let mut unifier = Unifier::new(base + next.members);
        if !unifier.unify(Placed::new(&self.output, 0), Placed::new(&next.input, base)) {
            return None;
        }
        let mut depth_limit = usize::MAX;
        let joined = loop {
            let mut renaming = Renaming::new(depth_limit);
            let mut resolve = |shape: &Rc<Shape>, base| {
                unifier.resolve(Placed::new(shape, base), &mut renaming, 0)
            };
            let (input, output) = (resolve(&self.input, 0), resolve(&next.output, base));
            let demands = self
                .demands
                .iter()
                .map(|demand| (demand, 0))
                .chain(next.demands.iter().map(|demand| (demand, base)));
            let demand = |(demand, base): (&Demand, _)| Demand {
                input: resolve(&demand.input, base),
                output: resolve(&demand.output, base),
                ..*demand
            };
            let demands = demands.take(SHAPE_LIMIT / 16).map(demand).collect();
            *nodes += renaming.nodes;
            if renaming.nodes <= SHAPE_LIMIT || depth_limit == 0 {
                break Self {
                    demands,
                    ..Self::between(input, output, renaming.members)
                };
            }
            depth_limit = depth_limit.min(8) / 2;
        };
        let is_widened =
            self.is_widened || next.is_widened || unifier.hit_limit || depth_limit != usize::MAX;
        let is_sure = !is_widened
            && !unifier.is_approximate
            && (next.guard.is_none() || next.guard == self.guard);
        let takes_anything = matches!(*next.input, Shape::Member(_)) && next.guard.is_none();
        let certainty = match self.certainty {
            Certainty::Exact if is_sure => next.certainty,
            Certainty::Succeeds if is_sure && takes_anything => {
                next.certainty.min(Certainty::Succeeds)
            }
            _ => Certainty::Possible,
        };
        *nodes += self.passes.len() + next.passes.len();
        let (passes, is_decorated) = (
            union([&self.passes, &next.passes]),
            self.is_decorated || next.is_decorated,
        );
        Some(Self {
            certainty,
            guard: self.guard,
            passes,
            is_decorated,
            is_widened,
            ..joined
        })
    }

    /// Whether the strategy of this trace succeeds on every input that could take `later`.
    pub fn shadows(&self, later: &Self) -> bool {
        let takes_anything = matches!(*self.input, Shape::Member(_)) && self.guard.is_none();
        self.certainty >= Certainty::Succeeds
            && (takes_anything || !(later.is_decorated || later.is_run))
            && (self.guard.is_none() || self.guard == later.guard)
            && self.input.covers(&later.input, &mut Vec::new())
    }

    /// One trace that allows all that `traces` do.
    pub fn widened(traces: &[Rc<Self>]) -> Self {
        let whole: Vec<_> = traces.iter().map(Self::of_whole).collect();
        let mut members = 0;
        let mut common = |side: fn(&Self) -> &Rc<Shape>| {
            let first = whole
                .first()
                .map_or(Shape::member(0), |first| side(first).clone());
            let shape = whole.iter().fold(first, |common, trace| {
                common.generalize(side(trace), &mut 0)
            });
            shape.generalize(&shape, &mut members)
        };
        let (input, output) = (common(|trace| &trace.input), common(|trace| &trace.output));
        let (passes, is_decorated) = (
            union(traces.iter().map(|trace| &trace.passes)),
            traces.iter().any(|trace| trace.is_decorated),
        );
        Self {
            passes,
            is_decorated,
            is_widened: true,
            ..Self::between(input, output, members)
        }
    }
}

/// The P- and T-R- rules: reads a pattern as a shape.
struct Reader<'r> {
    rule: &'r Rule,
    members: Member,
    is_decorated: bool,
    nodes: usize,
}

impl Reader<'_> {
    fn fresh(&mut self) -> Rc<Shape> {
        self.members += 1;
        Shape::member(self.members - 1)
    }

    fn shape(&mut self, pattern: &Pattern) -> Rc<Shape> {
        self.is_decorated |= pattern.label() == Some(Label::Decorated);
        let node = match &pattern.split_decoration().1.form {
            Form::Capture(slot) => return Shape::member(slot.0),
            Form::Splice(slot) if self.rule.captures[slot.index()].is_list() => {
                return Shape::member(slot.0);
            }
            Form::Node(node) if node.label != Label::Decorated => node,
            _ => return self.fresh(),
        };
        self.nodes += 1 + node.children.len();
        if self.nodes > SHAPE_LIMIT {
            return self.fresh();
        }
        let mut children: Vec<_> = with_stack(|| {
            node.children
                .iter()
                .map(|child| (child.is_splice(), self.shape(child)))
                .collect()
        });
        let end = children.pop_if(|last| last.0 || !node.has_list()).map_or(
            Rc::new(if node.has_list() {
                Shape::Nil
            } else {
                Shape::Unit
            }),
            |last| last.1,
        );
        let payload = children.into_iter().rfold(end, |rest, (is_splice, first)| {
            Rc::new(match (node.has_list(), is_splice) {
                (false, _) => Shape::Pair(first, rest),
                (true, false) => Shape::Cons(first, rest),
                (true, true) => Shape::Append(first, rest),
            })
        });
        match node.label {
            Label::Tuple | Label::List => payload,
            label => Rc::new(Shape::Variant(
                Head {
                    label,
                    text: node.text.as_ref().into(),
                },
                payload,
            )),
        }
    }
}

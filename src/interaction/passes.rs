//! Knows the usual traversals and loops by their form, whoever defined them.

use rustc_hash::FxHashSet;

use crate::program::{Program, Strategy, StrategyId, Traversal};

/// How many parts of nested sequences are looked at.
const PART_LIMIT: usize = 4096;

/// A strategy that takes one step to many nodes.
pub struct Pass {
    pub order: Order,
    /// The arms of the step, without `try` and `repeat`.
    pub arms: Vec<StrategyId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    BottomUp,
    /// Bottom up, without some parts of the tree.
    Outside,
    TopDown,
    Innermost,
    Outermost,
}

impl Order {
    /// Whether it goes on until its step succeeds nowhere.
    pub fn normalizes(self) -> bool {
        matches!(self, Self::Innermost | Self::Outermost)
    }
}

impl Pass {
    pub fn of(program: &Program, id: StrategyId) -> Option<Self> {
        let forms = Forms(program);
        let (order, step) = forms.bottom_up(id).or_else(|| forms.top_down(id))?;

        Some(Self::new(program, order, step))
    }

    /// What a run makes of an entry without a traversal.
    pub fn everywhere(program: &Program, step: StrategyId) -> Self {
        Self::new(program, Order::BottomUp, step)
    }

    fn new(program: &Program, order: Order, step: StrategyId) -> Self {
        let mut tried = arms(program, step);
        tried.pop_if(|last| program[*last] == Strategy::Id);
        let arms = match tried[..] {
            [only] => repeated(program, only).map_or(tried, |step| arms(program, step)),
            _ => tried,
        };
        Self { order, arms }
    }
}

/// The `s` of `repeat s`.
pub fn repeated(program: &Program, id: StrategyId) -> Option<StrategyId> {
    Forms(program).repeated(id)
}

/// The arms of nested choices in the order tried, or `id` alone if it is no choice. A `repeat`
/// counts as one arm.
pub fn arms(program: &Program, id: StrategyId) -> Vec<StrategyId> {
    let mut arms = Vec::new();
    let mut seen = FxHashSet::default();
    let mut pending = vec![id];
    while let Some(id) = pending.pop() {
        let id = program.callee(id);
        match &program[id] {
            _ if !seen.insert(id) => {}
            Strategy::Choice(inner) | Strategy::LeftChoice(inner)
                if repeated(program, id).is_none() =>
            {
                pending.extend(inner.iter().rev());
            }
            _ => arms.push(id),
        }
    }
    arms
}

/// The parts of nested sequences in order, each pass as one.
pub fn stages(program: &Program, id: StrategyId) -> Vec<StrategyId> {
    let mut stages = Vec::new();
    let mut pending = vec![id];
    for _ in 0..PART_LIMIT {
        let Some(id) = pending.pop() else {
            return stages;
        };
        match &program[id] {
            Strategy::Sequence(parts) if !program.follows_each_run(id) => {
                pending.extend(parts.iter().rev());
            }
            Strategy::Changed(part) => pending.push(*part),
            _ => stages.push(id),
        }
    }
    vec![id]
}

/// The rules and primitives that can have a part in a change by one of `roots`.
pub fn changing_steps(program: &Program, roots: &[StrategyId]) -> Vec<StrategyId> {
    let mut parts = changing_parts(program, roots);
    parts.retain(|&id| program.can_change(id));
    parts
}

/// `roots` and all that they are made of, without what runs only as a test.
pub fn changing_parts(program: &Program, roots: &[StrategyId]) -> Vec<StrategyId> {
    let mut seen = FxHashSet::default();
    let mut found = Vec::new();
    let mut pending: Vec<_> = roots.iter().rev().copied().collect();
    while let Some(id) = pending.pop() {
        if !seen.insert(id) {
            continue;
        }
        found.push(id);

        let parts = program[id].parts().iter();
        if let Some(rule) = program.rule_of(id) {
            let computing = parts
                .zip(&rule.conditions)
                .filter(|(_, it)| it.result.is_some());
            pending.extend(computing.map(|(&part, _)| part));
        } else if program.acts(id) {
            pending.extend(parts.rev());
        }
    }
    found
}

#[derive(Clone, Copy)]
struct Forms<'p>(&'p Program);

impl Forms<'_> {
    /// The order of a pass that takes the children first, and its step.
    fn bottom_up(self, pass: StrategyId) -> Option<(Order, StrategyId)> {
        let program = self.0;
        let (order, body) = match self.left_choice(pass) {
            Some([test, body]) if matches!(program[test], Strategy::Test(_)) => {
                (Order::Outside, body)
            }
            _ => (Order::BottomUp, pass),
        };
        let [below, step] = self.sequence(body)?;
        if !self.descends(below, Traversal::All, pass) {
            return None;
        }

        match self.tried_before(step, pass) {
            Some(step) if order == Order::BottomUp => Some((Order::Innermost, step)),
            _ => Some((order, step)),
        }
    }

    fn top_down(self, pass: StrategyId) -> Option<(Order, StrategyId)> {
        if let Some([step, below]) = self.sequence(pass) {
            return self
                .descends(below, Traversal::All, pass)
                .then_some((Order::TopDown, step));
        }
        let once = self.repeated(pass)?;
        let [step, below] = self.left_choice(once)?;
        self.descends(below, Traversal::One, once)
            .then_some((Order::Outermost, step))
    }

    fn repeated(self, id: StrategyId) -> Option<StrategyId> {
        self.tried_before(id, id)
    }

    /// The `s` of `try (s ; again)`.
    fn tried_before(self, id: StrategyId, again: StrategyId) -> Option<StrategyId> {
        let [round, stop] = self.left_choice(id)?;
        let [step, next] = self.sequence(round)?;
        (self.0[stop] == Strategy::Id && self.is_same(next, again)).then_some(step)
    }

    fn descends(self, id: StrategyId, wanted: Traversal, with: StrategyId) -> bool {
        let Strategy::Traverse(traversal, part) = self.0[id] else {
            return false;
        };
        traversal == wanted && self.is_same(part, with)
    }

    fn is_same(self, first: StrategyId, second: StrategyId) -> bool {
        self.0.callee(first) == self.0.callee(second)
    }

    fn left_choice(self, id: StrategyId) -> Option<[StrategyId; 2]> {
        match &self.0[self.0.callee(id)] {
            Strategy::LeftChoice(arms) => arms.as_slice().try_into().ok(),
            _ => None,
        }
    }

    fn sequence(self, id: StrategyId) -> Option<[StrategyId; 2]> {
        match &self.0[self.0.callee(id)] {
            Strategy::Sequence(parts) => parts.as_slice().try_into().ok(),
            _ => None,
        }
    }
}

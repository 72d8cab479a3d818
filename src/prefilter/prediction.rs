//! What each strategy does on a subtree in which none of its rules can match.
//!
//! A recursive strategy is first assumed to have some effect, and the assumption is kept if its
//! body then has that effect too. The assumption is only used on children, so this is induction on
//! the height of the subtree. A strategy that may call itself on the same node is not predicted,
//! since it may never end.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;

use super::triggers::TriggerTable;
use crate::engine::NoOp;
use crate::program::{Aim, Program, Strategy, StrategyId, Traversal};
use crate::term::with_stack;

/// How many effects may be derived in all, since nested recursion multiplies the retries.
const EFFORT_LIMIT: usize = 200_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Effect {
    /// And changes nothing.
    Succeeds,
    Fails,
    /// It changes nothing, but whether it succeeds depends on the subtree.
    Either,
    /// It may change or report something.
    #[default]
    Unknown,
}

/// A strategy has this effect wherever none of these triggers is present.
#[derive(Clone, Default)]
pub struct Prediction {
    pub effect: Effect,
    /// By their numbers in the table.
    pub triggers: FixedBitSet,
}

/// A prediction for each strategy of the program. Their triggers are added to `table`.
pub fn predictions(
    program: &Program,
    root: StrategyId,
    table: &mut TriggerTable,
) -> Vec<Prediction> {
    let count = program.ids().len();
    let mut predictions = vec![Prediction::default(); count];
    let mut analysis = EffectAnalysis::new(program, program.aim(root));

    // What only runs in a condition is seldom worth a search of every file.
    for id in program.acting_parts(root) {
        if let Some(triggers) = table.add_strategy(program, id) {
            analysis.has_trigger.insert(id.index());
            predictions[id.index()].triggers.extend(triggers);
        }
    }

    let reachable = program.reachable(root, |_| true);
    let mut dependents = vec![Vec::new(); count];
    for &id in &reachable {
        predictions[id.index()].effect = analysis.effect(id);
        for premise in analysis.premises(id) {
            dependents[premise.index()].push(id);
        }
    }

    spread_triggers(&mut predictions, &dependents, &reachable);
    predictions
}

/// Gives each prediction the triggers of all those that it rests on.
fn spread_triggers(
    predictions: &mut [Prediction],
    dependents: &[Vec<StrategyId>],
    reachable: &[StrategyId],
) {
    let mut pending: VecDeque<_> = reachable.iter().copied().rev().collect();
    let mut is_pending = vec![true; predictions.len()];
    while let Some(id) = pending.pop_front() {
        is_pending[id.index()] = false;
        let triggers = predictions[id.index()].triggers.clone();

        for &dependent in &dependents[id.index()] {
            let theirs = &mut predictions[dependent.index()].triggers;
            if triggers.is_subset(theirs) {
                continue;
            }
            theirs.union_with(&triggers);
            if !is_pending[dependent.index()] {
                is_pending[dependent.index()] = true;
                pending.push_back(dependent);
            }
        }
    }
}

#[derive(Clone)]
struct EffectProof {
    effect: Effect,
    /// The parts whose effects it rests on.
    premises: Vec<StrategyId>,
}

/// The effect that a call is taken to have while its body is worked out.
#[derive(Clone)]
struct Hypothesis {
    effect: Effect,
    /// How many traversals deep the call is.
    depth: usize,
    was_used: bool,
}

struct EffectAnalysis<'p> {
    program: &'p Program,
    aim: Aim,
    has_trigger: FixedBitSet,
    derived: Vec<Option<EffectProof>>,
    /// The order in which `derived` was filled, so that what rests on a wrong assumption can be
    /// withdrawn.
    trail: Vec<StrategyId>,
    assumed: Vec<Option<Hypothesis>>,
    /// How many traversals deep the analysis is.
    depth: usize,
    effort: usize,
}

impl<'p> EffectAnalysis<'p> {
    fn new(program: &'p Program, aim: Aim) -> Self {
        let count = program.ids().len();
        Self {
            program,
            aim,
            has_trigger: FixedBitSet::with_capacity(count),
            derived: vec![None; count],
            trail: Vec::new(),
            assumed: vec![None; count],
            depth: 0,
            effort: 0,
        }
    }

    fn premises(&self, id: StrategyId) -> &[StrategyId] {
        match &self.derived[id.index()] {
            Some(derivation) => &derivation.premises,
            None => &[],
        }
    }

    fn effect(&mut self, id: StrategyId) -> Effect {
        if let Some(assumption) = &mut self.assumed[id.index()] {
            assumption.was_used = true;
            let is_on_child = assumption.depth < self.depth;
            return if is_on_child {
                assumption.effect
            } else {
                Effect::Unknown
            };
        }
        if let Some(derivation) = &self.derived[id.index()] {
            return derivation.effect;
        }

        self.effort += 1;
        let mut premises = Vec::new();
        let effect = with_stack(|| self.derive(id, &mut premises));
        self.derived[id.index()] = Some(EffectProof { effect, premises });
        self.trail.push(id);
        effect
    }

    /// The effect of `part`, which becomes one of the `premises`.
    fn rely_on(&mut self, part: StrategyId, premises: &mut Vec<StrategyId>) -> Effect {
        premises.push(part);
        self.effect(part)
    }

    fn derive(&mut self, id: StrategyId, premises: &mut Vec<StrategyId>) -> Effect {
        if self.has_trigger.contains(id.index()) {
            return Effect::Fails;
        }

        let program = self.program;
        match &program[id] {
            Strategy::Id => Effect::Succeeds,
            Strategy::Fail => Effect::Fails,
            test if test.is_test() => Effect::Either,
            Strategy::Primitive(primitive) if primitive.only_tests() => Effect::Either,
            // A match is an effect if it is counted, or if a condition of it reports.
            _ if program.is_match(id) && self.aim != Aim::Match && !program.reports(id) => {
                Effect::Either
            }
            Strategy::Changed(part) => match self.rely_on(*part, premises) {
                Effect::Unknown => Effect::Unknown,
                _ => Effect::Fails,
            },
            Strategy::Traverse(traversal, part) => self.of_traversal(*traversal, *part, premises),
            Strategy::Sequence(parts) => self
                .until(Effect::Fails, parts, premises)
                .unwrap_or(Effect::Succeeds),
            Strategy::LeftChoice(arms) => self
                .until(Effect::Succeeds, arms, premises)
                .unwrap_or(Effect::Fails),
            Strategy::Choice(arms) => self.of_choice(arms, premises),
            Strategy::Call(body) => {
                premises.push(*body);
                self.of_call(id, *body)
            }
            _ => Effect::Unknown,
        }
    }

    fn of_traversal(
        &mut self,
        traversal: Traversal,
        part: StrategyId,
        premises: &mut Vec<StrategyId>,
    ) -> Effect {
        self.depth += 1;
        let on_children = self.rely_on(part, premises);
        self.depth -= 1;

        // Otherwise it depends on whether there are any children.
        match (traversal, on_children) {
            (_, Effect::Unknown) => Effect::Unknown,
            (Traversal::All, Effect::Succeeds) => Effect::Succeeds,
            (Traversal::One | Traversal::Some, Effect::Fails) => Effect::Fails,
            _ => Effect::Either,
        }
    }

    /// For parts that run one after another until one has the effect `decisive`. `None` if it is
    /// certain that none has.
    fn until(
        &mut self,
        decisive: Effect,
        parts: &[StrategyId],
        premises: &mut Vec<StrategyId>,
    ) -> Option<Effect> {
        let mut so_far = None;
        for &part in parts {
            let effect = self.rely_on(part, premises);
            if effect == decisive || effect == Effect::Unknown {
                return Some(effect);
            }
            if effect == Effect::Either {
                so_far = Some(effect);
            }
        }
        so_far
    }

    /// Every arm counts, since a later one may be backtracked into after an earlier one succeeds.
    fn of_choice(&mut self, arms: &[StrategyId], premises: &mut Vec<StrategyId>) -> Effect {
        let mut effects = Vec::new();
        for &arm in arms {
            effects.push(self.rely_on(arm, premises));
        }

        [Effect::Unknown, Effect::Succeeds, Effect::Either]
            .into_iter()
            .find(|effect| effects.contains(effect))
            .unwrap_or(Effect::Fails)
    }

    fn of_call(&mut self, call: StrategyId, body: StrategyId) -> Effect {
        const GUESSES: [Effect; 4] = [
            Effect::Succeeds,
            Effect::Fails,
            Effect::Either,
            Effect::Unknown,
        ];

        let settled = self.trail.len();
        for guess in GUESSES {
            if self.effort > EFFORT_LIMIT {
                break;
            }

            self.assumed[call.index()] = Some(Hypothesis {
                effect: guess,
                depth: self.depth,
                was_used: false,
            });
            let effect = self.effect(body);
            let assumption = self.assumed[call.index()].take();

            let was_used = assumption.is_some_and(|assumption| assumption.was_used);
            if !was_used || guess.covers(effect) {
                return effect;
            }
            for id in self.trail.drain(settled..) {
                self.derived[id.index()] = None;
            }
        }
        Effect::Unknown
    }
}

impl Effect {
    pub fn no_op(self) -> Option<NoOp> {
        match self {
            Self::Succeeds => Some(NoOp::Succeeds),
            Self::Fails => Some(NoOp::Fails),
            Self::Either | Self::Unknown => None,
        }
    }

    /// Whether this is true of any strategy of which `other` is.
    fn covers(self, other: Self) -> bool {
        match self {
            Self::Unknown => true,
            Self::Either => other != Self::Unknown,
            Self::Succeeds | Self::Fails => other == self,
        }
    }
}

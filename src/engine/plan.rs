//! What is worked out once for a strategy, so that running it is quick. None of it changes a
//! result.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::decision_tree::{ChoiceArm, DecisionTree};
use super::matcher::sees_through;
use crate::program::{
    Aim, Facts, Primitive, Program, Rule, RuleKind, Strategy, StrategyId, Traversal,
};
use crate::term::{Label, ParseOnDemand, PatternNode, Term};

/// A choice with fewer arms is quicker to try one by one.
const ARMS_WORTH_A_TREE: usize = 4;

pub struct Plan {
    pub(super) facts: Arc<Facts>,
    pub aim: Aim,
    /// Some strategy runs again on its own result, so remembering what it left alone pays.
    pub(super) has_loop: bool,
    /// Some strategy tests another node than the one that it is given.
    pub(super) looks_up: bool,
    /// The label of the nodes whose long form a traversal visits.
    pub(super) shorthand: Option<Label>,
    /// By strategy, for the large choices.
    decision_trees: Vec<Option<Box<DecisionTree>>>,
    /// For each `repeat (oncetd s)`, the labels at which `s` can succeed.
    outermost: FxHashMap<StrategyId, FxHashSet<Label>>,
    /// By strategy. See `follows_each_run`.
    run_sequences: Vec<bool>,
}

impl Plan {
    pub fn new(program: &Program, root: StrategyId) -> Self {
        let mut plan = Self {
            facts: program.facts(),
            aim: program.aim(root),
            has_loop: false,
            looks_up: false,
            shorthand: program.language.shorthand_label(),
            decision_trees: program.ids().map(|_| None).collect(),
            outermost: FxHashMap::default(),
            run_sequences: vec![false; program.ids().len()],
        };

        plan.plan_choice(program, root);
        for id in program.reachable(root, |_| true) {
            match &program[id] {
                // A choice directly inside another is part of that one's tree.
                Strategy::Choice(_) | Strategy::LeftChoice(_) => continue,
                Strategy::Primitive(Primitive::GoTo(_)) => plan.looks_up = true,
                Strategy::Call(_) => plan.plan_call(program, id),
                Strategy::Sequence(parts) => plan.plan_sequence(program, id, parts),
                _ => {}
            }
            for &part in program[id].parts() {
                plan.plan_choice(program, part);
            }
        }
        plan
    }

    fn plan_choice(&mut self, program: &Program, id: StrategyId) {
        if !is_choice(&program[id]) || self.decision_trees[id.index()].is_some() {
            return;
        }
        let arms = flattened_arms(program, id);
        if arms.len() < ARMS_WORTH_A_TREE {
            return;
        }

        let with_needs = |arm| match needed_patterns(program, arm).as_deref() {
            Some([only]) => ChoiceArm::new(arm, Some(only)),
            _ => ChoiceArm::new(arm, None),
        };
        let arms: Vec<_> = arms.into_iter().map(with_needs).collect();
        self.decision_trees[id.index()] = Some(Box::new(DecisionTree::new(&arms)));
    }

    fn plan_call(&mut self, program: &Program, id: StrategyId) {
        if let Some(step) = outermost_argument(program, id)
            && let Some(patterns) = needed_patterns(program, step)
        {
            let labels = patterns.iter().map(|pattern| pattern.label).collect();
            self.outermost.insert(id, labels);
        }
    }

    fn plan_sequence(&mut self, program: &Program, id: StrategyId, parts: &[StrategyId]) {
        let [_, later @ ..] = parts else {
            return;
        };

        self.run_sequences[id.index()] = program.follows_each_run(id);
        self.has_loop = self.has_loop || later.iter().any(|&part| program.leads_back(part, id));
    }

    /// Whether the strategy is after what `rule` matches, so that a miss is worth explaining.
    pub(super) fn is_sought(&self, rule: &Rule) -> bool {
        match rule.kind {
            RuleKind::Rewrite => true,
            RuleKind::Match => self.aim != Aim::Change,
            RuleKind::Constant => false,
        }
    }

    /// The arms of a choice that can succeed on `term`, in their order, if the choice has a tree.
    #[inline]
    pub(super) fn candidates<'a>(
        &self,
        choice: StrategyId,
        term: Term<'a>,
        source: &dyn ParseOnDemand<'a>,
    ) -> Option<&[StrategyId]> {
        let tree = self.decision_trees[choice.index()].as_ref()?;
        // An inferred type has several forms, and the tree sees only one.
        let has_one_form = term.inferred_type().is_none();
        has_one_form.then(|| tree.candidates(term.undecorated(), source))
    }

    /// Whether `strategy` is `repeat (oncetd s)` and `s` cannot succeed at the root of `term`.
    /// Traversals keep the root's label, so `s` never will, and each child can be finished alone.
    #[inline]
    pub(super) fn only_descends(&self, strategy: StrategyId, term: Term) -> bool {
        if !self.has_loop {
            return false;
        }
        let labels = self.outermost.get(&strategy);
        labels.is_some_and(|labels| !labels.contains(&term.undecorated().label))
    }

    /// Whether this sequence starts with a rule about a run, and goes on with each replacement
    /// rather than with the whole list.
    #[inline]
    pub(super) fn follows_each_run(&self, sequence: StrategyId) -> bool {
        self.run_sequences[sequence.index()]
    }
}

fn is_choice(strategy: &Strategy) -> bool {
    matches!(strategy, Strategy::Choice(_) | Strategy::LeftChoice(_))
}

/// The arms of nested choices in the order tried. For a first result, `||` and `<+` are alike.
fn flattened_arms(program: &Program, choice: StrategyId) -> Vec<StrategyId> {
    let mut arms = Vec::new();
    let mut seen = FxHashSet::default();
    let mut pending = vec![choice];
    while let Some(id) = pending.pop() {
        if !seen.insert(id) {
            continue;
        }
        if is_choice(&program[id]) {
            pending.extend(program[id].parts().iter().rev());
        } else {
            arms.push(id);
        }
    }
    arms
}

/// Patterns of which one must match if `strategy` is to succeed, when that is easy to see.
fn needed_patterns(program: &Program, strategy: StrategyId) -> Option<Vec<&PatternNode>> {
    let mut patterns = Vec::new();
    let mut seen = FxHashSet::default();
    let mut pending = vec![strategy];
    while let Some(id) = pending.pop() {
        if !seen.insert(id) {
            continue;
        }
        match &program[id] {
            Strategy::Rule(rule, _) => patterns.push(undecorated_root(&program[*rule])?),
            Strategy::Choice(arms) | Strategy::LeftChoice(arms) => pending.extend(arms),
            Strategy::Sequence(parts) => pending.push(*parts.first()?),
            Strategy::Call(part) | Strategy::Changed(part) | Strategy::Test(part) => {
                pending.push(*part);
            }
            _ => return None,
        }
    }
    Some(patterns)
}

/// The node that a rule matches against a term without its decorations.
fn undecorated_root(rule: &Rule) -> Option<&PatternNode> {
    if rule.matches_run() || !sees_through(&rule.left) {
        return None;
    }
    let (_, inner) = rule.left.split_decoration();
    inner.node()
}

/// The `s` of a strategy with the form of `repeat (oncetd s)`, whoever defined it.
fn outermost_argument(program: &Program, id: StrategyId) -> Option<StrategyId> {
    let left_choice = |id| match &program[program.callee(id)] {
        Strategy::LeftChoice(arms) => <[_; 2]>::try_from(arms.as_slice()).ok(),
        _ => None,
    };
    let sequence = |id| match &program[program.callee(id)] {
        Strategy::Sequence(parts) => <[_; 2]>::try_from(parts.as_slice()).ok(),
        _ => None,
    };
    let is_same = |left, right| program.callee(left) == program.callee(right);

    // repeat once = (once ; again) <+ stop
    let [round, stop] = left_choice(id)?;
    let [once, again] = sequence(round)?;
    if program[stop] != Strategy::Id || !is_same(again, id) {
        return None;
    }

    // once = step <+ one once
    let [step, below] = left_choice(once)?;
    match program[below] {
        Strategy::Traverse(Traversal::One, inner) if is_same(inner, once) => Some(step),
        _ => None,
    }
}

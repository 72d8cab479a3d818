//! What is worked out once for a strategy, so that running it is quick. None of it changes a result.

use rustc_hash::{FxHashMap, FxHashSet};

use super::decoration::sees_through;
use super::index::Index;
use crate::program::{Facts, Program, Strategy, StrategyId, Traversal};
use crate::term::{Label, ParseOnDemand, PatternNode, Term};

/// A choice with fewer arms is quicker to try one by one.
const INDEXED_ARMS: usize = 4;

pub struct Plan {
    pub(super) facts: Facts,
    /// Some strategy runs again on its own result, so remembering what it left alone pays.
    pub(super) has_loop: bool,
    indexes: Vec<Option<Box<Index>>>,
    /// For each `repeat (oncetd s)`, the labels at which `s` can succeed.
    outermost: FxHashMap<StrategyId, FxHashSet<Label>>,
    run_sequences: Vec<bool>,
}

impl Plan {
    pub fn new(program: &Program, root: StrategyId) -> Self {
        let mut plan = Self {
            facts: Facts::of(program),
            has_loop: false,
            indexes: program.ids().map(|_| None).collect(),
            outermost: FxHashMap::default(),
            run_sequences: vec![false; program.ids().len()],
        };
        let reachable = program.reachable(root, |_| true);
        // A choice inside an indexed choice is part of that index.
        let outside_choices = reachable
            .iter()
            .filter(|&&id| !is_choice(program, id))
            .flat_map(|&id| program[id].parts());
        for &id in outside_choices
            .chain([&root])
            .filter(|&&id| is_choice(program, id))
        {
            let arms = arms(program, id);
            if arms.len() >= INDEXED_ARMS && plan.indexes[id.index()].is_none() {
                let only_head = |arm| {
                    heads(program, arm)
                        .filter(|heads| heads.len() == 1)
                        .map(|heads| heads[0])
                };
                plan.indexes[id.index()] = Some(Box::new(Index::new(
                    arms.into_iter().map(|arm| (arm, only_head(arm))).collect(),
                )));
            }
        }
        for &id in &reachable {
            match &program[id] {
                Strategy::Call(_) => {
                    let labels = repeated_once(program, id).and_then(|step| heads(program, step));
                    plan.outermost.extend(
                        labels.map(|heads| (id, heads.iter().map(|head| head.label).collect())),
                    );
                }
                Strategy::Sequence(parts) => {
                    let starts_with_run = program
                        .rule_of(parts[0])
                        .is_some_and(|rule| rule.matches_run());
                    plan.run_sequences[id.index()] = starts_with_run && !program.traverses(id);
                    plan.has_loop = plan.has_loop
                        || parts[1..].iter().any(|&part| leads_back(program, part, id));
                }
                _ => {}
            }
        }
        plan
    }

    /// The arms of a choice that can succeed on `term`, in their order, if the choice is indexed.
    #[inline]
    pub(super) fn candidates<'a>(
        &self,
        choice: StrategyId,
        term: Term<'a>,
        source: &dyn ParseOnDemand<'a>,
    ) -> Option<&[StrategyId]> {
        Some(
            self.indexes[choice.index()]
                .as_ref()?
                .candidates(term.undecorated(), source),
        )
    }

    /// Whether `strategy` is `repeat (oncetd s)` and `s` cannot succeed at the root of `term`. Traversals
    /// keep the root's label, so `s` never will, and each child can be finished on its own.
    #[inline]
    pub(super) fn only_descends(&self, strategy: StrategyId, term: Term) -> bool {
        self.has_loop
            && self
                .outermost
                .get(&strategy)
                .is_some_and(|labels| !labels.contains(&term.undecorated().label))
    }

    /// Whether this sequence starts with a rule about several statements, and goes on with each replacement.
    #[inline]
    pub(super) fn follows_each_run(&self, sequence: StrategyId) -> bool {
        self.run_sequences[sequence.index()]
    }
}

fn is_choice(program: &Program, id: StrategyId) -> bool {
    matches!(program[id], Strategy::Choice(_) | Strategy::LeftChoice(_))
}

/// The arms of nested choices in the order tried. For a first result, `||` and `<+` are alike.
fn arms(program: &Program, choice: StrategyId) -> Vec<StrategyId> {
    let (mut arms, mut work, mut seen) = (Vec::new(), vec![choice], FxHashSet::default());
    while let Some(id) = work.pop() {
        match seen.insert(id) {
            true if is_choice(program, id) => work.extend(program[id].parts().iter().rev()),
            true => arms.push(id),
            false => {}
        }
    }
    arms
}

/// Patterns of which one must match if `strategy` is to succeed, when that is easy to see.
fn heads(program: &Program, strategy: StrategyId) -> Option<Vec<&PatternNode>> {
    let (mut heads, mut work, mut seen) = (Vec::new(), vec![strategy], FxHashSet::default());
    while let Some(id) = work.pop() {
        match &program[id] {
            _ if !seen.insert(id) => {}
            Strategy::Rule(rule, _) => {
                let rule = &program[*rule];
                let head = rule
                    .left
                    .split_decoration()
                    .1
                    .node()
                    .filter(|_| sees_through(&rule.left, false) && !rule.matches_run());
                heads.push(head?);
            }
            Strategy::Choice(arms) | Strategy::LeftChoice(arms) => work.extend(arms),
            Strategy::Sequence(parts) => work.push(parts[0]),
            Strategy::Call(part) | Strategy::Changed(part) | Strategy::Test(part) => {
                work.push(*part)
            }
            _ => return None,
        }
    }
    Some(heads)
}

/// What a chain of calls comes to.
fn body(program: &Program, mut id: StrategyId) -> StrategyId {
    const LONGEST_CHAIN: usize = 16;
    for _ in 0..LONGEST_CHAIN {
        let Strategy::Call(next) = program[id] else {
            break;
        };
        id = next;
    }
    id
}

/// The `s` of a strategy with the form of `repeat (oncetd s)`, whoever defined it.
fn repeated_once(program: &Program, id: StrategyId) -> Option<StrategyId> {
    let pair = |id, wanted: fn(&Strategy) -> bool| {
        let strategy = &program[body(program, id)];
        <[StrategyId; 2]>::try_from(strategy.parts())
            .ok()
            .filter(|_| wanted(strategy))
    };
    let is_left_choice = |strategy: &Strategy| matches!(strategy, Strategy::LeftChoice(_));
    let [round, stop] = pair(id, is_left_choice)?;
    let [once, again] = pair(round, |strategy| matches!(strategy, Strategy::Sequence(_)))?;
    let [step, below] = pair(once, is_left_choice)?;
    let Strategy::Traverse(Traversal::One, inner) = program[below] else {
        return None;
    };
    let descends = body(program, inner) == body(program, once);
    (descends && program[stop] == Strategy::Id && body(program, again) == body(program, id))
        .then_some(step)
}

/// Whether running `from` can come to `target` without going down the tree.
fn leads_back(program: &Program, from: StrategyId, target: StrategyId) -> bool {
    let stays = |id| !matches!(program[id], Strategy::Traverse(..) | Strategy::Rule(..));
    matches!(program[from], Strategy::Call(_)) && program.reachable(from, stays).contains(&target)
}

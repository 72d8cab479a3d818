//! Whether a run always ends. It does if each recursion makes the code smaller in some ordering, by
//! going down the tree or by a rule, and nothing on its way makes it larger.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::answer::Answer;
use super::ordering::Ordering;
use super::path_order::path_ordering;
use super::weights::weight_ordering;
use crate::interaction::analysis::Analysis;
use crate::program::{Primitive, Program, Relative, Rule, Strategy, StrategyId, Traversal};
use crate::term::Label;

/// How often the facts about a recursion's parts are gone over.
const ROUND_LIMIT: usize = 64;

/// How the input of a part compares with that of the whole.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Edge {
    Smaller,
    NoLarger,
    Unknown,
}

impl Analysis<'_, '_> {
    pub(super) fn ends(&mut self, entry: StrategyId) -> Answer {
        let parts = self.program.reachable(entry, |_| true);
        let steps = self.repeated_steps(&parts);
        let among = self.recurring_rules(&steps);
        if let Some(found) = steps
            .iter()
            .find_map(|&it| self.loop_from(it, &among, entry))
        {
            return Answer::No(format!("it does not end on {}", found.witness.shown()));
        }
        if parts
            .iter()
            .any(|&id| self.program[id] == Strategy::Unexpanded)
        {
            return Answer::NotKnown;
        }

        let mut recursions = BTreeMap::<_, Vec<_>>::new();
        for id in parts {
            let component = self.cycles.component(id);
            recursions.entry(component).or_default().push(id);
        }
        let mut reasons = BTreeSet::new();
        for members in recursions.values() {
            let Some(ordering) = self.ordering_that_ends(members) else {
                return Answer::NotKnown;
            };
            reasons.extend(ordering.reason);
        }

        // Each reason takes in the simpler ones, so the last says enough.
        Answer::Yes(match reasons.pop_last() {
            Some(reason) => reason.to_string(),
            None => "it never goes on with a result of its own".to_owned(),
        })
    }

    /// An ordering in which every cycle through `members` goes down.
    fn ordering_that_ends(&self, members: &[StrategyId]) -> Option<Ordering> {
        let program = self.program;
        let steps = self.repeated_steps(members);

        // A recursion that goes up the tree, and never down again, ends at the file.
        let goes_up = |&id: &StrategyId| {
            program[id] == Strategy::Primitive(Primitive::GoTo(Relative::Parent))
        };
        let descends =
            |&id: &StrategyId| matches!(program[id], Strategy::Traverse(..) | Strategy::Rule(..));
        if steps.iter().all(goes_up) && !members.iter().any(descends) {
            let decreasing = steps.into_iter().collect();
            let ordering = Ordering {
                decreasing,
                reason: None,
            };
            return self.goes_down(members, &ordering).then_some(ordering);
        }
        self.ordering_of(&steps, |ordering| self.goes_down(members, ordering))
    }

    /// An ordering that none of `steps` goes up in, and that is good enough.
    pub(super) fn ordering_of(
        &self,
        steps: &[StrategyId],
        is_enough: impl Fn(&Ordering) -> bool,
    ) -> Option<Ordering> {
        let by_weight = weight_ordering(self.program, steps).filter(&is_enough);
        by_weight.or_else(|| {
            let rules: Option<Vec<_>> = steps.iter().map(|&id| self.rule(id)).collect();
            path_ordering(self.program.language, &rules?).filter(&is_enough)
        })
    }

    /// Whether no cycle is left once the edges to something smaller are taken out.
    fn goes_down(&self, members: &[StrategyId], ordering: &Ordering) -> bool {
        let program = self.program;
        let repeated = members
            .iter()
            .flat_map(|&id| self.cycles.repeated_parts(program, id));
        let progress = Progress::new(program, repeated.copied(), ordering);

        let mut level = FxHashMap::<_, Vec<_>>::default();
        for &id in members {
            for (position, &part) in program[id].parts().iter().enumerate() {
                if !self.cycles.leads_back(id, part) {
                    continue;
                }
                match progress.edge(id, position) {
                    Edge::Smaller => {}
                    Edge::NoLarger => level.entry(id).or_default().push(part),
                    Edge::Unknown => return false,
                }
            }
        }
        is_acyclic(level)
    }
}

/// Takes away the nodes that lead to no other, for as long as there are any.
fn is_acyclic(mut edges: FxHashMap<StrategyId, Vec<StrategyId>>) -> bool {
    for _ in 0..ROUND_LIMIT {
        let sources: FxHashSet<_> = edges.keys().copied().collect();
        edges.retain(|_, targets| targets.iter().any(|target| sources.contains(target)));
        if edges.is_empty() {
            return true;
        }
    }
    false
}

/// Which strategies make code smaller, given that none of their steps makes it larger.
struct Progress<'p> {
    program: &'p Program,
    /// Whenever they succeed.
    always: FxHashSet<StrategyId>,
    /// Whenever they change it.
    on_change: FxHashSet<StrategyId>,
}

impl<'p> Progress<'p> {
    /// Assumes both of all that `roots` are made of, and withdraws what does not follow.
    fn new(
        program: &'p Program,
        roots: impl Iterator<Item = StrategyId>,
        ordering: &Ordering,
    ) -> Self {
        let parts: Vec<_> = roots
            .flat_map(|root| program.reachable(root, |_| true))
            .collect();
        let mut progress = Self {
            program,
            always: parts.iter().copied().collect(),
            on_change: parts.iter().copied().collect(),
        };

        for _ in 0..ROUND_LIMIT {
            let mut is_settled = true;
            for &id in parts.iter().rev() {
                if !ordering.decreasing.contains(&id) && !progress.always_decreases(id) {
                    is_settled &= !progress.always.remove(&id);
                }
                if !progress.decreases_on_change(id) {
                    is_settled &= !progress.on_change.remove(&id);
                }
            }
            if is_settled {
                return progress;
            }
        }
        progress.always.clear();
        progress
    }

    fn always_decreases(&self, id: StrategyId) -> bool {
        let always = |part| self.always.contains(part);
        match &self.program[id] {
            Strategy::Fail => true,
            Strategy::Rule(rule, strategies) => {
                let rule = &self.program[*rule];
                let is_used = |slot| rule.right.slots().contains(&slot);
                let mut conditions = rule.conditions.iter().zip(strategies);
                conditions.any(|(it, strategy)| {
                    !it.on_each && it.result.is_some_and(is_used) && always(strategy)
                })
            }
            Strategy::Sequence(parts) => parts.iter().any(always),
            Strategy::Choice(arms) | Strategy::LeftChoice(arms) => arms.iter().all(always),
            Strategy::Traverse(Traversal::One | Traversal::Some, part) | Strategy::Call(part) => {
                always(part)
            }
            Strategy::Changed(part) => self.on_change.contains(part),
            _ => false,
        }
    }

    fn decreases_on_change(&self, id: StrategyId) -> bool {
        let program = self.program;
        let mut parts = program[id].parts().iter();
        self.always.contains(&id)
            || (!program.can_change(id)
                && (!program.acts(id) || parts.all(|part| self.on_change.contains(part))))
    }

    fn edge(&self, whole: StrategyId, position: usize) -> Edge {
        match &self.program[whole] {
            Strategy::Traverse(..) => Edge::Smaller,
            Strategy::Sequence(parts)
                if parts[..position].iter().any(|it| self.always.contains(it)) =>
            {
                Edge::Smaller
            }
            Strategy::Rule(rule, _) => edge_to_condition(&self.program[*rule], position),
            _ => Edge::NoLarger,
        }
    }
}

fn edge_to_condition(rule: &Rule, position: usize) -> Edge {
    if !rule
        .left
        .slots()
        .contains(&rule.conditions[position].subject)
    {
        return Edge::Unknown;
    }
    match rule.left.label() {
        None | Some(Label::Run | Label::Tuple | Label::List | Label::Decorated) => Edge::NoLarger,
        Some(_) => Edge::Smaller,
    }
}

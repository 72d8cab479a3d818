//! Finds the arms of a choice that an earlier arm takes every input from, where types cannot tell:
//! under conditions, with items, and in a `||` that nothing backtracks into.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::analysis::{Analysis, Subject};
use super::lab::Lab;
use super::passes::arms;
use super::rule_view::RuleView;
use super::witness::Snippet;
use crate::diagnostic::{Diagnostic, WarningKind};
use crate::program::{Condition, Program, Strategy, StrategyId};
use crate::types::{Member, Shape};

/// How deep two conditions are compared.
const DEPTH_LIMIT: usize = 8;

/// What becomes of a strategy's results after the first.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum LaterResults {
    Unused,
    /// A later step may turn the first down.
    Needed,
}

/// The ways in which runs use each strategy.
pub(super) type Uses = FxHashSet<(StrategyId, LaterResults)>;

impl Analysis<'_, '_> {
    /// Only a binding with a traversal says how it is run. Any other may be a part of anything.
    pub(super) fn backtracked_choices(&self, subjects: &[Subject]) -> Uses {
        let program = self.program;
        let has_traversal = |subject: &&Subject| {
            let mut parts = subject.new_parts.iter();
            parts.any(|&id| matches!(program[id], Strategy::Traverse(..)))
        };
        let roots = subjects.iter().filter(has_traversal).chain(subjects.last());
        let roots = roots.filter(|subject| program.traverses(subject.root));
        let mut pending: Vec<_> = roots.map(|it| (it.root, LaterResults::Unused)).collect();

        let mut uses = Uses::default();
        while let Some((id, results)) = pending.pop() {
            if !uses.insert((id, results)) {
                continue;
            }
            let parts = program[id].parts();
            let last_partial = parts.iter().rposition(|&part| !self.types.is_total(part));
            for (position, &part) in parts.iter().enumerate() {
                pending.push(match program[id] {
                    Strategy::Sequence(_) if Some(position) < last_partial => {
                        (part, LaterResults::Needed)
                    }
                    Strategy::Changed(_) => (part, LaterResults::Needed),
                    _ if program.acts(id) && !matches!(program[id], Strategy::Traverse(..)) => {
                        (part, results)
                    }
                    _ => (part, LaterResults::Unused),
                });
            }
        }
        uses
    }

    pub(super) fn find_shadowed_arms(&mut self, subject: &Subject, uses: &Uses) {
        let program = self.program;
        let takes_first = |id| {
            uses.contains(&(id, LaterResults::Unused))
                && !uses.contains(&(id, LaterResults::Needed))
        };

        for &choice in &subject.new_parts {
            let (Strategy::Choice(written) | Strategy::LeftChoice(written)) = &program[choice]
            else {
                continue;
            };
            if matches!(program[choice], Strategy::LeftChoice(_)) || takes_first(choice) {
                let groups: Vec<_> = written.iter().map(|&arm| arms(program, arm)).collect();
                self.compare_arms(subject, choice, &groups);
            }
        }
    }

    /// Each of `groups` is one written arm, which may be a choice itself.
    fn compare_arms(&mut self, subject: &Subject, choice: StrategyId, groups: &[Vec<StrategyId>]) {
        let mut earlier = FxHashSet::default();
        for group in groups {
            if !self.spend(group.len()) {
                return;
            }
            for &arm in group {
                if !earlier.is_empty()
                    && !earlier.contains(&arm)
                    && let Some(later) = self.rule(arm)
                    && let Some(first) = self.shadowing_rule(&later, &earlier)
                    && self.wants(WarningKind::ShadowedArm, subject, arm)
                    && let Some(witness) = self.never_applies(&later, choice)
                {
                    self.warn_of_shadow(first, arm, &witness);
                }
            }
            earlier.extend(group);
        }
    }

    fn shadowing_rule(
        &mut self,
        later: &RuleView,
        earlier: &FxHashSet<StrategyId>,
    ) -> Option<StrategyId> {
        let input = &later.written.input;
        let candidates = self.by_left_side.candidates(input);
        if !self.spend(candidates.len()) {
            return None;
        }
        let mut rules = candidates.into_iter().filter(|id| earlier.contains(id));
        rules.find(|&id| {
            self.rule(id)
                .is_some_and(|first| self.takes_all(&first, later, input))
        })
    }

    /// Whether `first` applies to `part` of the left side of `later`, wherever `later` could apply.
    pub(super) fn takes_all(&self, first: &RuleView, later: &RuleView, part: &Rc<Shape>) -> bool {
        let is_root = Rc::ptr_eq(part, &later.written.input);
        let fits_place = !is_root || first.written.is_guarded_no_more_than(&later.written);
        if !first.is_reliable() || !later.has_exact_shapes() || !fits_place {
            return false;
        }
        let Some(instance) = first.written.input.instance(part) else {
            return false;
        };

        let as_member = |&(ours, shape): &(Member, &Shape)| Some((ours, shape.root_member()?));
        let captures = instance.iter().filter_map(as_member).collect();
        conditions_follow(self.program, first, later, captures)
    }

    /// Code that `rule` rewrites on its own, and that it does not rewrite as a part of `whole`.
    pub(super) fn never_applies(&mut self, rule: &RuleView, whole: StrategyId) -> Option<Snippet> {
        self.confirmed(&rule.narrowed, |lab: &mut Lab, snippet| {
            let file = snippet.file();
            lab.applies(rule.id, rule.id, &file) == Some(true)
                && lab.applies(whole, rule.id, &file) == Some(false)
        })
    }

    fn warn_of_shadow(&mut self, first: StrategyId, later: StrategyId, witness: &Snippet) {
        let warning = Diagnostic::warning("an arm of a choice is shadowed by an earlier one")
            .at(self.mark(later, "this is never tried on anything it could match"))
            .at(self.mark(first, "this takes all those inputs first"))
            .note(format!("on {}, the later arm is not used", witness.shown()))
            .help("put the more specific arm first");
        self.warn(WarningKind::ShadowedArm, &[later], warning);
    }
}

/// Whether each condition of `first` is one of `later` too. `captures` pairs their slots.
fn conditions_follow(
    program: &Program,
    first: &RuleView,
    later: &RuleView,
    mut captures: FxHashMap<Member, Member>,
) -> bool {
    let with_strategies = |view: &RuleView| -> Vec<(Condition, StrategyId)> {
        let strategies = program[view.id].parts().iter().copied();
        view.rule
            .conditions
            .iter()
            .cloned()
            .zip(strategies)
            .collect()
    };
    let known = with_strategies(later);

    for (ours, strategy) in with_strategies(first) {
        let same = known.iter().find(|(theirs, their_strategy)| {
            captures.get(&ours.subject.0) == Some(&theirs.subject.0)
                && ours.on_each == theirs.on_each
                && is_same_strategy(program, strategy, *their_strategy, DEPTH_LIMIT)
        });
        let Some((theirs, _)) = same else {
            return false;
        };
        if let (Some(our_result), Some(their_result)) = (ours.result, theirs.result) {
            captures.insert(our_result.0, their_result.0);
        }
    }
    true
}

/// Whether two strategies are the same but for where they are written.
fn is_same_strategy(
    program: &Program,
    first: StrategyId,
    second: StrategyId,
    depth: usize,
) -> bool {
    if first == second || depth == 0 {
        return first == second;
    }

    let text = |id| {
        let at = program.location(id);
        (at.file, &program.sources.text(at.file)[at.span.range()])
    };
    let has_same_root = match (&program[first], &program[second]) {
        (Strategy::Rule(ours, _), Strategy::Rule(theirs, _)) => {
            let [ours, theirs] = [ours, theirs].map(|&rule| &program[rule]);
            ours.borrowed.is_empty()
                && theirs.borrowed.is_empty()
                && ours.left.items() == theirs.left.items()
                && text(first) == text(second)
        }
        (Strategy::Traverse(ours, _), Strategy::Traverse(theirs, _)) => ours == theirs,
        (ours, theirs) if ours.parts().is_empty() => ours == theirs,
        (ours, theirs) => std::mem::discriminant(ours) == std::mem::discriminant(theirs),
    };

    let [ours, theirs] = [first, second].map(|id| program[id].parts());
    let mut pairs = ours.iter().zip(theirs);
    has_same_root
        && ours.len() == theirs.len()
        && pairs.all(|(&ours, &theirs)| is_same_strategy(program, ours, theirs, depth - 1))
}

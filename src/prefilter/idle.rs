//! What each strategy does on a subtree in which none of its rules can match.
//!
//! A recursive strategy is first assumed to have some outcome, and the assumption is kept if its body
//! then has that outcome too. The assumption is only used on children, so this is induction on the height
//! of the subtree. A strategy that may call itself on the same node is not predicted, since it may never end.

use std::ops::Range;

use crate::program::{Primitive, Program, RuleKind, Strategy, StrategyId, Traversal};
use crate::term::with_stack;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// And changes nothing.
    Succeeds,
    Fails,
    /// It changes nothing, but whether it succeeds depends on the subtree.
    Either,
    /// It may change something.
    Unknown,
}

/// A set of triggers, by number.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Triggers(Vec<u64>);

impl Triggers {
    pub fn contains(&self, trigger: usize) -> bool {
        self.0
            .get(trigger / 64)
            .is_some_and(|word| word >> (trigger % 64) & 1 == 1)
    }

    fn insert(&mut self, trigger: usize) {
        self.0.resize(self.0.len().max(trigger / 64 + 1), 0);
        self.0[trigger / 64] |= 1 << (trigger % 64);
    }

    /// Says whether anything was new.
    fn absorb(&mut self, other: &Self) -> bool {
        self.0.resize(self.0.len().max(other.0.len()), 0);
        self.0
            .iter_mut()
            .zip(&other.0)
            .fold(false, |grew, (ours, theirs)| {
                (std::mem::replace(ours, *ours | theirs) != *ours) | grew
            })
    }
}

/// The outcome holds wherever none of the triggers is present.
#[derive(Clone)]
pub struct Summary {
    pub outcome: Outcome,
    pub triggers: Triggers,
}

/// How often assumptions may be retried in all, since nested recursion multiplies the attempts.
const EFFORT: usize = 200_000;

struct Analysis<'p> {
    program: &'p Program,
    has_trigger: Vec<bool>,
    /// An outcome, and the parts that it rests on.
    known: Vec<Option<(Outcome, Vec<StrategyId>)>>,
    /// The order in which `known` was filled, so that what rests on a wrong assumption can be withdrawn.
    trail: Vec<StrategyId>,
    /// For each call under way, how many traversals were open at its start, and whether its assumption was used.
    assumed: Vec<Option<(usize, bool)>>,
    traversals: usize,
    effort: usize,
}

pub fn summarize(
    program: &Program,
    root: StrategyId,
    mut triggers_of: impl FnMut(StrategyId) -> Option<Range<usize>>,
) -> Vec<Summary> {
    let count = program.ids().len();
    let reachable = program.reachable(root, |_| true);
    let mut summaries = vec![
        Summary {
            outcome: Outcome::Unknown,
            triggers: Triggers::default()
        };
        count
    ];
    let mut analysis = Analysis {
        program,
        has_trigger: vec![false; count],
        known: vec![None; count],
        trail: Vec::new(),
        assumed: vec![None; count],
        traversals: 0,
        effort: 0,
    };
    // What only runs in a condition is seldom worth a search of every file.
    for id in program.acting_parts(root) {
        if let Some(triggers) = triggers_of(id) {
            analysis.has_trigger[id.index()] = true;
            triggers.for_each(|trigger| summaries[id.index()].triggers.insert(trigger));
        }
    }
    let mut users = vec![Vec::new(); count];
    for &id in &reachable {
        summaries[id.index()].outcome = analysis.outcome(id);
        analysis.known[id.index()]
            .iter()
            .flat_map(|known| &known.1)
            .for_each(|part| users[part.index()].push(id));
    }
    let mut work = std::collections::VecDeque::from_iter(reachable.into_iter().rev());
    let mut queued = vec![true; count];
    while let Some(id) = work.pop_front() {
        queued[id.index()] = false;
        let triggers = summaries[id.index()].triggers.clone();
        for &user in &users[id.index()] {
            if summaries[user.index()].triggers.absorb(&triggers)
                && !std::mem::replace(&mut queued[user.index()], true)
            {
                work.push_back(user);
            }
        }
    }
    summaries
}

impl Analysis<'_> {
    fn outcome(&mut self, id: StrategyId) -> Outcome {
        if let Some((outcome, _)) = self.known[id.index()] {
            let Some((traversals, was_used)) = &mut self.assumed[id.index()] else {
                return outcome;
            };
            *was_used = true;
            return if *traversals < self.traversals {
                outcome
            } else {
                Outcome::Unknown
            };
        }
        self.effort += 1;
        let mut rests_on = Vec::new();
        let outcome = with_stack(|| self.derive(id, &mut rests_on));
        self.known[id.index()] = Some((outcome, rests_on));
        self.trail.push(id);
        outcome
    }

    fn derive(&mut self, id: StrategyId, rests_on: &mut Vec<StrategyId>) -> Outcome {
        use Outcome::{Either, Fails, Succeeds, Unknown};
        let program = self.program;
        let mut of = |analysis: &mut Self, part| {
            rests_on.push(part);
            analysis.outcome(part)
        };
        match &program[id] {
            _ if self.has_trigger[id.index()] => Fails,
            Strategy::Id => Succeeds,
            Strategy::Fail => Fails,
            Strategy::Test(_) | Strategy::Not(_) => Either,
            Strategy::Primitive(primitive) if Primitive::only_tests(primitive) => Either,
            Strategy::Rule(rule, _) if program[*rule].kind == RuleKind::Match => Either,
            Strategy::Changed(part) => {
                if of(self, *part) == Unknown {
                    Unknown
                } else {
                    Fails
                }
            }
            Strategy::Traverse(traversal, part) => {
                match (traversal, self.on_children(|analysis| of(analysis, *part))) {
                    (_, Unknown) => Unknown,
                    (Traversal::All, Succeeds) => Succeeds,
                    (Traversal::One | Traversal::Some, Fails) => Fails,
                    _ => Either,
                }
            }
            Strategy::Sequence(parts) => self.until(parts, Fails, Succeeds, of),
            Strategy::LeftChoice(arms) => self.until(arms, Succeeds, Fails, of),
            // A later arm may be backtracked into even when an earlier one succeeds.
            Strategy::Choice(arms) => {
                let outcomes: Vec<_> = arms.iter().map(|&arm| of(self, arm)).collect();
                [Unknown, Succeeds, Either]
                    .into_iter()
                    .find(|outcome| outcomes.contains(outcome))
                    .unwrap_or(Fails)
            }
            Strategy::Call(body) => {
                rests_on.push(*body);
                self.recursion(id, *body)
            }
            _ => Unknown,
        }
    }

    fn on_children(&mut self, outcome: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        self.traversals += 1;
        let outcome = outcome(self);
        self.traversals -= 1;
        outcome
    }

    /// Parts that run one after another until one has the outcome `decisive`.
    fn until(
        &mut self,
        parts: &[StrategyId],
        decisive: Outcome,
        neutral: Outcome,
        mut of: impl FnMut(&mut Self, StrategyId) -> Outcome,
    ) -> Outcome {
        let mut so_far = neutral;
        for &part in parts {
            match of(self, part) {
                outcome if outcome == decisive || outcome == Outcome::Unknown => return outcome,
                Outcome::Either => so_far = Outcome::Either,
                _ => {}
            }
        }
        so_far
    }

    fn recursion(&mut self, call: StrategyId, body: StrategyId) -> Outcome {
        let mark = self.trail.len();
        for guess in [
            Outcome::Succeeds,
            Outcome::Fails,
            Outcome::Either,
            Outcome::Unknown,
        ] {
            if self.effort > EFFORT {
                break;
            }
            self.known[call.index()] = Some((guess, Vec::new()));
            self.assumed[call.index()] = Some((self.traversals, false));
            let outcome = self.outcome(body);
            let was_assumed = self.assumed[call.index()]
                .take()
                .is_some_and(|(_, was_used)| was_used);
            let is_weaker = guess == Outcome::Unknown
                || (guess == Outcome::Either && outcome != Outcome::Unknown);
            if !was_assumed || outcome == guess || is_weaker {
                return outcome;
            }
            self.trail
                .drain(mark..)
                .for_each(|id| self.known[id.index()] = None);
        }
        Outcome::Unknown
    }
}

//! Narrows a large choice down to the arms that can match a term, so that 500 rules cost little
//! more than 20.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::program::StrategyId;
use crate::term::{Label, ParseOnDemand, PatternNode, Term};

/// How far below the root a test may look.
const DEEPEST_PATH: usize = 3;
/// How many tests may follow one another.
const MOST_TESTS: usize = 5;
/// How many copies of each arm the tree may hold, on average.
const ROOM_PER_ARM: usize = 64;

/// A hash of a node's label and text. A collision only lets more arms through.
type HeadHash = u64;

/// The positions of the children that lead to a node.
type ChildPath = Vec<usize>;

fn head_hash(label: Label, text: &[u8]) -> HeadHash {
    FxBuildHasher.hash_one((label, text))
}

pub enum DecisionTree {
    Arms(Vec<StrategyId>),
    /// Looks at the node at `path`.
    Test {
        path: ChildPath,
        by_head: FxHashMap<HeadHash, DecisionTree>,
        otherwise: Box<DecisionTree>,
    },
}

/// An arm of a choice, and the nodes that a term must have for it to succeed.
pub struct ChoiceArm {
    id: StrategyId,
    needs: BTreeMap<ChildPath, HeadHash>,
}

impl ChoiceArm {
    /// `pattern` is one that the arm needs to match, if it has one.
    pub fn new(id: StrategyId, pattern: Option<&PatternNode>) -> Self {
        let mut arm = Self {
            id,
            needs: BTreeMap::new(),
        };
        if let Some(pattern) = pattern {
            arm.add_needs(pattern, &mut Vec::new());
        }
        arm
    }

    fn add_needs(&mut self, pattern: &PatternNode, path: &mut ChildPath) {
        let head = head_hash(pattern.label, &pattern.text);
        self.needs.insert(path.clone(), head);
        if path.len() == DEEPEST_PATH {
            return;
        }

        // After a list capture, positions are not fixed.
        let fixed = pattern.children.iter().take_while(|part| !part.is_splice());
        for (position, child) in fixed.enumerate() {
            if let Some(node) = child.node() {
                path.push(position);
                self.add_needs(node, path);
                path.pop();
            }
        }
    }
}

/// A test that the tree could make.
struct PossibleTest<'p> {
    path: &'p ChildPath,
    /// How many arms need each head there.
    counts: FxHashMap<HeadHash, usize>,
}

impl<'p> PossibleTest<'p> {
    /// The root comes first, since most nodes fail there. Then the test that rules out most.
    fn best(arms: &[&'p ChoiceArm], tested: &[ChildPath]) -> Option<Self> {
        let mut by_path: BTreeMap<&ChildPath, FxHashMap<HeadHash, usize>> = BTreeMap::new();
        for (path, &head) in arms.iter().flat_map(|arm| &arm.needs) {
            if !tested.contains(path) {
                *by_path.entry(path).or_default().entry(head).or_default() += 1;
            }
        }

        let tests = by_path
            .into_iter()
            .map(|(path, counts)| Self { path, counts });
        let best = tests.max_by_key(|test| {
            let is_root = test.path.is_empty();
            (is_root, test.fewest_ruled_out(), Reverse(test.path.len()))
        })?;
        let is_useful = best.path.is_empty() || best.counts.len() > 1;
        is_useful.then_some(best)
    }

    fn arms_concerned(&self) -> usize {
        self.counts.values().sum()
    }

    fn fewest_ruled_out(&self) -> usize {
        self.arms_concerned() - self.counts.values().max().unwrap_or(&0)
    }

    /// The room that it takes. An arm that it does not concern goes into each branch.
    fn cost(&self, arms: usize) -> usize {
        let branches = self.counts.len() + 1;
        branches * (arms - self.arms_concerned()) + arms
    }
}

impl DecisionTree {
    pub fn new(arms: &[ChoiceArm]) -> Self {
        let mut room = ROOM_PER_ARM * arms.len();
        let arms: Vec<_> = arms.iter().collect();
        Self::build(&arms, &mut Vec::new(), &mut room)
    }

    fn build(arms: &[&ChoiceArm], tested: &mut Vec<ChildPath>, room: &mut usize) -> Self {
        let leaf = || Self::Arms(arms.iter().map(|arm| arm.id).collect());
        if arms.len() <= 2 || tested.len() == MOST_TESTS {
            return leaf();
        }
        let test = match PossibleTest::best(arms, tested) {
            Some(test) if test.cost(arms.len()) <= *room => test,
            _ => return leaf(),
        };
        *room -= test.cost(arms.len());

        let mut branches: FxHashMap<HeadHash, Vec<&ChoiceArm>> =
            test.counts.keys().map(|&head| (head, Vec::new())).collect();
        let mut unconcerned = Vec::new();
        for &arm in arms {
            if let Some(&head) = arm.needs.get(test.path) {
                branches.entry(head).or_default().push(arm);
                continue;
            }
            unconcerned.push(arm);
            for branch in branches.values_mut() {
                branch.push(arm);
            }
        }

        tested.push(test.path.clone());
        let mut by_head = FxHashMap::default();
        for (head, branch) in branches {
            by_head.insert(head, Self::build(&branch, tested, room));
        }
        let otherwise = Box::new(Self::build(&unconcerned, tested, room));
        tested.pop();

        Self::Test {
            path: test.path.clone(),
            by_head,
            otherwise,
        }
    }

    /// The arms that can succeed on `term`, in their order.
    pub fn candidates<'a>(&self, term: Term<'a>, source: &dyn ParseOnDemand<'a>) -> &[StrategyId] {
        let mut tree = self;
        loop {
            tree = match tree {
                Self::Arms(arms) => return arms,
                Self::Test {
                    path,
                    by_head,
                    otherwise,
                } => descendant(term, path, source)
                    .and_then(|node| by_head.get(&head_hash(node.label, node.text)))
                    .unwrap_or(otherwise),
            };
        }
    }
}

fn descendant<'a>(
    mut term: Term<'a>,
    path: &[usize],
    source: &dyn ParseOnDemand<'a>,
) -> Option<Term<'a>> {
    for &position in path {
        term = source.parsed(term.children.get(position)?);
    }
    Some(term)
}

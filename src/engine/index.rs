//! Narrows a large choice down to the arms that can match a term, so that 500 rules cost little more than 20.

use std::collections::BTreeMap;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::program::StrategyId;
use crate::term::{Label, ParseOnDemand, PatternNode, Term};

/// How far below the root a test may look, and how many tests may follow one another.
const REACH: usize = 3;
const TESTS: usize = 5;

/// A hash of a node's label and text. A collision only lets more arms through.
type Key = u64;

/// The positions of the children that lead to a node.
type Path = Vec<usize>;

fn key(label: Label, text: &[u8]) -> Key {
    FxBuildHasher.hash_one((label, text))
}

pub enum Index {
    Arms(Vec<StrategyId>),
    Test {
        path: Path,
        by_key: FxHashMap<Key, Index>,
        otherwise: Box<Index>,
    },
}

struct Arm {
    id: StrategyId,
    needs: BTreeMap<Path, Key>,
}

fn needs(pattern: &PatternNode, path: &mut Path, found: &mut BTreeMap<Path, Key>) {
    found.insert(path.clone(), key(pattern.label, &pattern.text));
    // After a list capture, positions are not fixed.
    for (position, child) in pattern
        .children
        .iter()
        .take_while(|child| !child.is_splice())
        .enumerate()
    {
        if let Some(node) = child.node().filter(|_| path.len() < REACH) {
            path.push(position);
            needs(node, path, found);
            path.pop();
        }
    }
}

impl Index {
    /// Each arm comes with a pattern that it needs to match, if it has one.
    pub fn new(arms: Vec<(StrategyId, Option<&PatternNode>)>) -> Self {
        let arm = |(id, head): (StrategyId, Option<&PatternNode>)| {
            let mut found = BTreeMap::new();
            head.into_iter()
                .for_each(|head| needs(head, &mut Vec::new(), &mut found));
            Arm { id, needs: found }
        };
        let arms: Vec<_> = arms.into_iter().map(arm).collect();
        let mut room = 64 * arms.len();
        Self::build(arms.iter().collect(), &mut Vec::new(), &mut room)
    }

    /// `room` bounds the size of the index, since an arm that a test says nothing of goes into each branch.
    fn build(arms: Vec<&Arm>, tested: &mut Vec<Path>, room: &mut usize) -> Self {
        let mut by_path: BTreeMap<&Path, FxHashMap<Key, usize>> = BTreeMap::new();
        for (path, &key) in arms
            .iter()
            .flat_map(|arm| &arm.needs)
            .filter(|need| !tested.contains(need.0))
        {
            *by_path.entry(path).or_default().entry(key).or_default() += 1;
        }
        // The root comes first, since most nodes fail there. Then the test that rules out most.
        let worth = |(path, counts): &(&Path, FxHashMap<Key, usize>)| {
            let ruled_out = counts.values().sum::<usize>() - counts.values().max().unwrap_or(&0);
            (path.is_empty(), ruled_out, std::cmp::Reverse(path.len()))
        };
        let best = by_path
            .into_iter()
            .max_by_key(worth)
            .filter(|best| best.0.is_empty() || best.1.len() > 1);
        let cost = |counts: &FxHashMap<Key, usize>| {
            (counts.len() + 1) * (arms.len() - counts.values().sum::<usize>()) + arms.len()
        };
        let Some((path, counts)) =
            best.filter(|best| arms.len() > 2 && tested.len() < TESTS && cost(&best.1) <= *room)
        else {
            return Self::Arms(arms.iter().map(|arm| arm.id).collect());
        };
        *room -= cost(&counts);
        let mut branches: FxHashMap<Key, Vec<&Arm>> =
            counts.keys().map(|&key| (key, Vec::new())).collect();
        let mut silent = Vec::new();
        for &arm in &arms {
            match arm.needs.get(path).and_then(|key| branches.get_mut(key)) {
                Some(branch) => branch.push(arm),
                None => branches
                    .values_mut()
                    .chain([&mut silent])
                    .for_each(|branch| branch.push(arm)),
            }
        }
        tested.push(path.clone());
        let by_key = branches
            .into_iter()
            .map(|(key, branch)| (key, Self::build(branch, tested, room)))
            .collect();
        let otherwise = Box::new(Self::build(silent, tested, room));
        tested.pop();
        Self::Test {
            path: path.clone(),
            by_key,
            otherwise,
        }
    }

    pub fn candidates<'a>(&self, term: Term<'a>, source: &dyn ParseOnDemand<'a>) -> &[StrategyId] {
        let mut index = self;
        loop {
            match index {
                Self::Arms(arms) => return arms,
                Self::Test {
                    path,
                    by_key,
                    otherwise,
                } => {
                    let found = path.iter().try_fold(term, |node, &position| {
                        Some(source.parsed(node.children.get(position)?))
                    });
                    index = found
                        .and_then(|node| by_key.get(&key(node.label, node.text)))
                        .unwrap_or(otherwise);
                }
            }
        }
    }
}

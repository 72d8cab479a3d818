//! Finds the shapes that may unify with one, without looking at the others: a discrimination tree.

use std::collections::BTreeMap;

use crate::types::{Shape, Tag};

/// Only this many symbols at the start of a shape count.
const KEY_LIMIT: usize = 48;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Symbol {
    /// What may be anything.
    Open,
    Unit,
    Nil,
    Pair,
    Cons,
    Variant(Tag),
}

impl Symbol {
    fn of(shape: &Shape) -> Self {
        match shape {
            Shape::Member(_) | Shape::Append(..) | Shape::Traversed(_) => Self::Open,
            Shape::Unit => Self::Unit,
            Shape::Nil => Self::Nil,
            Shape::Pair(..) => Self::Pair,
            Shape::Cons(..) => Self::Cons,
            Shape::Variant(tag, _) => Self::Variant(tag.clone()),
        }
    }

    fn arity(&self) -> usize {
        match self {
            Self::Open | Self::Unit | Self::Nil => 0,
            Self::Variant(_) => 1,
            Self::Pair | Self::Cons => 2,
        }
    }
}

/// The symbols of a shape, parents first.
fn key(shape: &Shape) -> Vec<Symbol> {
    let mut key = Vec::new();
    let mut pending = vec![shape];
    while key.len() < KEY_LIMIT
        && let Some(shape) = pending.pop()
    {
        key.push(Symbol::of(shape));
        if !shape.is_open() {
            let first_part = pending.len();
            pending.extend(shape.parts().map(|part| &**part));
            pending[first_part..].reverse();
        }
    }
    key
}

/// What follows the shape that starts `key`.
fn after_first(mut key: &[Symbol]) -> &[Symbol] {
    let mut unread = 1;
    while unread > 0
        && let [first, rest @ ..] = key
    {
        unread = unread - 1 + first.arity();
        key = rest;
    }
    key
}

pub struct ShapeIndex<T> {
    /// Those whose key ends here.
    values: Vec<T>,
    branches: BTreeMap<Symbol, Self>,
}

impl<T> Default for ShapeIndex<T> {
    fn default() -> Self {
        Self {
            values: Vec::new(),
            branches: BTreeMap::new(),
        }
    }
}

impl<T: Copy + Ord> ShapeIndex<T> {
    pub fn insert(&mut self, shape: &Shape, value: T) {
        let mut node = self;
        for symbol in key(shape) {
            node = node.branches.entry(symbol).or_default();
        }
        node.values.push(value);
    }

    /// Sorted. It may give too many, and never too few.
    pub fn candidates(&self, shape: &Shape) -> Vec<T> {
        let mut found = Vec::new();
        self.search(&key(shape), 0, &mut found);
        found.sort_unstable();
        found.dedup();
        found
    }

    /// First passes over `skipped` whole shapes of the tree, which something open stands for.
    fn search(&self, key: &[Symbol], skipped: usize, found: &mut Vec<T>) {
        found.extend(&self.values);
        match (skipped, key) {
            (0, [Symbol::Open, rest @ ..]) => self.search_below(rest, 1, found),
            // The key was cut off, so anything may follow.
            (0, []) => self.search_below(key, 1, found),
            (0, [first, rest @ ..]) => {
                if let Some(same) = self.branches.get(first) {
                    same.search(rest, 0, found);
                }
                if let Some(open) = self.branches.get(&Symbol::Open) {
                    open.search(after_first(key), 0, found);
                }
            }
            _ => self.search_below(key, skipped, found),
        }
    }

    fn search_below(&self, key: &[Symbol], skipped: usize, found: &mut Vec<T>) {
        for (symbol, branch) in &self.branches {
            branch.search(key, skipped - 1 + symbol.arity(), found);
        }
    }
}

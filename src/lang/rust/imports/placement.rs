//! Where a new `use` statement goes among those that a scope has.
//!
//! A *run* is what rustfmt sorts as one list: statements with no blank line, comment line or other
//! item between them. A new statement goes in the run that it is most akin to.

use super::header::Header;
use super::order;
use super::tree::{Tree, shared_length};
use crate::lang::rust::manifest::Edition;

/// A statement, as far as it bears on places.
#[derive(Clone, Copy)]
pub struct Summary<'s> {
    pub header: &'s Header,
    pub tree: &'s Tree,
}

/// The usual blocks of imports, in their usual order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Family {
    Standard,
    OtherCrates,
    ThisCrate,
}

impl Family {
    pub fn of(tree: &Tree) -> Self {
        match tree.root() {
            b"std" | b"core" | b"alloc" => Self::Standard,
            b"crate" | b"self" | b"super" => Self::ThisCrate,
            _ => Self::OtherCrates,
        }
    }
}

/// How close two statements are, from far to near.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Relation {
    OtherVisibility,
    OtherFamily,
    SameFamily,
    SameCrate,
}

/// Compared field by field.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Kinship {
    relation: Relation,
    has_same_attributes: bool,
    shared_segments: usize,
}

impl Kinship {
    fn between(old: Summary, new: Summary) -> Self {
        let relation = if !old.header.has_visibility_of(new.header) {
            Relation::OtherVisibility
        } else if old.tree.root() == new.tree.root() {
            Relation::SameCrate
        } else if Family::of(old.tree) == Family::of(new.tree) {
            Relation::SameFamily
        } else {
            Relation::OtherFamily
        };

        Self {
            relation,
            has_same_attributes: old.header.has_attributes_of(new.header),
            shared_segments: shared_length(&old.tree.segments, &new.tree.segments),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Place {
    pub run: usize,
    /// How many of the run's statements come before the new one.
    pub index: usize,
    /// To the closest statement of the run.
    pub relation: Relation,
}

/// Nothing if there is no statement to stand beside.
pub fn place(runs: &[Vec<Summary>], new: Summary, edition: Edition) -> Option<Place> {
    let kinship = |run: &Vec<Summary>| run.iter().map(|&old| Kinship::between(old, new)).max();
    let kinships: Vec<_> = runs.iter().map(kinship).collect();
    let closest = *kinships.iter().flatten().max()?;

    let mut candidates = (0..runs.len()).filter(|&run| kinships[run] == Some(closest));
    let first = candidates.next()?;
    let starts_before_new = |&run: &usize| {
        let tree = runs[run][0].tree;
        let by_family = Family::of(tree).cmp(&Family::of(new.tree));
        by_family.is_lt() || (by_family.is_eq() && order::precedes(tree, new.tree, edition))
    };
    let run = candidates
        .take_while(starts_before_new)
        .last()
        .unwrap_or(first);

    Some(Place {
        run,
        index: index_in(&runs[run], new, edition),
        relation: closest.relation,
    })
}

/// rustfmt's place if the run is sorted, or else a place among the closest kin.
fn index_in(run: &[Summary], new: Summary, edition: Edition) -> usize {
    let trees = || run.iter().map(|old| old.tree);
    if order::is_sorted(trees(), edition) {
        return order::position(trees(), new.tree, edition);
    }

    let relation = |index: usize| Kinship::between(run[index], new).relation;
    let closest = (0..run.len()).map(relation).max();
    let kin: Vec<_> = (0..run.len())
        .filter(|&index| Some(relation(index)) == closest)
        .collect();
    match order::position(kin.iter().map(|&index| run[index].tree), new.tree, edition) {
        0 => kin[0],
        before => kin[before - 1] + 1,
    }
}

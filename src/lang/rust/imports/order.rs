//! The order in which rustfmt puts use trees.
//!
//! Before 2024 it is not transitive (`_a` < `b` < `Ab` < `_a`), and the standard library's sort may
//! panic on such an order. So a list counts as sorted if each pair of neighbours is.

use std::cmp::Ordering;

use super::tree::{End, Tree, Word};
use crate::lang::rust::manifest::Edition;
use crate::lang::rust::names;

/// One step of a path, as rustfmt sees it. An alias does not count.
enum Segment<'t> {
    SelfWord,
    Super,
    Crate,
    Name(Word),
    Glob,
    Group(&'t [Tree]),
}

impl Segment<'_> {
    fn rank(&self) -> u8 {
        match self {
            Segment::SelfWord => 0,
            Segment::Super => 1,
            Segment::Crate => 2,
            Segment::Name(_) => 3,
            Segment::Glob => 4,
            Segment::Group(_) => 5,
        }
    }
}

pub fn precedes(left: &Tree, right: &Tree, edition: Edition) -> bool {
    compare(left, right, edition).is_lt()
}

pub fn is_sorted<'t>(trees: impl Iterator<Item = &'t Tree>, edition: Edition) -> bool {
    trees.is_sorted_by(|left, right| !precedes(right, left, edition))
}

/// The index for a new tree in a list, which need not be sorted.
pub fn position<'t>(trees: impl Iterator<Item = &'t Tree>, new: &Tree, edition: Edition) -> usize {
    let stays_before = |tree: &&Tree| match compare(tree, new, edition) {
        // rustfmt accepts `a` and `a as b` in either order, and people write `a` first.
        Ordering::Equal => !matches!((&tree.end, &new.end), (End::Alias(_), End::Plain)),
        order => order.is_lt(),
    };
    trees.take_while(stays_before).count()
}

/// Swaps neighbours until no two are in the wrong order. Two items are swapped at most once.
pub fn sort_neighbours<T>(items: &mut [T], are_misordered: impl Fn(&T, &T) -> bool) {
    let mut index = 1;
    while index < items.len() {
        if are_misordered(&items[index - 1], &items[index]) {
            items.swap(index - 1, index);
            index = (index - 1).max(1);
        } else {
            index += 1;
        }
    }
}

fn compare(left: &Tree, right: &Tree, edition: Edition) -> Ordering {
    compare_lists(&steps(left), &steps(right), |left, right| {
        match (left, right) {
            (Segment::Name(left), Segment::Name(right)) if edition >= Edition::E2024 => {
                compare_as_versions(names::value(left), names::value(right))
            }
            (Segment::Name(left), Segment::Name(right)) => compare_by_case(left, right),
            (Segment::Group(left), Segment::Group(right)) => {
                compare_lists(left, right, |left, right| compare(left, right, edition))
            }
            _ => left.rank().cmp(&right.rank()),
        }
    })
}

fn compare_lists<T>(left: &[T], right: &[T], compare: impl Fn(&T, &T) -> Ordering) -> Ordering {
    let mut orders = left
        .iter()
        .zip(right)
        .map(|(left, right)| compare(left, right));
    let first_difference = orders.find(|order| order.is_ne());
    first_difference.unwrap_or(left.len().cmp(&right.len()))
}

fn steps(tree: &Tree) -> Vec<Segment<'_>> {
    let mut steps = Vec::new();
    let mut words = tree.segments.as_slice();

    // A leading `::` is part of the name after it.
    if let [root, first, rest @ ..] = words
        && root.is_empty()
    {
        steps.push(Segment::Name([b"::", first.as_slice()].concat()));
        words = rest;
    }
    steps.extend(words.iter().map(|word| match word.as_slice() {
        b"self" => Segment::SelfWord,
        b"super" => Segment::Super,
        b"crate" => Segment::Crate,
        _ => Segment::Name(word.clone()),
    }));

    match &tree.end {
        End::Plain | End::Alias(_) => {}
        End::Glob => steps.push(Segment::Glob),
        End::Group(group) => steps.push(Segment::Group(&group.members)),
    }
    steps
}

/// `snake_case`, then `CamelCase`, then `UPPER_CASE`.
fn compare_by_case(left: &[u8], right: &[u8]) -> Ordering {
    let (left, right) = (
        String::from_utf8_lossy(left),
        String::from_utf8_lossy(right),
    );
    let is_lower_then_upper = |first: &str, second: &str| {
        first.starts_with(char::is_lowercase) && second.starts_with(char::is_uppercase)
    };
    let is_constant = |name: &str| {
        let mut letters = name.chars().filter(|&it| it != '_' && !it.is_numeric());
        letters.all(char::is_uppercase)
    };

    is_lower_then_upper(&right, &left)
        .cmp(&is_lower_then_upper(&left, &right))
        .then(is_constant(&left).cmp(&is_constant(&right)))
        .then(left.cmp(&right))
}

/// The style guide's "version sorting": `_` comes first, and `u8` before `u16`.
fn compare_as_versions(left: &[u8], right: &[u8]) -> Ordering {
    let (left, right) = (chunks(left), chunks(right));

    let by_value = compare_lists(&left, &right, |left, right| {
        match (significant_digits(left), significant_digits(right)) {
            (Some(left), Some(right)) => left.len().cmp(&right.len()).then(left.cmp(right)),
            _ => (*left != b"_").cmp(&(*right != b"_")).then(left.cmp(right)),
        }
    });
    let more_zeros_first = |left: &&[u8], right: &&[u8]| right.len().cmp(&left.len());
    by_value.then_with(|| compare_lists(&left, &right, more_zeros_first))
}

/// Cuts a name into numbers, single underscores, and the stretches between them.
fn chunks(name: &[u8]) -> Vec<&[u8]> {
    let belong_together = |left: &u8, right: &u8| {
        *left != b'_' && *right != b'_' && left.is_ascii_digit() == right.is_ascii_digit()
    };
    name.chunk_by(belong_together).collect()
}

/// A number without its leading zeros.
fn significant_digits(chunk: &[u8]) -> Option<&[u8]> {
    let zeros = chunk.iter().take_while(|&&digit| digit == b'0').count();
    chunk.first()?.is_ascii_digit().then(|| &chunk[zeros..])
}

//! The search against commands that are made up.

use std::collections::{BTreeMap, BTreeSet};

use proptest::collection::btree_set;
use proptest::prop_assert_eq;
use testkit::seeded::check;

use super::Search;
use crate::verify::failure::Failure;

type Set = BTreeSet<usize>;

struct Searched {
    dropped: Vec<usize>,
    /// With different candidates.
    runs: usize,
}

/// `command` gives the candidates that it names, if it fails.
fn search(count: usize, command: impl Fn(&Set) -> Option<Vec<usize>>) -> Searched {
    let mut runs = BTreeSet::new();
    let mut trial = |tried: &Set| {
        runs.insert(tried.clone());
        Ok(command(tried).map(|named| Failure {
            named: BTreeMap::from_iter(named.into_iter().map(|it| (it, "error".to_owned()))),
            ..Failure::default()
        }))
    };
    let Search { kept, dropped, .. } = Search::run(&(0..count).collect(), &mut trial).unwrap();

    assert_eq!(command(&kept), None);
    assert_eq!(kept.len() + dropped.len(), count);
    Searched {
        dropped: dropped.into_keys().collect(),
        runs: runs.len(),
    }
}

fn splits(tried: &Set, group: &[usize]) -> bool {
    group.iter().any(|it| tried.contains(it)) && !group.iter().all(|it| tried.contains(it))
}

#[test]
fn any_number_of_named_changes_take_four_runs() {
    for bad in [Set::from([7, 50, 93]), (0..100).step_by(3).collect()] {
        let searched = search(100, |tried| {
            let named: Vec<_> = tried.intersection(&bad).copied().collect();
            (!named.is_empty()).then_some(named)
        });
        assert_eq!(searched.dropped, Vec::from_iter(bad));
        assert_eq!(searched.runs, 4);
    }
}

#[test]
fn one_change_that_is_not_named_is_bisected() {
    let searched = search(128, |tried| tried.contains(&77).then(Vec::new));
    assert_eq!(searched.dropped, [77]);
    assert!(searched.runs <= 15, "{}", searched.runs);
}

#[test]
fn changes_that_are_wrongly_named_are_kept() {
    for named in [vec![2], vec![4, 5, 6], (0..10).collect()] {
        let searched = search(10, |tried| tried.contains(&4).then(|| named.clone()));
        assert_eq!(searched.dropped, [4], "{named:?}");
    }
}

#[test]
fn of_two_changes_that_exclude_each_other_one_is_kept() {
    let both = |tried: &Set| tried.contains(&1) && tried.contains(&8);
    assert_eq!(search(10, |it| both(it).then(Vec::new)).dropped, [8]);
    assert_eq!(search(10, |it| both(it).then(|| vec![1, 8])).dropped, [8]);
}

#[test]
fn a_pair_is_kept_among_bad_changes() {
    let fails =
        |tried: &Set| splits(tried, &[3, 30]) || [1, 9, 20].iter().any(|it| tried.contains(it));
    assert_eq!(
        search(40, |it| fails(it).then(Vec::new)).dropped,
        [1, 9, 20]
    );
}

#[test]
fn just_the_bad_changes_are_dropped() {
    let some = |most| btree_set(0..40_usize, 0..=most);
    check(200, (some(4), some(1), some(5)), |(group, silent, loud)| {
        let bad = &silent | &loud;
        let group = Vec::from_iter(&group - &bad);
        let searched = search(40, |tried| {
            let fails = !tried.is_disjoint(&bad) || splits(tried, &group);
            fails.then(|| Vec::from_iter(tried & &loud))
        });
        prop_assert_eq!(searched.dropped, Vec::from_iter(bad));
        Ok(())
    });
}

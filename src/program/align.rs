//! Lines up the two sides of a rule, so that what they share keeps the layout it has in the source.
//!
//! Each node on the right gets as its counterpart the node on the left that is most like it.

use std::cmp::Reverse;

use crate::lang::Language;
use crate::term::{Form, Label, Pattern, Slot};

/// Past this many pairs of nodes, a rule is too large for its layout to be worth the search.
const PAIR_LIMIT: usize = 100_000;

/// Gives a node and its counterpart the same slot, from `new_slot`.
pub fn align(
    left: &mut Pattern,
    right: &mut Pattern,
    language: &dyn Language,
    mut new_slot: impl FnMut() -> Slot,
) {
    if size(left).saturating_mul(size(right)) > PAIR_LIMIT {
        return;
    }

    let mut lefts = profiles(left, language);
    let mut rights = profiles(right, language);
    pair_by_likeness(&mut lefts, &mut rights, &mut new_slot);
    pair_bodies(&mut lefts, &mut rights, &mut new_slot);

    mark_remnants(&lefts, &mut rights, &right.slots());

    record_counterparts(left, &lefts);
    record_counterparts(right, &rights);
}

/// What is compared of a node that has a layout.
struct Profile {
    label: Label,
    is_list: bool,
    /// An index among the profiles of the same side.
    parent: Option<usize>,
    children: Vec<ChildProfile>,
    captures_below: Vec<Slot>,
    /// The text of all its leaves.
    spelling: Vec<u8>,
    /// Shared with its counterpart, once it has one.
    slot: Option<Slot>,
    /// See `Layout::is_remnant`.
    is_remnant: bool,
}

#[derive(PartialEq)]
enum ChildProfile {
    Capture(Slot),
    Word(Box<[u8]>),
    Other(Label, Box<[u8]>),
}

impl ChildProfile {
    fn of(child: &Pattern) -> Self {
        match &child.form {
            Form::Capture(slot) | Form::Splice(slot) | Form::Item { slot, .. } => {
                Self::Capture(*slot)
            }
            Form::Node(node) if matches!(node.label, Label::Name | Label::Number) => {
                Self::Word(node.text.clone())
            }
            Form::Node(node) => Self::Other(node.label, node.text.clone()),
        }
    }
}

fn size(pattern: &Pattern) -> usize {
    let mut nodes = 0;
    pattern.walk(&mut |_| nodes += 1);
    nodes
}

fn spelling(pattern: &Pattern) -> Vec<u8> {
    let mut spelling = Vec::new();
    pattern.walk(&mut |part| {
        if let Some(node) = part.node() {
            spelling.extend_from_slice(&node.text);
        }
    });
    spelling
}

/// The nodes that have children, and so a layout, in the order of `Pattern::walk`.
fn profiles(side: &Pattern, language: &dyn Language) -> Vec<Profile> {
    let mut profiles = Vec::new();
    let mut work = vec![(side, None)];

    while let Some((pattern, parent)) = work.pop() {
        let Some(node) = pattern.node().filter(|node| !node.children.is_empty()) else {
            continue;
        };
        for child in node.children.iter().rev() {
            work.push((child, Some(profiles.len())));
        }
        profiles.push(Profile {
            label: node.label,
            is_list: node.label == Label::Run || language.list_style(node.label, &[]).is_some(),
            parent,
            children: node.children.iter().map(ChildProfile::of).collect(),
            captures_below: pattern.slots(),
            spelling: spelling(pattern),
            slot: None,
            is_remnant: false,
        });
    }
    profiles
}

fn record_counterparts(side: &mut Pattern, profiles: &[Profile]) {
    let mut profiles = profiles.iter();
    side.walk_mut(&mut |pattern| {
        if let Form::Node(node) = &mut pattern.form
            && !node.children.is_empty()
            && let Some(profile) = profiles.next()
        {
            node.counterpart = profile.slot;
            if profile.is_remnant {
                node.layout.get_or_insert_default().is_remnant = true;
            }
        }
    });
}

/// How alike two nodes are, or `None` if nothing ties them together.
fn likeness(left: &Profile, right: &Profile) -> Option<usize> {
    if left.is_list != right.is_list {
        return None;
    }

    let shared_children = |wanted: fn(&ChildProfile) -> bool| {
        let is_shared = |child: &&ChildProfile| wanted(child) && left.children.contains(child);
        right.children.iter().filter(is_shared).count()
    };
    let captures = shared_children(|child| matches!(child, ChildProfile::Capture(_)));
    let words = shared_children(|child| matches!(child, ChildProfile::Word(_)));
    let others = shared_children(|child| matches!(child, ChildProfile::Other(..)));
    let is_below_left = |slot: &&Slot| left.captures_below.contains(slot);
    let below = right.captures_below.iter().filter(is_below_left).count();

    let are_roots = left.parent.is_none() && right.parent.is_none();
    let has_same_label = left.label == right.label;
    let are_identical = has_same_label
        && left.spelling == right.spelling
        && left.captures_below == right.captures_below;
    let share_content = (has_same_label || left.is_list) && below + words > 0;
    if !(are_roots || are_identical || captures > 0 || share_content) {
        return None;
    }

    let mut score = 4 * captures + 2 * words + below + others;
    if has_same_label {
        score += 3;
    }
    if are_identical {
        score += 3;
    }
    Some(score)
}

/// Two nodes that could be counterparts, by their indices.
struct Pairing {
    left: usize,
    right: usize,
    score: usize,
}

/// Takes the likeliest pairs first.
fn pair_by_likeness(
    lefts: &mut [Profile],
    rights: &mut [Profile],
    new_slot: &mut impl FnMut() -> Slot,
) {
    let mut pairings = Vec::new();
    for (right, right_profile) in rights.iter().enumerate() {
        for (left, left_profile) in lefts.iter().enumerate() {
            if let Some(score) = likeness(left_profile, right_profile) {
                pairings.push(Pairing { left, right, score });
            }
        }
    }
    pairings.sort_by_key(|pairing| (Reverse(pairing.score), pairing.right, pairing.left));

    for pairing in pairings {
        let left = &mut lefts[pairing.left];
        let right = &mut rights[pairing.right];
        // One link of a chain may lend its line break to several, but a list lends its form to one.
        let is_taken = left.is_list && left.slot.is_some();
        if right.slot.is_none() && !is_taken {
            left.slot = left.slot.or_else(|| Some(new_slot()));
            right.slot = left.slot;
        }
    }
}

/// The body of a function or an `if` is still that body when all in it is new.
fn pair_bodies(lefts: &mut [Profile], rights: &mut [Profile], new_slot: &mut impl FnMut() -> Slot) {
    for index in 0..rights.len() {
        let right = &rights[index];
        let parent = parent_slot(right, rights);
        if !right.is_list || right.slot.is_some() || parent.is_none() {
            continue;
        }

        let counterpart = lefts.iter().position(|left| {
            left.label == right.label && left.slot.is_none() && parent_slot(left, lefts) == parent
        });
        if let Some(counterpart) = counterpart {
            let slot = new_slot();
            lefts[counterpart].slot = Some(slot);
            rights[index].slot = Some(slot);
        }
    }
}

fn parent_slot(profile: &Profile, side: &[Profile]) -> Option<Slot> {
    side[profile.parent?].slot
}

/// Finds the lists whose counterpart has an element that the right side uses outside them.
fn mark_remnants(lefts: &[Profile], rights: &mut [Profile], used: &[Slot]) {
    for right in rights
        .iter_mut()
        .filter(|right| right.is_list && right.slot.is_some())
    {
        let is_moved_out = |slot| used.contains(slot) && !right.captures_below.contains(slot);
        let counterpart = lefts.iter().find(|left| left.slot == right.slot);
        right.is_remnant =
            counterpart.is_some_and(|left| left.captures_below.iter().any(is_moved_out));
    }
}

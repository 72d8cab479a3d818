//! Lines up the two sides of a rule, so that what they share keeps the layout it has in the source.
//!
//! Each node on the right gets as its counterpart the node on the left that is most like it.

use crate::lang::Language;
use crate::term::{Form, Label, Pattern, Slot};

/// Past this many pairs of nodes, a rule is too large for its layout to be worth the search.
const PAIR_LIMIT: usize = 100_000;

#[derive(PartialEq)]
enum Child {
    Capture(Slot),
    Word(Box<[u8]>),
    Other(Label, Box<[u8]>),
}

struct Profile {
    label: Label,
    is_list: bool,
    parent: Option<usize>,
    children: Vec<Child>,
    captures_below: Vec<Slot>,
    /// The text of all its leaves.
    spelling: Vec<u8>,
}

fn has_layout(pattern: &Pattern) -> bool {
    !pattern.children().is_empty()
}

fn profiles(side: &Pattern, language: &dyn Language) -> Vec<Profile> {
    let child = |child: &Pattern| match &child.form {
        Form::Capture(slot) | Form::Splice(slot) => Child::Capture(*slot),
        Form::Node(node) if matches!(node.label, Label::Name | Label::Number) => {
            Child::Word(node.text.clone())
        }
        Form::Node(node) => Child::Other(node.label, node.text.clone()),
    };
    let (mut profiles, mut work) = (Vec::new(), vec![(side, None)]);
    while let Some((pattern, parent)) = work.pop() {
        if let Some(label) = pattern.label().filter(|_| has_layout(pattern)) {
            work.extend(
                pattern
                    .children()
                    .iter()
                    .rev()
                    .map(|child| (child, Some(profiles.len()))),
            );
            let is_list = label == Label::Run || language.list_style(label, &[]).is_some();
            let mut spelling = Vec::new();
            pattern
                .walk(&mut |part| spelling.extend(part.node().iter().flat_map(|node| &node.text)));
            let children = pattern.children().iter().map(child).collect();
            profiles.push(Profile {
                label,
                is_list,
                parent,
                children,
                captures_below: pattern.slots(),
                spelling,
            });
        }
    }
    profiles
}

/// How alike two nodes are, or `None` if nothing ties them together.
fn likeness(left: &Profile, right: &Profile, are_roots: bool) -> Option<usize> {
    let shared = |wanted: fn(&Child) -> bool| {
        right
            .children
            .iter()
            .filter(|child| wanted(child) && left.children.contains(child))
            .count()
    };
    let captures = shared(|child| matches!(child, Child::Capture(_)));
    let words = shared(|child| matches!(child, Child::Word(_)));
    let below = right
        .captures_below
        .iter()
        .filter(|slot| left.captures_below.contains(slot))
        .count();
    let same = left.label == right.label;
    let identical =
        same && left.spelling == right.spelling && left.captures_below == right.captures_below;
    let related =
        are_roots || identical || captures > 0 || ((same || left.is_list) && below + words > 0);
    let score = 4 * captures
        + 3 * (usize::from(same) + usize::from(identical))
        + 2 * words
        + below
        + shared(|child| matches!(child, Child::Other(..)));
    (related && left.is_list == right.is_list).then_some(score)
}

pub fn align(
    left: &mut Pattern,
    right: &mut Pattern,
    language: &dyn Language,
    mut new_slot: impl FnMut() -> Slot,
) {
    let size = |side: &Pattern| {
        let mut nodes = 0_usize;
        side.walk(&mut |_| nodes += 1);
        nodes
    };
    if size(left).saturating_mul(size(right)) > PAIR_LIMIT {
        return;
    }
    let (lefts, rights) = (profiles(left, language), profiles(right, language));
    let mut pairs = Vec::new();
    for (r, right) in rights.iter().enumerate() {
        pairs.extend(
            lefts
                .iter()
                .enumerate()
                .filter_map(|(l, left)| Some((likeness(left, right, l + r == 0)?, l, r))),
        );
    }
    pairs.sort_by_key(|&(score, l, r)| (std::cmp::Reverse(score), r, l));
    let (mut left_slots, mut right_slots) = (vec![None; lefts.len()], vec![None; rights.len()]);
    for (_, l, r) in pairs {
        // One link of a chain may lend its line break to several, but a list lends its form to one.
        if right_slots[r].is_none() && (left_slots[l].is_none() || !lefts[l].is_list) {
            right_slots[r] = Some(*left_slots[l].get_or_insert_with(&mut new_slot));
        }
    }
    // The body of a function or an `if` is still that body when all in it is new.
    for (r, right) in rights.iter().enumerate().filter(|right| right.1.is_list) {
        let parent = right
            .parent
            .and_then(|parent| right_slots[parent])
            .filter(|_| right_slots[r].is_none());
        let is_counterpart = |&l: &usize| {
            lefts[l].label == right.label
                && left_slots[l].is_none()
                && lefts[l].parent.and_then(|own| left_slots[own]) == parent
        };
        if let Some(l) = (0..lefts.len())
            .find(is_counterpart)
            .filter(|_| parent.is_some())
        {
            right_slots[r] = Some(*left_slots[l].insert(new_slot()));
        }
    }
    for (side, slots) in [(left, left_slots), (right, right_slots)] {
        let mut slots = slots.into_iter();
        side.walk_mut(&mut |pattern| {
            if let (true, Form::Node(node)) = (has_layout(pattern), &mut pattern.form) {
                node.counterpart = slots.next().flatten();
            }
        });
    }
}

//! Orders code by counts: of all its nodes, and of the nodes of one tag.
//!
//! A count that no step raises shows that the steps which lower it can be taken only so often.
//! Those are set aside, and another count is sought for the rest.

use std::collections::{BTreeMap, BTreeSet};

use super::ordering::{Ordering, Reason};
use crate::program::{Primitive, Program, Rule, Strategy, StrategyId};
use crate::term::{Form, Label, Pattern, Slot, with_stack};
use crate::types::Tag;

/// The most that one step adds to each count.
#[derive(Default)]
struct Gain {
    size: isize,
    tags: BTreeMap<Tag, isize>,
    /// It may write tags that are not in `tags`.
    is_open: bool,
    /// It writes a list or pair, which no count sees. It must lower one.
    has_uncounted: bool,
}

pub fn weight_ordering(program: &Program, steps: &[StrategyId]) -> Option<Ordering> {
    let gains = steps.iter().map(|&id| Some((id, gain_of(program, id)?)));
    let mut remaining: BTreeMap<_, _> = gains.collect::<Option<_>>()?;
    let mut reason = Reason::NoGrowth;

    loop {
        let before = remaining.len();
        if remaining.values().all(|gain| gain.size <= 0) {
            remaining.retain(|_, gain| gain.size == 0);
        }
        if remaining.len() < before {
            reason = reason.max(Reason::Size);
        }

        let falling = falling_tags(&remaining);
        remaining.retain(|_, gain| !gain.tags.keys().any(|tag| falling.contains(tag)));
        if !falling.is_empty() {
            reason = Reason::Counts;
        }

        if remaining.len() == before {
            break;
        }
    }
    if remaining
        .values()
        .any(|gain| gain.size > 0 || gain.has_uncounted)
    {
        return None;
    }

    let decreasing = steps.iter().filter(|id| !remaining.contains_key(id));
    Some(Ordering {
        decreasing: decreasing.copied().collect(),
        reason: (!steps.is_empty()).then_some(reason),
    })
}

/// The tags that some of these steps remove, and none adds.
fn falling_tags(gains: &BTreeMap<StrategyId, Gain>) -> BTreeSet<Tag> {
    if gains.values().any(|gain| gain.is_open) {
        return BTreeSet::new();
    }
    let tags_where = |holds: fn(isize) -> bool| -> BTreeSet<&Tag> {
        let counts = gains.values().flat_map(|gain| &gain.tags);
        counts
            .filter(|&(_, &count)| holds(count))
            .map(|(tag, _)| tag)
            .collect()
    };

    let rising = tags_where(isize::is_positive);
    let falling = tags_where(isize::is_negative);
    falling
        .difference(&rising)
        .map(|&tag| tag.clone())
        .collect()
}

/// `None` if it may add any amount.
fn gain_of(program: &Program, id: StrategyId) -> Option<Gain> {
    let open = |size| Gain {
        size,
        is_open: true,
        ..Gain::default()
    };
    match &program[id] {
        Strategy::Rule(rule, _) => gain_of_rule(&program[*rule]),
        Strategy::Primitive(Primitive::Fold) => Some(open(-1)),
        Strategy::Primitive(Primitive::Case(_) | Primitive::Replace(..)) => Some(open(0)),
        _ => None,
    }
}

/// What a condition makes of a capture counts as that capture. Its own steps count apart.
fn gain_of_rule(rule: &Rule) -> Option<Gain> {
    let mut gain = Gain::default();
    let mut matched = Vec::new();
    count_matched(&rule.left, &mut gain, &mut matched);

    let mut is_bounded = true;
    rule.right.walk(&mut |part| {
        gain.count(part, 1);
        gain.has_uncounted |= part.label().is_some_and(|label| !is_counted(label));
        is_bounded &= part.label() != Some(Label::Decorated);

        let Some(slot) = part.slot().map(|slot| origin(rule, slot)) else {
            return;
        };
        if rule.fresh_names.iter().any(|fresh| fresh.slot == slot) {
            gain.size += 1;
            gain.is_open = true;
        } else if let Some(position) = matched.iter().position(|&known| known == slot) {
            matched.swap_remove(position);
        } else {
            is_bounded = false;
        }
    });

    gain.tags.retain(|_, count| *count != 0);
    is_bounded.then_some(gain)
}

/// Attributes are left out, since a rule may copy those that it does not mention.
fn count_matched(pattern: &Pattern, gain: &mut Gain, matched: &mut Vec<Slot>) {
    let (_, pattern) = pattern.split_decoration();
    if pattern.label() == Some(Label::Decorated) {
        return;
    }
    gain.count(pattern, -1);
    matched.extend(pattern.slot());
    for child in pattern.children() {
        with_stack(|| count_matched(child, gain, matched));
    }
}

/// The capture that the conditions made this one from.
fn origin(rule: &Rule, mut slot: Slot) -> Slot {
    for condition in rule.conditions.iter().rev() {
        if condition.result == Some(slot) {
            slot = condition.subject;
        }
    }
    slot
}

fn is_counted(label: Label) -> bool {
    !matches!(label, Label::Run | Label::Tuple | Label::List)
}

impl Gain {
    fn count(&mut self, pattern: &Pattern, amount: isize) {
        match &pattern.form {
            Form::Node(node) if is_counted(node.label) => {
                let text = node.text.as_ref().into();
                let label = node.label;
                *self.tags.entry(Tag { label, text }).or_default() += amount;
                self.size += amount;
            }
            Form::Item { .. } => self.size += amount,
            _ => {}
        }
    }
}

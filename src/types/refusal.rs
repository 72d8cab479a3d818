//! Which rules may match and still fail, because the printer refuses their result in its place.

use crate::program::{Rule, RuleKind};
use crate::term::{Guard, Label, Operator, Pattern, Role, Slot};

/// A rule is taken to be safe if it puts code in the place of code of the same sort, and each
/// capture in a place of the sort that it came from.
pub fn may_be_refused(rule: &Rule) -> bool {
    may_be_misplaced(rule) || (rule.kind == RuleKind::Rewrite && writes_item(rule))
}

/// The same, if each item that it writes has a path there.
pub fn may_be_misplaced(rule: &Rule) -> bool {
    // What is no code is in no file, so the printer has no say in it.
    if rule.kind != RuleKind::Rewrite || is_foreign(&rule.left) {
        return false;
    }

    let mut has_no_sort = false;
    rule.right.walk(&mut |part| {
        has_no_sort |= is_foreign(part) || part.label() == Some(Label::Run);
    });
    has_no_sort || !keeps_sort(rule) || !misplaced_captures(rule).is_empty()
}

/// The captures that the right side has in a place of another sort than they came from.
pub fn misplaced_captures(rule: &Rule) -> Vec<Slot> {
    let mut holes = vec![None; rule.captures.len()];
    rule.left.walk(&mut |part| {
        if let Some(slot) = part.slot() {
            holes[slot.index()] = Some(part);
        }
    });

    let mut misplaced = Vec::new();
    rule.right.walk(&mut |part| {
        let is_at_home = |slot: &Slot| holes[slot.index()].is_some_and(|hole| fits(hole, part));
        misplaced.extend(part.slot().filter(|slot| !is_at_home(slot)));
    });
    misplaced
}

/// Whether all that the hole `from` takes can stand in the hole `to`.
fn fits(from: &Pattern, to: &Pattern) -> bool {
    role_of(from) == role_of(to) && (to.statement || !from.statement)
}

fn writes_item(rule: &Rule) -> bool {
    let mut has_item = false;
    rule.right.walk(&mut |part| has_item |= part.is_item());
    has_item
}

fn is_foreign(pattern: &Pattern) -> bool {
    pattern.node().is_some_and(|node| match node.label {
        Label::Tuple | Label::List => true,
        Label::Custom => Operator::named(&node.text).is_none(),
        _ => false,
    })
}

/// Core syntax has no roles, and its operators are those of expressions.
fn role_of(pattern: &Pattern) -> Role {
    match pattern.role {
        Role::Any => Role::Expression,
        role => role,
    }
}

fn keeps_sort(rule: &Rule) -> bool {
    let Rule { left, right, .. } = rule;
    let role = match rule.guard {
        Some(Guard::Role(role)) => Some(role),
        _ => (left.label() == Some(Label::Op)).then_some(Role::Expression),
    };
    let has_same_root = left.label() == right.label() && left.slot() == right.slot();
    has_same_root || role == Some(role_of(right))
}

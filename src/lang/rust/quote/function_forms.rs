//! Turns the two sides of a rule about functions into ordinary patterns.
//!
//! Each part that the left side leaves out gets a capture. The right side has that capture too,
//! unless it writes the part itself. Where one pattern cannot say this, there are several.

use super::function::function_in;
use crate::lang::Sides;
use crate::lang::backend::quote::{Captures, Choice, product};
use crate::lang::rust::kind::Kind;
use crate::term::{Label, Pattern, Payload, Slot};

/// The children of a function. A part that is not written is empty.
#[derive(Clone, Default)]
struct Parts {
    qualifiers: Vec<Pattern>,
    /// With the `fn` before it.
    name: Vec<Pattern>,
    generics: Vec<Pattern>,
    parameters: Vec<Pattern>,
    /// With the `->` before it.
    result: Vec<Pattern>,
    bounds: Vec<Pattern>,
    /// Or the `;`.
    body: Vec<Pattern>,
}

/// `None` unless both are functions, and the right has a body if the left does.
pub fn function_forms(written: &Sides, first_free: Slot) -> Option<Vec<Sides>> {
    let mut template = written.clone();
    let left = function_in(&mut template.left)?;
    let right = function_in(&mut template.right)?;
    let (old_label, new_label) = (left.label, right.label);
    let (old, new) = (Parts::of(&left.children), Parts::of(&right.children));

    let labels = match (old.body.is_empty(), new.body.is_empty()) {
        (true, _) => vec![
            Kind::FunctionItem.label(),
            Kind::FunctionSignatureItem.label(),
        ],
        (false, false) => vec![old_label],
        (false, true) => return None,
    };

    let mut forms = Vec::new();
    for children in all_children(&mut Captures::starting_at(first_free), &old, &new) {
        for &label in &labels {
            let mut form = template.clone();
            let left = function_in(&mut form.left)?;
            (left.label, left.children) = (label, children.left.clone());

            let right = function_in(&mut form.right)?;
            right.label = if new.body.is_empty() {
                label
            } else {
                new_label
            };
            right.children = children.right.clone();
            forms.push(form);
        }
    }
    Some(forms)
}

impl Parts {
    fn of(children: &[Pattern]) -> Self {
        let mut parts = Self::default();
        for child in children {
            let is_arrow = child.node().is_some_and(|node| *node.text == *b"->");
            let awaits_type = matches!(parts.result.as_slice(), [_arrow]);
            let part = match child.label().and_then(Kind::of_label) {
                _ if is_arrow || awaits_type => &mut parts.result,
                Some(Kind::FunctionModifiers) => &mut parts.qualifiers,
                Some(Kind::TypeParameters) => &mut parts.generics,
                Some(Kind::Parameters) => &mut parts.parameters,
                Some(Kind::WhereClause) => &mut parts.bounds,
                _ if parts.parameters.is_empty() => &mut parts.name,
                _ => &mut parts.body,
            };
            part.push(child.clone());
        }
        parts
    }
}

/// No function fits more than one of these.
fn all_children(captures: &mut Captures, old: &Parts, new: &Parts) -> Vec<Choice> {
    let body = match old.body[..] {
        [] => Choice::captured(vec![captures.one()], &new.body),
        _ => Choice::written(&old.body, &new.body),
    };
    let parts = [
        qualifier_choices(captures, &old.qualifiers, &new.qualifiers),
        vec![Choice::written(&old.name, &new.name)],
        vec![captures.optional(&old.generics, &new.generics)],
        vec![Choice::written(&old.parameters, &new.parameters)],
        result_and_bounds(captures, old, new),
        vec![body],
    ];
    parts.into_iter().fold(vec![Choice::default()], product)
}

fn result_and_bounds(captures: &mut Captures, old: &Parts, new: &Parts) -> Vec<Choice> {
    if !old.result.is_empty() || !old.bounds.is_empty() {
        let result = captures.optional(&old.result, &new.result);
        return vec![result.then(&captures.optional(&old.bounds, &new.bounds))];
    }
    if new.result.is_empty() && new.bounds.is_empty() {
        return vec![captures.optional(&[], &[])];
    }

    // Two list captures side by side could part anywhere, so the number of children decides.
    let results = [vec![], vec![captures.one(), captures.one()]];
    let bounds = [vec![], vec![captures.one()]];
    product(
        results.map(|old| Choice::captured(old, &new.result)).into(),
        bounds.map(|old| Choice::captured(old, &new.bounds)).into(),
    )
}

/// Like attributes, those that neither side names stay. Legalizing puts the result in order.
fn qualifier_choices(captures: &mut Captures, old: &[Pattern], new: &[Pattern]) -> Vec<Choice> {
    if old.is_empty() && new.is_empty() {
        return vec![captures.optional(old, new)];
    }

    let others = captures.any();
    let (mut left, mut right) = (vec![others.clone()], vec![others]);
    let mut added: Vec<_> = new.iter().flat_map(Pattern::children).cloned().collect();
    for qualifier in old.iter().flat_map(Pattern::children) {
        left.push(qualifier.clone());
        right.extend(added.extract_if(.., |new| word(new) == word(qualifier)));

        let others = captures.any();
        left.push(others.clone());
        right.push(others);
    }
    right.append(&mut added);

    let list = |children| {
        let label = Kind::FunctionModifiers.label();
        vec![Pattern::new(label, b"", children, Payload::List)]
    };
    let mut choices = vec![Choice::written(&list(left), &list(right))];
    if old.is_empty() {
        choices.push(Choice::written(old, new));
    }
    choices
}

/// `None` for `extern`, which is a node with its ABI.
fn word(qualifier: &Pattern) -> Option<&[u8]> {
    let token = qualifier.node().filter(|node| node.label == Label::Token)?;
    Some(&token.text)
}

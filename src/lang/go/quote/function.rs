//! Turns the two sides of a rule about functions into ordinary patterns.
//!
//! Each part that the left side leaves out gets a capture. The right side has that capture too,
//! unless it writes the part itself. Where one pattern cannot say this, there are several.

use crate::lang::Sides;
use crate::lang::backend::quote::{Captures, Choice, product};
use crate::lang::go::kind::Kind::{self, *};
use crate::term::{Form, Label, Pattern, Payload, Slot};

/// The children of a function after its keyword. A part that is not written is empty.
#[derive(Default)]
struct Parts {
    receiver: Vec<Pattern>,
    name: Vec<Pattern>,
    generics: Vec<Pattern>,
    parameters: Vec<Pattern>,
    result: Vec<Pattern>,
    body: Vec<Pattern>,
}

/// Where the quote has no `func`, a frame gave it one that has no text.
pub fn add_keyword(pattern: &mut Pattern) {
    if let Form::Node(function) = &mut pattern.form
        && let [keyword, next, ..] = &mut function.children[..]
    {
        *keyword = self::keyword();
        next.gap = None;
    }
}

fn keyword() -> Pattern {
    Pattern::new(Label::Token, b"func", Vec::new(), Payload::Tuple)
}

/// `None` if the left side has a body and the right has none.
pub fn forms(written: &Sides, first_free: Slot) -> Option<Vec<Sides>> {
    let (old, new) = (Parts::of(&written.left)?, Parts::of(&written.right)?);
    if !old.body.is_empty() && new.body.is_empty() {
        return None;
    }

    let mut captures = Captures::starting_at(first_free);
    let signature = [
        vec![Choice::written(&old.name, &new.name)],
        optional_list(
            &mut captures,
            TypeParameterList,
            &old.generics,
            &new.generics,
        ),
        vec![Choice::written(&old.parameters, &new.parameters)],
    ];
    let signatures = signature.into_iter().fold(vec![Choice::default()], product);
    let rests = product(signatures, result_and_body(&mut captures, &old, &new));

    let mut forms = Vec::new();
    for receiver in optional_list(&mut captures, ParameterList, &old.receiver, &new.receiver) {
        let head = Choice::written(&[keyword()], &[keyword()]).then(&receiver);
        let kind_with = |receiver: &[Pattern]| match receiver {
            [] => FunctionDeclaration,
            _ => MethodDeclaration,
        };
        let kinds = [kind_with(&receiver.left), kind_with(&receiver.right)];
        forms.extend(
            rests
                .iter()
                .map(|rest| form(written, kinds, head.then(rest))),
        );
    }

    // An interface has the method too.
    if old.fits_interface() && new.fits_interface() {
        let children = Choice::written(&old.name, &new.name)
            .then(&Choice::written(&old.parameters, &new.parameters))
            .then(&captures.optional(&old.result, &new.result));
        forms.push(form(written, [MethodElem; 2], children));
    }
    Some(forms)
}

fn form(written: &Sides, [left, right]: [Kind; 2], children: Choice) -> Sides {
    let with = |side: &Pattern, kind: Kind, children| {
        let mut side = side.clone();
        if let Form::Node(node) = &mut side.form {
            (node.label, node.children) = (kind.label(), children);
        }
        side
    };
    Sides {
        left: with(&written.left, left, children.left),
        right: with(&written.right, right, children.right),
    }
}

/// Any list of this kind. Unlike a capture, it cannot take what stands beside it.
fn any_list(captures: &mut Captures, kind: Kind) -> Pattern {
    Pattern::new(kind.label(), b"", vec![captures.any()], Payload::List)
}

fn optional_list(
    captures: &mut Captures,
    kind: Kind,
    old: &[Pattern],
    new: &[Pattern],
) -> Vec<Choice> {
    match old {
        [] => vec![
            Choice::written(&[], new),
            Choice::captured(vec![any_list(captures, kind)], new),
        ],
        _ => vec![Choice::written(old, new)],
    }
}

fn result_and_body(captures: &mut Captures, old: &Parts, new: &Parts) -> Vec<Choice> {
    if !old.result.is_empty() || !old.body.is_empty() {
        let result = captures.optional(&old.result, &new.result);
        return vec![result.then(&captures.optional(&old.body, &new.body))];
    }
    if new.result.is_empty() && new.body.is_empty() {
        return vec![captures.optional(&[], &[])];
    }

    // Without a body, it is written in another language, and cannot change on its own.
    let result = captures.optional(&[], &new.result);
    vec![result.then(&Choice::captured(
        vec![any_list(captures, Block)],
        &new.body,
    ))]
}

impl Parts {
    fn of(function: &Pattern) -> Option<Self> {
        let is_method = function.label()? == MethodDeclaration.label();
        let mut parts = Self::default();
        for child in function.children().get(1..)? {
            let part = match child.label().and_then(Kind::of_label) {
                _ if is_method && parts.receiver.is_empty() => &mut parts.receiver,
                _ if parts.name.is_empty() => &mut parts.name,
                Some(TypeParameterList) => &mut parts.generics,
                _ if parts.parameters.is_empty() => &mut parts.parameters,
                Some(Block) => &mut parts.body,
                _ if parts.result.is_empty() => &mut parts.result,
                _ => &mut parts.body,
            };
            part.push(child.clone());
        }

        // What stands before the name may be another part than in the quote.
        parts.name.first_mut()?.gap = None;
        Some(parts)
    }

    fn fits_interface(&self) -> bool {
        self.receiver.is_empty() && self.generics.is_empty() && self.body.is_empty()
    }
}

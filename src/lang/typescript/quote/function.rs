//! Turns the two sides of a rule about functions into ordinary patterns.
//!
//! Each part that the left side leaves out gets a capture. The right side has that capture too,
//! unless it writes the part itself. There is a pattern for each way in which a function starts.

use crate::lang::Sides;
use crate::lang::backend::quote::{Captures, Choice, product};
use crate::lang::typescript::kind::Kind::{self, *};
use crate::term::{Form, Label, Pattern, Payload, Slot};

/// A part that is not written is empty.
#[derive(Default)]
struct Parts {
    decoration: Vec<Pattern>,
    asynchronous: Vec<Pattern>,
    /// `*`, `get` or `set`.
    mark: Vec<Pattern>,
    name: Vec<Pattern>,
    generics: Vec<Pattern>,
    parameters: Vec<Pattern>,
    result: Vec<Pattern>,
    body: Vec<Pattern>,
}

/// `None` if the left side has a body and the right has none.
pub fn forms(written: &Sides, first_free: Slot) -> Option<Vec<Sides>> {
    let (old, new) = (Parts::of(&written.left)?, Parts::of(&written.right)?);
    if !old.body.is_empty() && new.body.is_empty() {
        return None;
    }

    let mut captures = Captures::starting_at(first_free);
    let signature = captures
        .optional(&old.generics, &new.generics)
        .then(&Choice::written(&old.parameters, &new.parameters))
        .then(&captures.optional(&old.result, &new.result));
    let node = |kind: Kind, children| Pattern::new(kind.label(), b"", children, Payload::List);
    let rest = Choice::written(&old.name, &new.name)
        .then(&Choice::written(
            &[node(Signature, signature.left)],
            &[node(Signature, signature.right)],
        ))
        .then(&captures.optional(&old.body, &new.body));

    let mut forms = Vec::new();
    for (kind, keyword) in [
        (FunctionDeclaration, vec![token("function")]),
        (MethodDefinition, Vec::new()),
    ] {
        let parts = [
            word("async", &old.asynchronous, &new.asynchronous),
            vec![Choice::written(&keyword, &keyword)],
            word("*", &old.mark, &new.mark),
            vec![rest.clone()],
        ];
        for choice in parts.into_iter().fold(vec![Choice::default()], product) {
            forms.push(Sides {
                left: with_function(&written.left, &old, kind, choice.left),
                right: with_function(&written.right, &new, kind, choice.right),
            });
        }
    }
    Some(forms)
}

fn token(text: &str) -> Pattern {
    Pattern::new(Label::Token, text.as_bytes(), Vec::new(), Payload::Tuple)
}

/// A word that a function may have, whether or not the left side writes it.
fn word(text: &str, old: &[Pattern], new: &[Pattern]) -> Vec<Choice> {
    match old {
        [] => vec![
            Choice::written(&[], new),
            Choice::captured(vec![token(text)], new),
        ],
        _ => vec![Choice::written(old, new)],
    }
}

fn with_function(side: &Pattern, parts: &Parts, kind: Kind, children: Vec<Pattern>) -> Pattern {
    let (_, written) = side.split_decoration();
    let mut function = Pattern {
        statement: false,
        ..written.clone()
    };
    if let Form::Node(node) = &mut function.form {
        (node.label, node.children) = (kind.label(), children);
    }

    let mut whole = Pattern {
        statement: false,
        ..side.clone()
    };
    match &mut whole.form {
        Form::Node(node) if !parts.decoration.is_empty() => {
            node.children = [&parts.decoration[..], &[function]].concat();
            whole
        }
        _ => function,
    }
}

impl Parts {
    fn of(quote: &Pattern) -> Option<Self> {
        let (decoration, function) = quote.split_decoration();
        let at = function
            .children()
            .iter()
            .position(|it| it.label() == Some(Signature.label()))?;
        let ([words @ .., name], [signature, body @ ..]) = function.children().split_at(at) else {
            return None;
        };
        let text_of = |it: &Pattern| {
            it.node()
                .filter(|it| it.label == Label::Token)
                .map(|it| it.text.clone())
        };
        // What stands before a part may be another one than in the quote.
        let loose = |it: &Pattern| Pattern {
            gap: None,
            ..it.clone()
        };

        let mut parts = Self {
            decoration: decoration.to_vec(),
            name: vec![loose(name)],
            body: body
                .iter()
                .filter(|it| text_of(it).is_none())
                .cloned()
                .collect(),
            ..Self::default()
        };
        for word in words {
            match &*text_of(word)? {
                b"function" => {}
                b"async" => parts.asynchronous.push(loose(word)),
                _ => parts.mark.push(loose(word)),
            }
        }
        for child in signature.children() {
            let part = match child.label() {
                Some(label) if label == FormalParameters.label() => &mut parts.parameters,
                _ if parts.parameters.is_empty() => &mut parts.generics,
                _ => &mut parts.result,
            };
            part.push(child.clone());
        }
        Some(parts)
    }
}

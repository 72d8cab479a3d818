//! The order that arguments and parameters must come in.

use rustc_hash::FxHashSet;

use crate::lang::python::kind::Kind::{self, *};
use crate::term::{Label, Term};

/// A list capture may bring parameters among arguments, where they read as what they look like.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Plain,
    /// With an `=`.
    Valued,
    Star,
    TwoStars,
    Slash,
}

fn form_of(term: Term) -> Form {
    match Kind::of(term) {
        Some(KeywordArgument | KeywordPattern | DefaultParameter | TypedDefaultParameter) => {
            Form::Valued
        }
        Some(ListSplat | ListSplatPattern | KeywordSeparator) => Form::Star,
        Some(DictionarySplat | DictionarySplatPattern) => Form::TwoStars,
        Some(PositionalSeparator) => Form::Slash,
        Some(TypedParameter) => term.children.first().map_or(Form::Plain, |it| form_of(it)),
        _ => Form::Plain,
    }
}

/// The first name in a parameter or a keyword argument.
fn name_of(term: Term<'_>) -> Option<&[u8]> {
    match term.label {
        Label::Name => Some(term.text),
        _ => term.children.iter().find_map(|child| name_of(child)),
    }
}

/// The first argument that cannot follow those before it.
pub fn misplaced_argument<'a>(arguments: &[Term<'a>]) -> Option<Term<'a>> {
    let mut keywords = FxHashSet::default();
    let mut has_two_stars = false;
    arguments
        .iter()
        .copied()
        .find(|argument| match form_of(argument) {
            Form::Plain => has_two_stars || !keywords.is_empty(),
            Form::Star => has_two_stars,
            Form::Valued => !keywords.insert(name_of(argument)),
            Form::TwoStars => {
                has_two_stars = true;
                false
            }
            Form::Slash => true,
        })
}

pub fn misplaced_parameter<'a>(parameters: &[Term<'a>]) -> Option<Term<'a>> {
    let mut names = FxHashSet::default();
    let mut seen = Vec::new();
    for (index, &parameter) in parameters.iter().enumerate() {
        let form = form_of(parameter);
        let follows = |earlier| seen.contains(&earlier);
        let next = parameters.get(index + 1).map(|it| form_of(it));

        let is_out_of_order = match form {
            _ if follows(Form::TwoStars) => true,
            Form::Plain => follows(Form::Valued) && !follows(Form::Star),
            Form::Slash => index == 0 || follows(Form::Slash) || follows(Form::Star),
            Form::Star if follows(Form::Star) => true,
            Form::Star if KeywordSeparator.is(parameter) => {
                !matches!(next, Some(Form::Plain | Form::Valued))
            }
            Form::Star | Form::Valued | Form::TwoStars => false,
        };
        if is_out_of_order || name_of(parameter).is_some_and(|name| !names.insert(name)) {
            return Some(parameter);
        }
        if !follows(form) {
            seen.push(form);
        }
    }
    None
}

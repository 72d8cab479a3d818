//! Values as people read them: in core syntax, or as code where they are code.

use super::Document;
use super::print::standalone;
use super::settle::is_writable;
use crate::lang::Language;
use crate::syntax::escape;
use crate::term::{Label, Term, Unfold, deep};

const WIDTH: usize = 100;
/// Deeper levels are not indented further, so that the output stays in proportion to the input.
const DEEPEST_INDENT: usize = 40;

fn head(language: &dyn Language, term: Term) -> String {
    head_in_core_syntax(language, term.label, term.text)
}

pub fn head_in_core_syntax(language: &dyn Language, label: Label, text: &[u8]) -> String {
    match label {
        Label::Name => format!("\"{}\"", String::from_utf8_lossy(text)),
        Label::Token => format!("'{}'", escape(text)),
        Label::Number | Label::Custom | Label::List => String::from_utf8_lossy(text).into_owned(),
        label => label
            .shared_name()
            .or_else(|| language.label_name(label))
            .unwrap_or_default()
            .to_owned(),
    }
}

/// A value on one line: source code as code, and the rest in core syntax with its sugar.
pub fn sketch<'a>(document: &Document<'a>, term: Term<'a>) -> String {
    if is_writable(term) {
        String::from_utf8_lossy(&standalone(document, term)).into_owned()
    } else {
        deep(|| unwritable(document, term))
    }
}

/// A value that is not code, in the middle of code.
pub fn foreign<'a>(document: &Document<'a>, term: Term<'a>) -> String {
    if is_infix(term) {
        format!("({})", unwritable(document, term))
    } else {
        unwritable(document, term)
    }
}

/// `m op n`, where `op` is a variable.
fn is_infix(term: Term) -> bool {
    term.label == Label::Op
        && !term.listed
        && matches!(term.kids, [operator, _, _] if operator.label == Label::Name)
}

fn unwritable<'a>(document: &Document<'a>, term: Term<'a>) -> String {
    let joined = |separator: &str| {
        term.kids
            .iter()
            .map(|kid| sketch(document, kid))
            .collect::<Vec<_>>()
            .join(separator)
    };
    let atom = |kid: Term<'a>| {
        let is_atom = matches!(kid.label, Label::Tuple | Label::List)
            || (kid.kids.is_empty() && is_writable(kid));
        if is_atom {
            sketch(document, kid)
        } else {
            format!("({})", sketch(document, kid))
        }
    };
    match (term.label, term.kids) {
        (Label::List, _) => format!("[{}]", joined(", ")),
        (Label::Run, []) if term.listed => "``".to_owned(),
        (Label::Run, kids) if term.listed => joined(
            if kids
                .iter()
                .any(|kid| kid.seat.statement || !kid.kids.is_empty())
            {
                " "
            } else {
                ", "
            },
        ),
        (Label::Tuple, []) => "()".to_owned(),
        (Label::Tuple, [start @ .., last]) => {
            let opened: String = start
                .iter()
                .map(|kid| format!("({}, ", sketch(document, kid)))
                .collect();
            format!(
                "{opened}{}{}",
                sketch(document, last),
                ")".repeat(start.len())
            )
        }
        (_, [operator, left, right]) if is_infix(term) => {
            format!("{} {} {}", atom(left), atom(operator), atom(right))
        }
        _ => format!(
            "{} {}",
            head(document.language, term),
            atom(document.arena.gathered(term.kids, term.listed))
        ),
    }
}

/// A source value in core syntax, over several lines. It can be pasted into a rule.
pub fn core_syntax<'a>(document: &Document<'a>, term: Term<'a>) -> String {
    let mut text = String::new();
    write_core(document, term, Some(0), &mut text);
    text
}

/// Whether a term fits in `room` columns, counted roughly, and if so what is left.
fn fit<'a>(document: &Document<'a>, term: Term<'a>, room: usize) -> Option<usize> {
    let term = document.unfold(term);
    let room = room.checked_sub(
        head(document.language, term).len() + if term.kids.is_empty() { 2 } else { 5 },
    )?;
    term.kids
        .iter()
        .try_fold(room, |room, kid| fit(document, kid, room))
}

/// `depth` is `None` within a line.
fn write_core<'a>(
    document: &Document<'a>,
    term: Term<'a>,
    depth: Option<usize>,
    text: &mut String,
) {
    let term = document.unfold(term);
    text.push_str(&head(document.language, term));
    if term.kids.is_empty() {
        return text.push_str(if term.listed {
            " []"
        } else if term.label == Label::Custom {
            " ()"
        } else {
            ""
        });
    }
    let depth =
        depth.filter(|&depth| fit(document, term, WIDTH - 2 * depth.min(DEEPEST_INDENT)).is_none());
    let new_line = |text: &mut String, depth: usize| {
        text.extend(["\n", &"  ".repeat(depth.min(DEEPEST_INDENT))])
    };
    text.push_str(if term.listed { " [" } else { " (" });
    for (index, kid) in term.kids.iter().enumerate() {
        text.push_str(if index > 0 { "," } else { "" });
        match depth {
            Some(depth) => new_line(text, depth + 1),
            None => text.push_str(if index > 0 { " " } else { "" }),
        }
        text.push_str(
            if !term.listed && index > 0 && index + 1 < term.kids.len() {
                "("
            } else {
                ""
            },
        );
        deep(|| write_core(document, kid, depth.map(|depth| depth + 1), text));
    }
    depth.into_iter().for_each(|depth| new_line(text, depth));
    text.push_str(&if term.listed {
        "]".to_owned()
    } else {
        ")".repeat(term.kids.len().max(2) - 1)
    });
}

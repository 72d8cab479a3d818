//! Values as people read them: in core syntax, or as code where they are code.

use super::Document;
use super::legalize::is_writable;
use super::print::standalone;
use crate::lang::Language;
use crate::syntax::escape;
use crate::term::{Label, ParseOnDemand, Term, with_stack};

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
        with_stack(|| unwritable(document, term))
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
        && !term.has_list()
        && matches!(term.children, [operator, _, _] if operator.label == Label::Name)
}

fn unwritable<'a>(document: &Document<'a>, term: Term<'a>) -> String {
    let joined = |separator: &str| {
        term.children
            .iter()
            .map(|child| sketch(document, child))
            .collect::<Vec<_>>()
            .join(separator)
    };
    let atom = |child: Term<'a>| {
        let is_atom = matches!(child.label, Label::Tuple | Label::List)
            || (child.children.is_empty() && is_writable(child));
        if is_atom {
            sketch(document, child)
        } else {
            format!("({})", sketch(document, child))
        }
    };
    match (term.label, term.children) {
        (Label::List, _) => format!("[{}]", joined(", ")),
        (Label::Run, []) if term.has_list() => "``".to_owned(),
        (Label::Run, children) if term.has_list() => joined(
            if children
                .iter()
                .any(|child| child.placement.statement || !child.children.is_empty())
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
                .map(|child| format!("({}, ", sketch(document, child)))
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
            atom(document.arena.gathered(term.children, term.payload))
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
    let term = document.parsed(term);
    let room = room.checked_sub(
        head(document.language, term).len() + if term.children.is_empty() { 2 } else { 5 },
    )?;
    term.children
        .iter()
        .try_fold(room, |room, child| fit(document, child, room))
}

/// `depth` is `None` within a line.
fn write_core<'a>(
    document: &Document<'a>,
    term: Term<'a>,
    depth: Option<usize>,
    text: &mut String,
) {
    let term = document.parsed(term);
    let written = match term.source_span() {
        Some(span) if term.label == Label::Name => &document.text[span.range()],
        _ => term.text,
    };
    text.push_str(&head_in_core_syntax(document.language, term.label, written));
    if term.children.is_empty() {
        return text.push_str(if term.has_list() {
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
    text.push_str(if term.has_list() { " [" } else { " (" });
    for (index, child) in term.children.iter().enumerate() {
        text.push_str(if index > 0 { "," } else { "" });
        match depth {
            Some(depth) => new_line(text, depth + 1),
            None => text.push_str(if index > 0 { " " } else { "" }),
        }
        text.push_str(
            if !term.has_list() && index > 0 && index + 1 < term.children.len() {
                "("
            } else {
                ""
            },
        );
        with_stack(|| write_core(document, child, depth.map(|depth| depth + 1), text));
    }
    depth.into_iter().for_each(|depth| new_line(text, depth));
    text.push_str(&if term.has_list() {
        "]".to_owned()
    } else {
        ")".repeat(term.children.len().max(2) - 1)
    });
}

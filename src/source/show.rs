//! Values as people read them: in core syntax, or as code where they are code.

use super::document::Document;
use super::print::standalone;
use super::writable::is_writable;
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
        _ => {
            let name = label.shared_name().or_else(|| language.label_name(label));
            name.unwrap_or_default().to_owned()
        }
    }
}

/// A value on one line: source code as code, and the rest in core syntax with its sugar.
pub fn sketch<'a>(document: &Document<'a>, term: Term<'a>) -> String {
    if is_writable(term) {
        String::from_utf8_lossy(&standalone(document, term, foreign)).into_owned()
    } else {
        with_stack(|| unwritable(document, term))
    }
}

/// A value that is not code, in the middle of code.
fn foreign<'a>(document: &Document<'a>, term: Term<'a>) -> String {
    let text = unwritable(document, term);
    if is_infix(term) {
        format!("({text})")
    } else {
        text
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
        let parts: Vec<_> = term
            .children
            .iter()
            .map(|child| sketch(document, child))
            .collect();
        parts.join(separator)
    };

    match (term.label, term.children) {
        (Label::List, _) => format!("[{}]", joined(", ")),
        (Label::Run, []) if term.has_list() => "``".to_owned(),
        (Label::Run, elements) if term.has_list() => {
            let is_word =
                |element: &Term| !element.placement.statement && element.children.is_empty();
            joined(if elements.iter().all(is_word) {
                ", "
            } else {
                " "
            })
        }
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
        (_, [operator, left, right]) if is_infix(term) => [left, operator, right]
            .map(|part| atom(document, part))
            .join(" "),
        _ => {
            let payload = document.arena.gathered(term.children, term.payload);
            format!(
                "{} {}",
                head(document.language, term),
                atom(document, payload)
            )
        }
    }
}

/// A sketch, in parentheses unless it is one word or has brackets of its own.
fn atom<'a>(document: &Document<'a>, term: Term<'a>) -> String {
    let has_brackets = matches!(term.label, Label::Tuple | Label::List);
    let is_word = term.children.is_empty() && is_writable(term);
    let text = sketch(document, term);
    if has_brackets || is_word {
        text
    } else {
        format!("({text})")
    }
}

/// A source value in core syntax, over several lines. It can be pasted into a rule.
pub fn core_syntax<'a>(document: &Document<'a>, term: Term<'a>) -> String {
    let mut tree = TreeText {
        document,
        text: String::new(),
    };
    tree.node(term, Some(0));
    tree.text
}

struct TreeText<'a, 'd> {
    document: &'d Document<'a>,
    text: String,
}

impl<'a> TreeText<'a, '_> {
    /// `depth` is `None` within a line.
    fn node(&mut self, term: Term<'a>, depth: Option<usize>) {
        let term = self.document.parsed(term);
        let written = match term.source_span() {
            Some(span) if term.label == Label::Name => &self.document.text[span.range()],
            _ => term.text,
        };
        self.text += &head_in_core_syntax(self.document.language, term.label, written);

        if !term.children.is_empty() {
            let room = |depth: usize| WIDTH - 2 * depth.min(DEEPEST_INDENT);
            self.payload(
                term,
                depth.filter(|&depth| self.room_after(term, room(depth)).is_none()),
            );
        } else if term.has_list() {
            self.text += " []";
        } else if term.label == Label::Custom {
            self.text += " ()";
        }
    }

    fn payload(&mut self, term: Term<'a>, depth: Option<usize>) {
        let count = term.children.len();
        self.text += if term.has_list() { " [" } else { " (" };
        for (index, child) in term.children.iter().enumerate() {
            if index > 0 {
                self.text += ",";
            }
            match depth {
                Some(depth) => self.new_line(depth + 1),
                None if index > 0 => self.text += " ",
                None => {}
            }
            let opens_pair = !term.has_list() && index > 0 && index + 1 < count;
            if opens_pair {
                self.text += "(";
            }
            with_stack(|| self.node(child, depth.map(|depth| depth + 1)));
        }

        if let Some(depth) = depth {
            self.new_line(depth);
        }
        if term.has_list() {
            self.text += "]";
        } else {
            self.text += &")".repeat(count.max(2) - 1);
        }
    }

    fn new_line(&mut self, depth: usize) {
        self.text += "\n";
        self.text += &"  ".repeat(depth.min(DEEPEST_INDENT));
    }

    /// What is left of `room` columns after the term, counted roughly. `None` if it does not fit.
    fn room_after(&self, term: Term<'a>, room: usize) -> Option<usize> {
        let term = self.document.parsed(term);
        let punctuation = if term.children.is_empty() { 2 } else { 5 };
        let room = room.checked_sub(head(self.document.language, term).len() + punctuation)?;
        term.children
            .iter()
            .try_fold(room, |room, child| self.room_after(child, room))
    }
}

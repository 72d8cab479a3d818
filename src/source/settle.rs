//! Turns a strategy's result into the tree that is to be written.

use super::Document;
use crate::term::{Label, Span, Term, deep};

/// Whether the language has a way to write this node, whatever its children are.
pub fn is_writable(term: Term) -> bool {
    match term.label {
        Label::Number | Label::Name | Label::Token => term.kids.is_empty() && !term.listed,
        Label::Op => term.operator().is_some(),
        Label::Grammar(_) | Label::Decorated => term.listed,
        Label::Unparsed(_) => true,
        Label::Tuple | Label::List | Label::Custom | Label::Run => false,
    }
}

/// The error lists the places of what cannot be written.
pub fn settle<'a>(document: &Document<'a>, file: Term<'a>) -> Result<Term<'a>, Vec<Span>> {
    let mut invalid = Vec::new();
    let settled = settle_node(document, file, &mut invalid);
    if file.label != document.language.file_label() {
        invalid.push(file.seat.place);
    }
    if invalid.is_empty() { Ok(settled) } else { Err(invalid) }
}

fn settle_node<'a>(document: &Document<'a>, term: Term<'a>, invalid: &mut Vec<Span>) -> Term<'a> {
    if term.is_pristine() {
        return term;
    } else if !is_writable(term) {
        invalid.push(term.seat.place);
        return term;
    }
    let settle_kid = |(index, &kid): (usize, &Term<'a>)| {
        if term.label == Label::Op && index == 0 { kid } else { settle_node(document, kid, invalid) }
    };
    let kids: Vec<_> = deep(|| term.kids.iter().enumerate().map(settle_kid).collect());
    let is_same = kids.iter().zip(term.kids).all(|(&new, &old)| std::ptr::eq(new, old));
    let term = if is_same { term } else { document.arena.edited(term, &kids) };
    document.language.settle(term, document.arena).unwrap_or_else(|misplaced| {
        invalid.extend(misplaced.iter().map(|kid| kid.seat.place));
        term
    })
}

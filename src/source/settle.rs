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
    if invalid.is_empty() {
        Ok(settled)
    } else {
        Err(invalid)
    }
}

/// The result may be a run, which the language or an enclosing list has still to take in.
fn settle_node<'a>(document: &Document<'a>, term: Term<'a>, invalid: &mut Vec<Span>) -> Term<'a> {
    if term.is_pristine() {
        return term;
    } else if !is_writable(term) && term.run().is_none() {
        invalid.push(term.seat.place);
        return term;
    }
    let (language, arena) = (document.language, document.arena);
    let is_list = term.run().is_some() || language.list_style(term.label, &[]).is_some();
    let mut kids = Vec::with_capacity(term.kids.len());
    for (index, &kid) in term.kids.iter().enumerate() {
        let is_operator = term.label == Label::Op && index == 0;
        let kid = if is_operator {
            kid
        } else {
            deep(|| settle_node(document, kid, invalid))
        };
        if is_list {
            arena.splice(&mut kids, kid)
        } else {
            kids.push(kid)
        }
    }
    let is_same = kids.len() == term.kids.len()
        && kids
            .iter()
            .zip(term.kids)
            .all(|(&new, &old)| std::ptr::eq(new, old));
    let term = if is_same {
        term
    } else {
        arena.edited(term, &kids)
    };
    if term.run().is_some() {
        return term;
    }
    let (settled, mut misplaced) = language.settle(term, arena).map_or_else(
        |misplaced| (term, misplaced),
        |settled| (settled, Vec::new()),
    );
    misplaced.extend(settled.kids.iter().filter(|kid| kid.run().is_some()));
    invalid.extend(misplaced.iter().map(|kid| kid.seat.place));
    settled
}

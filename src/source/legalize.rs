//! Turns a strategy's result into the tree that is to be written.

use super::Document;
use crate::term::{Label, Span, Term, with_stack};

/// Whether the language has a way to write this node, whatever its children are.
pub fn is_writable(term: Term) -> bool {
    match term.label {
        Label::Number | Label::Name | Label::Token => term.children.is_empty() && !term.has_list(),
        Label::Op => term.operator().is_some(),
        Label::Grammar(_) | Label::Decorated => term.has_list(),
        Label::Unparsed(_) => true,
        Label::Tuple | Label::List | Label::Custom | Label::Run => false,
    }
}

/// The error lists the places of what cannot be written.
pub fn legalize<'a>(document: &Document<'a>, file: Term<'a>) -> Result<Term<'a>, Vec<Span>> {
    let mut invalid = Vec::new();
    let legal = legalize_node(document, file, &mut invalid);
    if file.label != document.language.file_label() {
        invalid.push(file.placement.span);
    }
    if invalid.is_empty() {
        Ok(legal)
    } else {
        Err(invalid)
    }
}

/// The result may be a run, which the language or an enclosing list has still to take in.
fn legalize_node<'a>(document: &Document<'a>, term: Term<'a>, invalid: &mut Vec<Span>) -> Term<'a> {
    if term.is_pristine() {
        return term;
    } else if !is_writable(term) && term.run().is_none() {
        invalid.push(term.placement.span);
        return term;
    }
    let (language, arena) = (document.language, document.arena);
    let is_list = term.run().is_some() || language.list_style(term.label, &[]).is_some();
    let mut children = Vec::with_capacity(term.children.len());
    for (index, &child) in term.children.iter().enumerate() {
        let is_operator = term.label == Label::Op && index == 0;
        let child = if is_operator {
            child
        } else {
            with_stack(|| legalize_node(document, child, invalid))
        };
        if is_list {
            arena.splice(&mut children, child)
        } else {
            children.push(child)
        }
    }
    let is_same = children.len() == term.children.len()
        && children
            .iter()
            .zip(term.children)
            .all(|(&new, &old)| std::ptr::eq(new, old));
    let term = if is_same {
        term
    } else {
        arena.edited(term, &children)
    };
    if term.run().is_some() {
        return term;
    }
    let (legal, mut misplaced) = language
        .legalize(term, arena)
        .map_or_else(|misplaced| (term, misplaced), |legal| (legal, Vec::new()));
    misplaced.extend(legal.children.iter().filter(|child| child.run().is_some()));
    invalid.extend(misplaced.iter().map(|child| child.placement.span));
    legal
}

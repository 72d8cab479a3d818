//! Turns a strategy's result into the tree that is to be written.

use super::document::Document;
use super::writable::is_writable;
use crate::term::{Label, Span, Term, with_stack};

/// The error lists the spans of what cannot be written.
pub fn legalize<'a>(document: &Document<'a>, file: Term<'a>) -> Result<Term<'a>, Vec<Span>> {
    let mut legalizer = Legalizer {
        document,
        illegal: Vec::new(),
    };
    let legal = legalizer.node(file);
    if file.label != document.language.file_label() {
        legalizer.illegal.push(file.placement.span);
    }

    if !legalizer.illegal.is_empty() {
        return Err(legalizer.illegal);
    }

    let language = document.language;
    let legal = language.legalize_file(legal, document.text, document, document.arena);
    legal.map_err(|misplaced| misplaced.iter().map(|it| it.placement.span).collect())
}

struct Legalizer<'a, 'd> {
    document: &'d Document<'a>,
    illegal: Vec<Span>,
}

impl<'a> Legalizer<'a, '_> {
    /// The result may be a run, which the language or an enclosing list has still to take in.
    fn node(&mut self, term: Term<'a>) -> Term<'a> {
        if term.is_pristine() {
            return term;
        }
        if term.run().is_some() {
            return self.with_legal_children(term);
        }
        if !is_writable(term) {
            self.illegal.push(term.placement.span);
            return term;
        }

        let term = self.with_legal_children(term);
        let legal = match self.document.language.legalize(term, self.document.arena) {
            Ok(legal) => legal,
            Err(misplaced) => {
                self.illegal
                    .extend(misplaced.iter().map(|child| child.placement.span));
                term
            }
        };

        let stray_runs = legal.children.iter().filter(|child| child.run().is_some());
        self.illegal
            .extend(stray_runs.map(|run| run.placement.span));
        legal
    }

    fn with_legal_children(&mut self, term: Term<'a>) -> Term<'a> {
        let Document {
            language, arena, ..
        } = self.document;
        let is_list = term.run().is_some() || language.list_style(term.label, &[]).is_some();

        let mut children = Vec::with_capacity(term.children.len());
        for (index, &child) in term.children.iter().enumerate() {
            let is_operator = term.label == Label::Op && index == 0;
            let child = if is_operator {
                child
            } else {
                with_stack(|| self.node(child))
            };
            if is_list {
                arena.splice(&mut children, child);
            } else {
                children.push(child);
            }
        }

        let is_same = children.len() == term.children.len()
            && children
                .iter()
                .zip(term.children)
                .all(|(&new, &old)| std::ptr::eq(new, old));
        if is_same {
            term
        } else {
            arena.edited(term, &children)
        }
    }
}

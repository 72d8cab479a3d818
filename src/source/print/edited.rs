//! Writes a source node: its own text, with what changed in it.

use super::printer::{ChildOf, Mode, Printer};
use super::source_map::Fate;
use crate::lang::Context;
use crate::term::{Label, ParseOnDemand, Span, Term, equal, with_stack};

/// What becomes of the grouping parentheses at one position.
enum Parentheses {
    /// The source has them, and they stay.
    Kept,
    Added,
    None,
}

impl<'a> Printer<'a, '_> {
    pub fn source_node(&mut self, term: Term<'a>, context: Context, mode: Mode<'a>) {
        let (Some(original), Some(span)) = (term.original(), term.source_span()) else {
            return;
        };
        let is_list = self.language.list_style(term.label, &[]).is_some();
        // Moved code may need parentheses along its edges, for what now stands next to it.
        let has_new_neighbours = matches!(mode, Mode::Moved(_))
            && context != Context::default()
            && !is_list
            && !term.children.is_empty()
            && self.language.heeds_context(term);

        if term.is_pristine() && !has_new_neighbours {
            self.pass(span, mode);
        } else if is_list || term.label == Label::Decorated {
            with_stack(|| self.edited_list(term, original, context, mode));
        } else {
            with_stack(|| self.edited_parts(term, original, context, mode));
        }
    }

    /// A node that is no list has as many children as its original.
    fn edited_parts(&mut self, term: Term<'a>, original: Term<'a>, outer: Context, mode: Mode<'a>) {
        let span = original.source_span().unwrap_or_default();
        let header = self.offside.map(|_| self.out.indent());
        let moves_text = matches!(mode, Mode::Moved(_)) && self.language.holds_text(term.label);
        let mut at = span.start();
        for position in 0..term.children.len() {
            let index = term.written_at(position);
            if self.language.is_implied(term.label, index) {
                continue;
            }

            let new = ChildOf {
                parent: term,
                index,
            };
            let old = ChildOf {
                parent: original,
                index,
            };
            let old_span = old.term().placement.span;
            self.pass(Span::new(at, old_span.start()), mode);
            self.header = header.unwrap_or(self.header);
            if moves_text && new.term().label == Label::Token && new.term().is_pristine() {
                self.out.copy_text(old_span);
            } else {
                self.child_in_place_of(new, old, outer, mode);
            }
            at = old_span.end();
        }
        self.pass(Span::new(at, span.end()), mode);
    }

    /// Writes a child of an edited node where the original has `old`, parentheses included.
    pub fn child_in_place_of(
        &mut self,
        new: ChildOf<'a>,
        old: ChildOf<'a>,
        outer: Context,
        mode: Mode<'a>,
    ) {
        let (mut term, old_term) = (new.term(), self.old_term(new, old));
        let outside = old_term.placement.span;
        let inside = old_term.source_span().unwrap_or(outside);
        let is_respelled = term.label == Label::Token && term.quoted_spelling().is_some();
        if term.source_span() != Some(inside)
            && !is_respelled
            && equal(self.document, term, old_term)
        {
            term = old_term;
        }
        let is_same_node = term.source_span() == Some(inside);
        if is_same_node && term.is_pristine() && matches!(mode, Mode::InPlace) {
            self.out.keep(outside);
            return;
        }

        let write = |printer: &mut Self, context| {
            if is_same_node {
                printer.source_node(term, context, mode);
            } else {
                printer.out.changes(outside);
                printer.mapped(Some(outside), Fate::Rebuilt, |printer| {
                    printer.node(term, context)
                });
            }
        };
        let context = self.language.context(new.parent, new.index, outer);
        match self.parentheses(term, new, old, context, mode) {
            Parentheses::Kept => {
                self.pass(Span::new(outside.start(), inside.start()), mode);
                write(self, Context::default());
                self.pass(Span::new(inside.end(), outside.end()), mode);
            }
            Parentheses::Added => {
                // What is kept between them makes an edit of each.
                self.out.changes(outside);
                let moved = (!is_same_node).then_some(term);
                self.parenthesized(moved, |printer| write(printer, Context::default()));
                self.out.changes(outside);
            }
            Parentheses::None => write(self, context),
        }
    }

    /// Only parsing tells whether a statement that has changed had grouping parentheses.
    fn old_term(&self, new: ChildOf<'a>, old: ChildOf<'a>) -> Term<'a> {
        let is_kept =
            new.term().is_pristine() && new.term().source_span() == old.term().source_span();
        if is_kept
            || !self.source[old.term().placement.span.range()].starts_with(b"(")
            || self.offside.is_none()
        {
            return old.term();
        }
        self.document.parsed(old.term())
    }

    fn parentheses(
        &self,
        term: Term<'a>,
        new: ChildOf<'a>,
        old: ChildOf<'a>,
        context: Context,
        mode: Mode<'a>,
    ) -> Parentheses {
        let needed_by = |child: ChildOf| {
            self.language
                .needs_parentheses(child.parent, child.index, context)
        };
        let old_term = self.old_term(new, old);
        let is_same_node = term.source_span() == old_term.source_span();
        // What the source wrote without parentheses is left so.
        let did_without = is_same_node && matches!(mode, Mode::InPlace) && needed_by(old);
        let are_needed =
            (!did_without && needed_by(new)) || (!is_same_node && self.needs_joining(new, context));

        let were_there = old_term.source_span() != Some(old_term.placement.span);
        // Round a call that stays a call, they were the author's choice.
        let lost_their_job = !is_same_node
            && !are_needed
            && self.language.is_self_contained(term)
            && term.label != old_term.label;

        if were_there && !lost_their_job {
            Parentheses::Kept
        } else if are_needed {
            Parentheses::Added
        } else {
            Parentheses::None
        }
    }
}

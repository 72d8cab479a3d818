//! Writes a node that a rule built. Its layout is its counterpart's in the source, or else the quote's.

use super::Printer;
use super::output::{Line, Shift};
use crate::lang::Context;
use crate::source::legalize::is_writable;
use crate::source::show;
use crate::source::text::{has_line_break, starts_line};
use crate::term::{Gap, Label, Origin, Span, Term};

fn written(node: Term<'_>, position: usize) -> Term<'_> {
    node.children[node.written_at(position)]
}

fn is_token(node: Term, position: usize) -> bool {
    written(node, position).label == Label::Token || (node.label == Label::Op && position == 1)
}

/// Whether a new child is the old one, or stands for it.
pub(super) fn stands_for(new: Term, old: Term) -> bool {
    new.placement.anchor.unwrap_or_default() == old.placement.span
        || (new.children.is_empty() && new.label == old.label && new.text == old.text)
}

impl<'a> Printer<'a, '_> {
    pub(super) fn built(&mut self, term: Term<'a>, context: Context) {
        let Origin::Built {
            layout,
            counterpart,
        } = term.origin
        else {
            return;
        };
        if let Some(layout) = layout {
            self.out.gap(&layout.lead, self.out.line());
        }
        let model = counterpart
            .filter(|counterpart| counterpart.label == term.label)
            .map(|counterpart| counterpart.placement.anchor.unwrap_or_default())
            .unwrap_or_default();
        self.out.starts(model);
        match self.language.list_style(term.label, term.children) {
            _ if !is_writable(term) => self
                .out
                .write(show::foreign(self.document, term).as_bytes()),
            Some(style) => self.built_list(term, style, layout, counterpart),
            None if term.label == Label::Name => {
                self.out.write(&self.language.name_spelling(term.text))
            }
            None if term.children.is_empty() => self.out.write(term.text),
            None => self.built_parts(term, counterpart, context),
        }
        self.out.ends(model);
        if let Some(layout) = layout.filter(|layout| layout.tail.has_comment()) {
            self.out.note(&layout.tail);
        }
    }

    fn built_parts(&mut self, term: Term<'a>, counterpart: Option<Term<'a>>, context: Context) {
        let line = self.out.line();
        let first = (0..)
            .take_while(|&index| self.language.is_implied(term.label, index))
            .count();
        for position in first..term.children.len() {
            let matching = counterpart.and_then(|counterpart| {
                Some((counterpart, matching(term, position, counterpart)?))
            });
            if position > first {
                self.gap_before(term, position, matching, line);
            }
            let child = written(term, position);
            let old = matching
                .filter(|_| child.placement.anchor.unwrap_or_default().is_empty())
                .map(|(counterpart, old)| written(counterpart, old).placement.span)
                .unwrap_or_default();
            self.out.starts(old);
            match term.operator().filter(|_| position == 1) {
                Some(operator) => self
                    .out
                    .write(self.language.operator_symbol(operator).as_bytes()),
                None => self.placed_child(term, term.written_at(position), context),
            }
            self.out.ends(old);
        }
    }

    fn gap_before(
        &mut self,
        term: Term<'a>,
        position: usize,
        matching: Option<(Term<'a>, usize)>,
        line: Line,
    ) {
        let (previous, child) = (written(term, position - 1), written(term, position));
        let quoted = child.placement.gap;
        if let Some((counterpart, old)) =
            matching.filter(|&(_, old)| old > 0 && !quoted.is_some_and(Gap::has_comment))
        {
            let (old_previous, old_child) =
                (written(counterpart, old - 1), written(counterpart, old));
            let span = Span::new(
                old_previous.placement.span.end(),
                old_child.placement.span.start(),
            );
            let text = &self.source[span.range()];
            let shift = Shift {
                from: counterpart.placement.span.start(),
                to: line,
            };
            let same_neighbours =
                stands_for(previous, old_previous) && stands_for(child, old_child);
            let keeps_form = has_line_break(text)
                || (term.label == counterpart.label && !quoted.is_some_and(Gap::breaks_line));
            if same_neighbours && keeps_form && !self.out.has_copied(span) {
                return self.out.copy(span, shift);
            } else if has_line_break(text) {
                return self.out.line_like(span.end(), shift);
            }
        }
        match quoted {
            _ if term.label == Label::Decorated && self.language.is_visibility(previous.label) => {
                self.out.write(b" ")
            }
            Some(gap) if term.label != Label::Decorated || !gap.0.is_empty() => {
                self.out.gap(gap, line)
            }
            _ if term.label == Label::Decorated && self.has_own_line(previous) => {
                self.out.line_below(line, 0)
            }
            _ if self.language.space_before(term, position) => self.out.write(b" "),
            _ => {}
        }
    }

    pub(super) fn has_own_line(&self, term: Term) -> bool {
        !term.placement.anchor.unwrap_or_default().is_empty()
            && starts_line(
                self.source,
                term.placement.anchor.unwrap_or_default().start(),
            )
    }
}

/// The position in `counterpart` that answers to `position` in `term`.
fn matching(term: Term, position: usize, counterpart: Term) -> Option<usize> {
    let positions = || 0..counterpart.children.len();
    if term.label == counterpart.label
        && term.children.len() == counterpart.children.len()
        && positions().all(|at| is_token(term, at) == is_token(counterpart, at))
    {
        return Some(position);
    }
    let same_token = |position: usize| {
        positions().find(|&at| {
            is_token(term, position)
                && is_token(counterpart, at)
                && written(counterpart, at).text == written(term, position).text
        })
    };
    same_token(position).or_else(|| {
        Some(same_token(position.checked_sub(1)?)? + 1)
            .filter(|&after| after < counterpart.children.len())
    })
}

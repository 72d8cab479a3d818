//! Where a line break ends a statement, code that leaves its brackets needs parentheses to keep its
//! lines together.

use super::built::OldChild;
use super::counterpart::written;
use super::indent::Indent;
use super::joint::Space;
use super::printer::{ChildOf, Printer};
use crate::lang::Context;
use crate::term::{Origin, Span, Term, with_stack};
use crate::text::starts_line;

impl<'a> Printer<'a, '_> {
    /// Whether a child needs parentheses for its line breaks.
    pub fn needs_joining(&self, child: ChildOf<'a>, context: Context) -> bool {
        self.offside.is_some_and(|offside| {
            !offside.is_bracketed(context)
                && offside.takes_parentheses(child.parent, child.index)
                && self.has_loose_break(child.term(), context)
        })
    }

    /// Whether `term` starts with several lines of source that had lines of their own. Between new
    /// parentheses they get those again.
    pub fn was_set_apart(&self, mut term: Term<'a>) -> bool {
        if self.offside.is_none() {
            return false;
        }
        while term.source_span().is_none() && !term.children.is_empty() {
            term = written(term, 0);
        }
        term.source_span().is_some_and(|span| {
            starts_line(self.source, span.start()) && self.is_loose_in_source(span)
        })
    }

    pub fn is_loose_in_source(&self, span: Span) -> bool {
        self.is_loose(self.source, span)
    }

    fn is_loose(&self, text: &[u8], span: Span) -> bool {
        (self.offside).is_some_and(|offside| offside.has_loose_line_break(text, span))
    }

    /// Whether it breaks the line, and does not join it to the next by a backslash or the like.
    pub fn ends_line(&self, space: Space) -> bool {
        match space {
            _ if self.offside.is_none() => self.breaks_line(space),
            Space::Source(span, _) => self.is_loose_in_source(span),
            Space::Quoted(gap, _) | Space::QuotedAt(gap, _) => {
                self.is_loose(&gap.0, Span::new(0, gap.0.len()))
            }
            _ => self.breaks_line(space),
        }
    }

    fn has_loose_break(&self, term: Term<'a>, context: Context) -> bool {
        if let Origin::Source(span) = term.origin {
            return self.is_loose_in_source(span);
        }
        if let Some(&known) = self.loose.borrow().get(&std::ptr::from_ref(term)) {
            return known;
        }

        let is_loose_child = |index: usize| {
            let inner = self.language.context(term, index, context);
            let old = term.original().and_then(|it| it.children.get(index));
            let is_enclosed = self.offside.is_none_or(|it| it.is_bracketed(inner))
                || old.is_some_and(|old| old.source_span() != Some(old.placement.span))
                || self.language.needs_parentheses(term, index, inner);
            !is_enclosed && self.has_loose_break(term.children[index], inner)
        };
        let is_loose = self.has_own_loose_break(term, context)
            || with_stack(|| (0..term.children.len()).any(is_loose_child));
        self.loose.borrow_mut().insert(term, is_loose);
        is_loose
    }

    fn has_own_loose_break(&self, term: Term<'a>, context: Context) -> bool {
        let is_barred =
            |node, position: usize| !self.language.may_break_before(node, position, context);

        if let Some(old) = term.original() {
            return (1..old.children.len()).any(|position| {
                let (left, right) = (written(old, position - 1), written(old, position));
                let gap = Span::new(left.placement.span.end(), right.placement.span.start());
                is_barred(old, position) && self.is_loose_in_source(gap)
            });
        }
        // Strings side by side are one token.
        if let Some(spelling) = term.quoted_spelling() {
            return self.is_loose(spelling, Span::new(0, spelling.len()));
        }

        // A list that cannot break its lines closes up instead.
        let is_list = self.language.list_style(term.label, &[]).is_some();
        !is_list
            && (1..term.children.len()).any(|position| {
                let old = OldChild::at(term, position);
                is_barred(term, position)
                    && self.ends_line(self.space_before(term, position, old, Indent(b"")))
            })
    }
}

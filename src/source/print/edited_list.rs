//! Writes a source list in which elements were replaced, deleted or inserted. The rest of it,
//! and what stands between the elements, stays as the source has it.

use std::ops::Range;

use super::comments::{attached_above, attached_after};
use super::list_edits::{ListEdit, list_edits};
use super::list_form::outgrows_one_line;
use super::list_layout::ListLayout;
use super::printer::{ChildOf, Mode, Printer};
use super::source_list::SourceList;
use super::source_map::Fate;
use crate::lang::{Context, Holds, ListStyle, Separator};
use crate::term::{Label, Span, Term};

/// Attributes and what they decorate are a list with nothing round or between its elements.
const DECORATION: ListStyle = ListStyle::new("", "", Holds::Statements);

/// An edited list that is being written.
pub struct ListCursor<'a, 'd> {
    pub new: Term<'a>,
    pub old: SourceList<'a, 'd>,
    pub context: Context,
    pub mode: Mode<'a>,
    /// The source up to here is dealt with.
    pub at: usize,
    /// How many new elements are written.
    pub written: usize,
}

impl ListCursor<'_, '_> {
    pub fn is_decoration(&self) -> bool {
        self.new.label == Label::Decorated
    }

    /// Leaves the source up to `offset` out.
    pub fn skip_to(&mut self, offset: usize) {
        self.at = self.at.max(offset);
    }
}

impl<'a, 'd> Printer<'a, 'd> {
    pub fn edited_list(
        &mut self,
        new: Term<'a>,
        original: Term<'a>,
        context: Context,
        mode: Mode<'a>,
    ) {
        let old = SourceList::of(self.document, original)
            .unwrap_or_else(|| SourceList::new(self.document, original, DECORATION));
        if self.needs_new_layout(new, old) {
            self.out.changes(old.span);
            self.built_list(new, old.style, context);
            return;
        }

        let mut cursor = ListCursor {
            new,
            old,
            context,
            mode,
            at: old.span.start(),
            written: 0,
        };
        if old.style.holds == Holds::Lines {
            self.edit_statements(&mut cursor);
        } else {
            self.edit_elements(&mut cursor);
        }
        self.advance(&mut cursor, old.span.end());
    }

    fn edit_elements(&mut self, cursor: &mut ListCursor<'a, 'd>) {
        for edit in list_edits(cursor.new.children, cursor.old.node.children) {
            match edit {
                ListEdit::Replace { new, old } => self.replace(cursor, new, old),
                ListEdit::Delete { old } => self.delete(cursor, old),
                ListEdit::Insert { new, before } => self.insert(cursor, new, before),
            }
        }
    }

    /// Whether the source's joints no longer suit the list.
    fn needs_new_layout(&self, new: Term<'a>, old: SourceList) -> bool {
        if old.style.open.is_empty() {
            return false;
        }
        if old.style.holds == Holds::Lines {
            return self.outgrows_header(new, old);
        }
        if old.is_empty() || !old.style.is_block() {
            return new
                .children
                .iter()
                .any(|element| element.placement.span.is_empty());
        }
        old.is_on_one_line() && outgrows_one_line(self, new)
    }

    /// Passes the source on up to `offset`.
    pub fn advance(&mut self, cursor: &mut ListCursor<'a, 'd>, offset: usize) {
        self.pass(Span::new(cursor.at, offset), cursor.mode);
        cursor.skip_to(offset);
    }

    pub fn requires_separator(&self, cursor: &ListCursor, index: usize) -> bool {
        cursor.old.style.separator().is_some()
            && self.language.separator_after(cursor.new, index) == Separator::Required
    }

    pub fn replace(
        &mut self,
        cursor: &mut ListCursor<'a, 'd>,
        new: Range<usize>,
        old: Range<usize>,
    ) {
        let last_new = ChildOf {
            parent: cursor.new,
            index: new.end - 1,
        };
        let last_old = ChildOf {
            parent: cursor.old.node,
            index: old.end - 1,
        };
        if new.len() == 1 && old.len() == 1 {
            let span = last_old.term().placement.span;
            self.advance(cursor, span.start());
            let is_kept = |back: usize| {
                let (new, old) = (
                    last_new.index.checked_sub(back),
                    last_old.index.checked_sub(back),
                );
                new.zip(old).is_some_and(|(new, old)| {
                    std::ptr::eq(cursor.new.children[new], cursor.old.node.children[old])
                })
            };
            if !is_kept(0) || !is_kept(1) {
                self.guard(cursor.new, last_new.index);
            }
            self.child_in_place_of(last_new, last_old, cursor.context, cursor.mode);
            cursor.skip_to(span.end());
        } else {
            self.replace_run(cursor, new.clone(), old);
        }
        cursor.written = new.end;

        // An arm that lost its block, or all that is left of a tuple, may now need a separator.
        let is_untouched = std::ptr::eq(last_new.term(), last_old.term())
            && cursor.new.children.len() == cursor.old.len();
        if let Some(separator) = cursor.old.style.separator()
            && !is_untouched
            && self.requires_separator(cursor, last_new.index)
            && cursor.old.separator_after(last_old.index).is_none()
        {
            self.out.token(separator.as_bytes());
        }

        // A generator that is a call's only argument takes no comma.
        if self.offside.is_some()
            && !is_untouched
            && let Some(separator) = cursor.old.separator_after(last_old.index)
            && self.language.separator_after(cursor.new, last_new.index) == Separator::Forbidden
        {
            self.advance(cursor, separator.start());
            self.out.changes(last_old.term().placement.span);
            cursor.skip_to(separator.end());
        }
    }

    fn replace_run(
        &mut self,
        cursor: &mut ListCursor<'a, 'd>,
        new: Range<usize>,
        old: Range<usize>,
    ) {
        let new_elements = &cursor.new.children[new.clone()];
        let old_elements = &cursor.old.node.children[old.clone()];
        let (first, last) = (
            cursor.old.element(old.start),
            cursor.old.element(old.end - 1),
        );
        let span = first.join(last);

        // The comments at the run's edges stay, unless their element moves away from that edge.
        let is_among = |elements: &[Term], old: Span| {
            old_elements.len() > 1 && elements.iter().any(|element| is_successor(element, old))
        };
        let mut start = span.start();
        if is_among(&new_elements[1..], first) {
            start = attached_above(
                self.document,
                cursor.old.gap_before(old.start),
                old_elements[0],
            );
        }
        let mut end = span.end();
        if cursor.old.style.is_block() && is_among(&new_elements[..new.len() - 1], last) {
            end = attached_after(self.document, cursor.old.gap_before(old.end));
        }

        self.advance(cursor, start);
        self.out.changes(span);
        self.mapped(Some(span), Fate::Rebuilt, |printer| {
            let (list, style) = (cursor.new, cursor.old.style);
            if style.holds == Holds::Lines {
                printer.statements(list, new, old_elements, printer.body_of(cursor));
                return;
            }
            let layout = ListLayout::of_run(printer, list, style, new_elements, old_elements);
            printer.elements(list, new, &layout, cursor.context);
        });
        cursor.skip_to(end);
    }
}

/// Whether `element` is the source at `old`, or was built after it.
fn is_successor(element: Term, old: Span) -> bool {
    let counterpart = element
        .layout_source()
        .and_then(|source| source.placement.anchor);
    element.placement.anchor.or(counterpart) == Some(old)
}

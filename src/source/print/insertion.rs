//! Where new elements go in a source list that has no separators: imports, and attributes.
//!
//! An insertion at the end of an element stays by that one, and any other by the next. A blank line
//! sets it apart from a neighbour of another kind.

use std::ops::Range;

use super::comments::{attached_above, attached_after};
use super::edited_list::ListCursor;
use super::indent::Indent;
use super::joint::{Joint, JointSite, Space};
use super::list_layout::ListLayout;
use super::printer::Printer;
use crate::lang::Holds;
use crate::term::{ParseOnDemand, Term};
use crate::text::{has_line_break, starts_line};

impl<'a, 'd> Printer<'a, 'd> {
    pub fn insert(&mut self, cursor: &mut ListCursor<'a, 'd>, new: Range<usize>, before: usize) {
        let offset = cursor.new.children[new.start].placement.span.start();
        let follows_previous = before > 0 && offset <= cursor.old.gap_before(before).start();
        let has_next = before < cursor.old.len();

        if has_next && (cursor.is_decoration() || !follows_previous) {
            self.insert_above(cursor, new.clone(), before);
        } else if before > 0 {
            self.insert_below(cursor, new.clone(), before - 1);
        } else {
            self.insert_in_empty_file(cursor, new.clone());
        }
        cursor.written = new.end;
    }

    fn insert_above(&mut self, cursor: &mut ListCursor<'a, 'd>, new: Range<usize>, next: usize) {
        let (gap, next) = (cursor.old.gap_before(next), cursor.old.node.children[next]);
        let start = if cursor.is_decoration() {
            gap.end()
        } else {
            attached_above(self.document, gap, next)
        };
        self.advance(cursor, start);

        let indent = self.out.indent();
        let last = cursor.new.children[new.end - 1];
        let space = if !starts_line(self.source, start) {
            Space::Single
        } else if cursor.is_decoration() || self.are_akin(last, next) {
            Space::LineBreak(indent)
        } else {
            Space::BlankLine(indent)
        };
        self.inserted_elements(cursor, new.clone());
        self.joint_before(cursor, new.end, space);
    }

    fn insert_below(
        &mut self,
        cursor: &mut ListCursor<'a, 'd>,
        new: Range<usize>,
        previous: usize,
    ) {
        let end = attached_after(self.document, cursor.old.gap_before(previous + 1));
        self.advance(cursor, end);

        let previous = cursor.old.node.children[previous];
        let own = Indent::in_source(self.document, previous.placement.span.start());
        let indent = cursor.mode.shifted(own, self.document.arena);
        let space = if self.are_akin(cursor.new.children[new.start], previous) {
            Space::LineBreak(indent)
        } else {
            Space::BlankLine(indent)
        };
        self.joint_before(cursor, new.start, space);
        self.inserted_elements(cursor, new);
    }

    /// The file has comments at most, and they stay above.
    fn insert_in_empty_file(&mut self, cursor: &mut ListCursor<'a, 'd>, new: Range<usize>) {
        let end = self.source[..cursor.old.inside.end()]
            .trim_ascii_end()
            .len();
        self.advance(cursor, end);
        if !self.out.is_at_line_start() {
            self.joint_before(cursor, new.start, Space::BlankLine(Indent(b"")));
        }
        self.inserted_elements(cursor, new.clone());
        if !has_line_break(&self.source[end..]) {
            self.joint_before(cursor, new.end, Space::LineBreak(Indent(b"")));
        }
    }

    fn inserted_elements(&mut self, cursor: &ListCursor<'a, 'd>, new: Range<usize>) {
        let elements = &cursor.new.children[new.clone()];
        self.out.changes(elements[0].placement.span);
        let layout = ListLayout::of_insertion(self, cursor.new, cursor.old.style);
        self.elements(cursor.new, new, &layout, cursor.context);
    }

    fn joint_before(&mut self, cursor: &ListCursor<'a, 'd>, position: usize, space: Space<'a>) {
        let site = JointSite {
            parent: cursor.new,
            position,
            context: cursor.context,
        };
        let shares_line = cursor.old.style.holds == Holds::Lines && !self.breaks_line(space);
        let separator = shares_line.then(|| self.statement_separator());
        self.joint(Joint { separator, space }, site);
    }

    fn are_akin(&self, new: Term<'a>, old: Term<'a>) -> bool {
        self.document.parsed(old).undecorated().label == new.undecorated().label
    }
}

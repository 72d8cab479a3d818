//! Writes an indented block of the source in which statements were replaced, deleted or inserted.

use std::ops::Range;

use super::edited_list::ListCursor;
use super::indent::Indent;
use super::indented::Body;
use super::list_edits::{ListEdit, list_edits};
use super::printer::Printer;
use super::source_list::SourceList;
use crate::term::{Span, Term};

impl<'a, 'd> Printer<'a, 'd> {
    /// Whether a body on its header's line can no longer stay there.
    pub fn outgrows_header(&self, new: Term<'a>, old: SourceList) -> bool {
        let is_grown = new.children.len() > old.len();
        self.is_inline(old) && (is_grown || new.children.iter().any(|it| self.needs_own_lines(it)))
    }

    pub fn edit_statements(&mut self, cursor: &mut ListCursor<'a, 'd>) {
        let statements = cursor.new.children;
        let mut previous_ends_line = false;

        for edit in list_edits(statements, cursor.old.node.children) {
            match edit {
                ListEdit::Replace { new, old } => {
                    let has_own_lines =
                        new.len() > old.len() || self.needs_own_lines(statements[new.start]);
                    if has_own_lines || previous_ends_line {
                        self.start_line(cursor, old.start);
                    }
                    previous_ends_line =
                        has_own_lines || self.needs_own_lines(statements[new.end - 1]);
                    self.replace(cursor, new, old);
                }
                ListEdit::Delete { old } => self.delete_statements(cursor, old),
                ListEdit::Insert { new, before } => self.insert(cursor, new, before),
            }
        }
    }

    pub fn body_of(&self, cursor: &ListCursor<'a, 'd>) -> Body<'a> {
        if self.is_inline(cursor.old) {
            return Body::Inline;
        }
        let own = Indent::in_source(self.document, cursor.old.element(0).start());
        Body::Indented(cursor.mode.shifted(own, self.document.arena))
    }

    /// Whether the old statement at `index` is on the line of the one before.
    fn shares_line(&self, old: SourceList, index: usize) -> bool {
        (1..old.len()).contains(&index) && !self.is_loose_in_source(old.gap_before(index))
    }

    /// Puts a line break in place of the separator before an old statement, if there is one.
    fn start_line(&mut self, cursor: &mut ListCursor<'a, 'd>, index: usize) {
        let gap = cursor.old.gap_before(index);
        if self.shares_line(cursor.old, index)
            && cursor.at <= gap.start()
            && let Body::Indented(indent) = self.body_of(cursor)
        {
            self.advance(cursor, gap.start());
            self.out.new_line(indent);
            cursor.skip_to(gap.end());
        }
    }

    fn delete_statements(&mut self, cursor: &mut ListCursor<'a, 'd>, old: Range<usize>) {
        let tail = self.deleted_tail(cursor.old, old.clone());
        let mut first = old.start;
        for next in old.start + 1..=tail {
            if next == tail || !self.shares_line(cursor.old, next) {
                let removed = self.extent_on_line(cursor, first..next);
                self.remove(cursor, first..next, removed);
                first = next;
            }
        }

        if tail < old.end {
            let above = self.source[..cursor.old.element(tail).start()].trim_ascii_end();
            let removed = Span::new(above.len(), cursor.old.span.end());
            self.remove(cursor, tail..old.end, removed);
        }
    }

    /// The first of the deleted statements whose lines end the block, or else the end of `deleted`.
    /// A block ends before its last line break, so those lines take the one above them instead.
    fn deleted_tail(&self, block: SourceList, deleted: Range<usize>) -> usize {
        let mut tail = deleted.end;
        if deleted.end < block.len() || block.style.open.is_empty() || self.is_inline(block) {
            return tail;
        }
        for index in deleted.rev() {
            if block.has_comment_before(index + 1) {
                break;
            }
            if !self.shares_line(block, index) {
                tail = index;
            }
        }
        tail
    }

    /// What goes with some statements of one line: a separator, or else the line.
    fn extent_on_line(&self, cursor: &ListCursor, deleted: Range<usize>) -> Span {
        let old = cursor.old;
        let code = old
            .element(deleted.start)
            .join(old.element(deleted.end - 1));
        let after = old.gap_before(deleted.end);

        if self.shares_line(old, deleted.start) {
            return code.join(old.gap_before(deleted.start));
        }
        if self.shares_line(old, deleted.end) {
            return code.join(after);
        }
        let code = self.separator_in(after).map_or(code, |it| code.join(it));
        let code = self.with_aligned_comments(cursor, code, deleted.end);
        self.with_spare_space(cursor, code)
    }
}

//! Which source goes with deleted list elements: their doc comments, a separator, and the space
//! that would be left over.

use std::ops::Range;

use super::comments::{SourceComment, attached_above, attached_after};
use super::edited_list::ListCursor;
use super::indent::Indent;
use super::printer::Printer;
use super::source_map::{Fate, Mapping};
use crate::lang::Holds;
use crate::term::Span;
use crate::text::{
    after_blanks, before_blanks, has_line_break, next_line_after_blanks, starts_line,
};

impl<'a, 'd> Printer<'a, 'd> {
    pub fn delete(&mut self, cursor: &mut ListCursor<'a, 'd>, old: Range<usize>) {
        if let Some(separator) = self.spare_separator(cursor, old.clone()) {
            let end = self.extent(cursor, old.end - 1).end();
            let start = if self.requires_separator(cursor, cursor.written - 1) {
                separator.end()
            } else {
                before_blanks(self.source, separator.start())
            };
            self.remove(cursor, old, Span::new(start, end));
            return;
        }

        if let Some((first, lines)) = self.unclosed_tail(cursor, old.clone()) {
            if first > old.start {
                self.delete(cursor, old.start..first);
            }
            self.remove(cursor, first..old.end, lines);
            return;
        }

        // Elements that share a line go together, so that the line can go with them.
        let mut first = old.start;
        for next in old.start + 1..=old.end {
            let shares_line = next < old.end
                && !cursor.old.breaks_before(next)
                && !cursor.old.has_comment_before(next);
            if !shares_line {
                let span = self
                    .extent(cursor, first)
                    .join(self.extent(cursor, next - 1));
                let span = self.with_aligned_comments(cursor, span, next);
                self.remove(cursor, first..next, self.with_spare_space(cursor, span));
                first = next;
            }
        }
    }

    pub fn remove(&mut self, cursor: &mut ListCursor<'a, 'd>, old: Range<usize>, removed: Span) {
        let span = cursor
            .old
            .element(old.start)
            .join(cursor.old.element(old.end - 1));
        self.advance(cursor, removed.start());
        self.out.changes(span);
        cursor.skip_to(removed.end().min(cursor.old.inside.end()));

        let own = Indent::in_source(self.document, span.start());
        let indent = cursor.mode.shifted(own, self.document.arena);
        let took_whole_lines =
            self.source[..removed.end()].ends_with(b"\n") && self.out.is_at_line_start();
        let offset = if took_whole_lines {
            self.out.line_start()
        } else {
            self.out.offset()
        };
        self.out.map.nodes.push(Mapping {
            source: span,
            output: Span::at(offset),
            indent,
            fate: Fate::Deleted,
        });
    }

    /// A list with no closing delimiter ends before its last line break. So the lines that end it
    /// go with the line break above them. Gives the first element on those lines too.
    fn unclosed_tail(&self, cursor: &ListCursor, old: Range<usize>) -> Option<(usize, Span)> {
        let list = cursor.old;
        let is_unclosed = list.style.close.is_empty() && !list.style.open.is_empty();
        let has_separators = !list.style.is_block() && list.separator_after(0).is_some();
        if !is_unclosed || has_separators || old.end < list.len() {
            return None;
        }
        next_line_after_blanks(self.source, list.span.end())?;

        let last_comment = old.clone().rfind(|&index| list.has_comment_before(index));
        let mut candidates = last_comment.unwrap_or(old.start)..old.end;
        let first = candidates.find(|&index| list.breaks_before(index))?;
        let above = self.source[..list.element(first).start()].trim_ascii_end();
        Some((first, Span::new(above.len(), list.span.end())))
    }

    /// The separator of the last element to stay, if the deleted ones end a list that has none at
    /// its end and does not give them lines of their own.
    fn spare_separator(&self, cursor: &ListCursor, old: Range<usize>) -> Option<Span> {
        let last = old.end - 1;
        let ends_list = old.end == cursor.old.len() && cursor.written == cursor.new.children.len();
        if !ends_list || cursor.written == 0 || cursor.old.separator_after(last).is_some() {
            return None;
        }
        if self.own_lines(cursor, self.extent(cursor, last)).is_some() {
            return None;
        }
        let separator = cursor.old.separator_after(old.start.checked_sub(1)?)?;
        (separator.start() >= cursor.at).then_some(separator)
    }

    /// An old element with its doc comments and its separator. Those of an entry are all the
    /// comments that touch it.
    fn extent(&self, cursor: &ListCursor, index: usize) -> Span {
        let mut span = cursor.old.element(index);
        // A doc comment above an attribute is about the item.
        if !cursor.is_decoration() {
            let comments = SourceComment::all_in(self.document, cursor.old.gap_before(index));
            if let Some(first) = comments.iter().find(|comment| comment.is_outer_doc) {
                span = span.join(first.span);
            }
        }
        if cursor.old.style.holds == Holds::Entries && starts_line(self.source, span.start()) {
            let (list, document) = (cursor.old, self.document);
            let start = attached_above(document, list.gap_before(index), list.node.children[index]);
            span = span.join(Span::new(
                start,
                attached_after(document, list.gap_before(index + 1)),
            ));
        }
        match cursor.old.separator_after(index) {
            Some(separator) => span.join(separator),
            None => span,
        }
    }

    /// Comments that are aligned under one at the end of the line would be left hanging. As part of
    /// the edit, they all get the element's indentation.
    pub fn with_aligned_comments(&self, cursor: &ListCursor, span: Span, next: usize) -> Span {
        let end = attached_after(self.document, cursor.old.gap_before(next));
        let comments = Span::new(span.end(), end);
        if has_line_break(&self.source[comments.range()]) && starts_line(self.source, span.start())
        {
            span.join(comments)
        } else {
            span
        }
    }

    /// The whole lines that `span` fills, if it has them to itself.
    fn own_lines(&self, cursor: &ListCursor, span: Span) -> Option<Span> {
        if !starts_line(self.source, span.start()) {
            return None;
        }
        let end = next_line_after_blanks(self.source, span.end())?;
        let lines = Span::new(before_blanks(self.source, span.start()), end);
        cursor.old.span.contains(lines).then_some(lines)
    }

    /// Of the blank lines above and below, the more stay. None stay at an end of the list.
    fn with_spare_lines(&self, cursor: &ListCursor, lines: Span) -> Span {
        if !self.language.conventions().closes_up_blank_lines || cursor.is_decoration() {
            return lines;
        }
        let start = cursor.at.max(cursor.old.inside.start()).min(lines.start());
        let earlier = &self.source[start..lines.start()];
        let later = &self.source[lines.end()..cursor.old.inside.end().max(lines.end())];

        let is_blank = |line: &&[u8]| line.ends_with(b"\n") && line.trim_ascii().is_empty();
        let is_line_feed = |byte: &u8| *byte == b'\n';
        let whole_lines = match starts_line(self.source, start) {
            true => earlier,
            false => memchr::memchr(b'\n', earlier).map_or(&[][..], |at| &earlier[at + 1..]),
        };
        let above: Vec<_> = whole_lines
            .split_inclusive(is_line_feed)
            .rev()
            .take_while(is_blank)
            .collect();
        let below: Vec<_> = later
            .split_inclusive(is_line_feed)
            .take_while(is_blank)
            .collect();

        let is_first = cursor.written == 0 && earlier.trim_ascii().is_empty();
        let is_last = cursor.written == cursor.new.children.len();
        let takes_above = is_last || (!is_first && above.len() <= below.len());
        match takes_above {
            true => Span::new(lines.start() - above.concat().len(), lines.end()),
            false => Span::new(lines.start(), lines.end() + below.concat().len()),
        }
    }

    /// `span`, with the space that would be left over without it.
    pub fn with_spare_space(&self, cursor: &ListCursor, span: Span) -> Span {
        if let Some(lines) = self.own_lines(cursor, span) {
            return self.with_spare_lines(cursor, lines);
        }
        if cursor.old.style.tight {
            return span;
        }
        let source = self.source;
        let (before, after) = (
            before_blanks(source, span.start()),
            after_blanks(source, span.end()),
        );
        if cursor.is_decoration() {
            let next_token = source.len() - source[after..].trim_ascii_start().len();
            return Span::new(span.start(), next_token);
        }

        let is_followed =
            after < cursor.old.inside.end() && next_line_after_blanks(source, after).is_none();
        if is_followed || starts_line(source, span.start()) {
            Span::new(span.start(), after)
        } else if cursor.new.children.is_empty() {
            Span::new(before, after)
        } else {
            Span::new(before, span.end())
        }
    }
}

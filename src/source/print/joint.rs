//! What stands between two neighbours. Every line break that the printer adds is written here.

use super::comments::{QuotedComment, Side};
use super::indent::{Indent, Shift};
use super::printer::Printer;
use crate::lang::{Context, Line};
use crate::term::{Gap, Span, Term};
use crate::text::has_line_break;

#[derive(Clone, Copy)]
pub struct Joint<'a> {
    pub separator: Option<&'static str>,
    pub space: Space<'a>,
}

#[derive(Clone, Copy)]
pub enum Space<'a> {
    None,
    Single,
    LineBreak(Indent<'a>),
    BlankLine(Indent<'a>),
    /// All that the source has between the same two neighbours, the separator included.
    Source(Span, Shift<'a>),
    /// A quote's gap, in a node that starts on a line with this indentation.
    Quoted(&'a Gap, Indent<'a>),
    /// A quote's gap between list elements. All its lines get their indentation.
    QuotedAt(&'a Gap, Indent<'a>),
}

impl<'a> From<Space<'a>> for Joint<'a> {
    fn from(space: Space<'a>) -> Self {
        Self {
            separator: None,
            space,
        }
    }
}

/// Where a joint is: before the child of `parent` that is written at `position`, or before the
/// closing delimiter if that is one past the last.
#[derive(Clone, Copy)]
pub struct JointSite<'a> {
    pub parent: Term<'a>,
    pub position: usize,
    pub context: Context,
}

impl<'a> Printer<'a, '_> {
    pub fn joint(&mut self, joint: Joint<'a>, site: JointSite<'a>) {
        let mut space = joint.space;
        let JointSite {
            parent,
            position,
            context,
        } = site;
        if self.ends_line(space) && !self.language.may_break_before(parent, position, context) {
            if let Space::Quoted(gap, _) | Space::QuotedAt(gap, _) = space {
                self.quoted_comments(gap, Side::Trailing);
            }
            let style = self.language.list_style(parent.label, &[]);
            let is_tight = style.is_some_and(|it| it.tight || (position == 0 && !it.padded));
            space = if is_tight { Space::None } else { Space::Single };
        }

        let line = if self.breaks_line(space) {
            Line::Breaks
        } else {
            Line::GoesOn
        };
        let mark = || self.language.mark_at(parent, position, line);
        if let Some(separator) = joint.separator.or_else(mark)
            && !matches!(space, Space::Source(..))
        {
            self.out.token(separator.as_bytes());
        }
        self.space(space);
    }

    /// Writes what keeps an element apart from the one before it, unless that is there already.
    pub fn guard(&mut self, list: Term<'a>, index: usize) {
        if let Some(mark) = self
            .language
            .guard_before(list, index, self.source, self.document)
            && !self.out.last_code_is(mark)
        {
            self.out.changes(list.children[index].placement.span);
            self.out.token(mark.as_bytes());
        }
    }

    pub fn breaks_line(&self, space: Space) -> bool {
        match space {
            Space::None | Space::Single => false,
            Space::LineBreak(_) | Space::BlankLine(_) => true,
            Space::Source(span, _) => has_line_break(&self.source[span.range()]),
            Space::Quoted(gap, _) | Space::QuotedAt(gap, _) => gap.breaks_line(),
        }
    }

    pub fn space(&mut self, space: Space<'a>) {
        match space {
            Space::None => {}
            Space::Single => self.out.raw(b" "),
            Space::LineBreak(indent) => self.out.new_line(indent),
            Space::BlankLine(indent) => {
                self.out.new_line(Indent(b""));
                self.out.new_line(indent);
            }
            Space::Source(span, shift) => self.out.copy(span, shift),
            Space::Quoted(gap, base) => {
                self.out.token(gap.first_line());
                for line in gap.later_lines() {
                    let indent = (0..line.levels).fold(base, |indent, _| self.unit.deeper(indent));
                    self.out.new_line(indent);
                    self.out.raw(line.text);
                }
            }
            Space::QuotedAt(gap, indent) => {
                self.out.token(gap.first_line());
                for line in gap.later_lines() {
                    self.out.new_line(indent);
                    self.out.raw(line.text.trim_ascii_start());
                }
            }
        }
    }

    /// Leaves the comments of a quote's gap to be placed with the source's, once the lines are
    /// known. They lead what is written next, or trail what was just written.
    pub fn quoted_comments(&mut self, gap: &'a Gap, side: Side) {
        if gap.has_comment() {
            let indent = self.out.indent();
            self.quoted_comments_at(gap, side, indent);
        }
    }

    /// Those that get lines of their own have this indentation.
    pub fn quoted_comments_at(&mut self, gap: &'a Gap, side: Side, indent: Indent<'a>) {
        let offset = self.out.offset();
        let comments = QuotedComment::all_in(self.language, gap, side, offset, indent);
        self.out.quoted_comments.extend(comments);
    }
}

//! A list as the source has it.

use crate::lang::ListStyle;
use crate::source::document::Document;
use crate::term::{Span, Term};
use crate::text::{has_line_break, next_line_after_blanks};

/// How far apart two neighbours are.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Distance {
    None,
    LineBreak,
    BlankLine,
}

impl Distance {
    pub fn of_gap(source: &[u8], gap: Span) -> Self {
        let text = &source[..gap.end()];
        let Some(length) = memchr::memchr(b'\n', &text[gap.range()]) else {
            return Self::None;
        };

        let second_line = gap.start() + length + 1;
        match next_line_after_blanks(text, second_line) {
            Some(third_line) if third_line > second_line && text[third_line - 1] == b'\n' => {
                Self::BlankLine
            }
            _ => Self::LineBreak,
        }
    }
}

#[derive(Clone, Copy)]
pub struct SourceList<'a, 'd> {
    document: &'d Document<'a>,
    pub node: Term<'a>,
    pub style: ListStyle,
    pub span: Span,
    /// Between the delimiters.
    pub inside: Span,
}

impl<'a, 'd> SourceList<'a, 'd> {
    pub fn new(document: &'d Document<'a>, node: Term<'a>, style: ListStyle) -> Self {
        let span = node.source_span().unwrap_or_default();
        Self {
            document,
            node,
            style,
            span,
            inside: style.inside(span),
        }
    }

    /// `None` if the node is no list.
    pub fn of(document: &'d Document<'a>, node: Term<'a>) -> Option<Self> {
        let style = document.language.list_style(node.label, node.children)?;
        Some(Self::new(document, node, style.of(node)))
    }

    pub fn len(self) -> usize {
        self.node.children.len()
    }

    pub fn is_empty(self) -> bool {
        self.node.children.is_empty()
    }

    pub fn element(self, index: usize) -> Span {
        self.node.children[index].placement.span
    }

    /// The source between an element and the one before, or the opening delimiter. One past the
    /// last element is the closing delimiter.
    pub fn gap_before(self, index: usize) -> Span {
        let start = match index.checked_sub(1) {
            Some(previous) => self.element(previous).end(),
            None => self.inside.start(),
        };
        let end = if index < self.len() {
            self.element(index).start()
        } else {
            self.inside.end()
        };
        Span::new(start, end)
    }

    pub fn breaks_before(self, index: usize) -> bool {
        has_line_break(&self.document.text[self.gap_before(index).range()])
    }

    /// A blank line among the comments above an element does not count: it goes with them.
    pub fn distance_before(self, index: usize) -> Distance {
        Distance::of_gap(self.document.text, self.gap_before(index))
    }

    /// In a block, it is a terminator that the value leaves out.
    pub fn separator_after(self, index: usize) -> Option<Span> {
        let Document { language, text, .. } = self.document;
        language.next_token(text, self.gap_before(index + 1))
    }

    pub fn is_on_one_line(self) -> bool {
        !has_line_break(&self.document.text[self.span.range()])
    }

    pub fn has_comment_before(self, index: usize) -> bool {
        !self.document.verbatim(self.gap_before(index)).is_empty()
    }
}

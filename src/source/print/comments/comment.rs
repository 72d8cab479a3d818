//! Comments, and how they stand on their lines.

use crate::lang::{Documents, Language, Verbatim, VerbatimKind};
use crate::source::document::Document;
use crate::source::print::indent::Indent;
use crate::term::{Gap, Span, Term};
use crate::text::{after_blanks, has_line_break, next_line_after_blanks, starts_line};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Leading,
    Trailing,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LinePosition {
    /// No code shares its line.
    OwnLine,
    /// After code, with nothing after it.
    EndOfLine,
    /// On its own line, but aligned under an end-of-line comment, whose text it continues.
    Continuation,
    /// Something follows it on its line.
    Inline,
}

#[derive(Clone, Copy)]
pub struct SourceComment {
    pub span: Span,
    pub position: LinePosition,
    /// It is the documentation of what follows it.
    pub is_outer_doc: bool,
    /// It is the documentation of what encloses it.
    pub is_inner_doc: bool,
}

impl SourceComment {
    /// `span` starts between two tokens.
    pub fn all_in(document: &Document, span: Span) -> Vec<Self> {
        let source = document.text;
        let mut comments: Vec<Self> = Vec::new();
        // The end of the last comment, if only comments are on its line up to there.
        let mut comments_only_to = None;
        for Verbatim { span, kind } in document.verbatim(span) {
            let VerbatimKind::Comment(comment) = kind else {
                continue;
            };
            let is_first = starts_line(source, span.start())
                || comments_only_to.is_some_and(|end| after_blanks(source, end) == span.start());
            comments_only_to = is_first.then_some(span.end());

            let position = match next_line_after_blanks(source, span.end()) {
                None => LinePosition::Inline,
                Some(_)
                    if comments
                        .last()
                        .is_some_and(|last| last.is_continued_at(document, span)) =>
                {
                    LinePosition::Continuation
                }
                Some(_) if is_first => LinePosition::OwnLine,
                Some(_) => LinePosition::EndOfLine,
            };
            comments.push(Self {
                span,
                position,
                is_outer_doc: comment.documents == Documents::WhatFollows,
                is_inner_doc: comment.documents == Documents::WhatEncloses,
            });
        }
        comments
    }

    fn is_continued_at(&self, document: &Document, next: Span) -> bool {
        let is_after_code = matches!(
            self.position,
            LinePosition::EndOfLine | LinePosition::Continuation
        );
        let next_line = next_line_after_blanks(document.text, self.span.end());
        let column =
            |span: Span| span.start() - document.lines.start(document.lines.line_of(span.start()));
        is_after_code
            && next_line.is_some_and(|start| after_blanks(document.text, start) == next.start())
            && column(self.span) == column(next)
    }
}

/// Where the comments directly above `element` start, within the `gap` before it. A plain one
/// that opens the file is its header, unless it protects the element.
pub fn attached_above(document: &Document, gap: Span, element: Term) -> usize {
    let source = document.text;
    let mut start = gap.end();
    let mut first_doc = gap.end();
    for comment in SourceComment::all_in(document, gap).iter().rev() {
        let line_breaks = memchr::memchr_iter(b'\n', &source[comment.span.end()..start]).count();
        let is_directly_above = line_breaks <= 1 && starts_line(source, comment.span.start());
        if comment.is_outer_doc {
            first_doc = comment.span.start();
        } else if comment.is_inner_doc
            || !is_directly_above
            || comment.position == LinePosition::Continuation
        {
            break;
        }
        start = comment.span.start();
    }

    let is_header = document.lines.line_of(start) == 0 && !element.protected;
    if is_header { first_doc } else { start }
}

/// Where the comments end that open `gap`, on the line of the element before it.
pub fn attached_after(document: &Document, gap: Span) -> usize {
    let mut end = gap.start();
    for comment in SourceComment::all_in(document, gap) {
        let is_below = has_line_break(&document.text[end..comment.span.start()]);
        if is_below && comment.position != LinePosition::Continuation {
            break;
        }
        end = comment.span.end();
    }
    end
}

/// A comment that a rule's right side writes at one of its edges.
pub struct QuotedComment<'a> {
    pub text: &'a [u8],
    pub side: Side,
    pub position: LinePosition,
    /// Where the code that it leads starts, or that which it trails ends, in the new text.
    pub offset: usize,
    pub indent: Indent<'a>,
}

impl<'a> QuotedComment<'a> {
    pub fn all_in(
        language: &dyn Language,
        Gap(text): &'a Gap,
        side: Side,
        offset: usize,
        indent: Indent<'a>,
    ) -> Vec<Self> {
        let mut comments = Vec::new();
        for verbatim in language.verbatim(text, Span::new(0, text.len())) {
            if verbatim.kind == VerbatimKind::Continuation {
                continue;
            }
            let span = verbatim.span;
            let ends_line = verbatim.is_line_comment();
            let position = match side {
                Side::Leading if has_line_break(&text[span.end()..]) => LinePosition::OwnLine,
                Side::Trailing if has_line_break(&text[..span.start()]) => LinePosition::OwnLine,
                _ if ends_line => LinePosition::EndOfLine,
                _ => LinePosition::Inline,
            };
            comments.push(Self {
                text: &text[span.range()],
                side,
                position,
                offset,
                indent,
            });
        }
        comments
    }
}

//! The new text as it grows: what is kept, what is moved, and the edits between them.

use super::comments::{DisplacedComments, QuotedComment, SourceComment};
use super::indent::{Indent, Shift};
use super::printed::{Author, Printed, TextEdit};
use super::source_map::SourceMap;
use crate::source::document::Document;
use crate::source::print::lines::line_breaks_in_code;
use crate::term::Span;
use crate::text::{blanks_at, is_blank, next_line_after_blanks, starts_line, without_bom};

/// The code, and the comments that it has still to be given.
pub struct Draft<'a> {
    pub printed: Printed,
    pub displaced: Vec<DisplacedComments<'a>>,
}

pub struct Output<'a, 'd> {
    document: &'d Document<'a>,
    text: Vec<u8>,
    edits: Vec<TextEdit>,
    displaced: Vec<DisplacedComments<'a>>,
    /// Where the last line of `text` starts, and its indentation once that was asked for.
    line_start: usize,
    indent: Option<Indent<'a>>,
    /// Where the last bytes written end in the source, if they came from there.
    source_end: Option<usize>,

    /// The edit being made starts at these offsets of the source and of `text`.
    old_start: usize,
    new_start: usize,
    changed: Option<Span>,
    pub map: SourceMap<'a>,
    pub quoted_comments: Vec<QuotedComment<'a>>,
}

impl<'a, 'd> Output<'a, 'd> {
    pub fn new(document: &'d Document<'a>) -> Self {
        Self {
            document,
            text: Vec::new(),
            edits: Vec::new(),
            displaced: Vec::new(),
            line_start: 0,
            indent: None,
            source_end: None,
            old_start: 0,
            new_start: 0,
            changed: None,
            map: SourceMap::default(),
            quoted_comments: Vec::new(),
        }
    }

    /// Makes room for a text that is about as long as the source.
    pub fn expect_whole_file(&mut self) {
        self.text.reserve(self.document.text.len() * 9 / 8);
    }

    /// Ends the text of a whole file.
    pub fn finish(mut self) -> Draft<'a> {
        self.close_edit(self.document.text.len());
        Draft {
            printed: Printed {
                text: self.text,
                edits: self.edits,
            },
            displaced: self.displaced,
        }
    }

    pub fn into_text(self) -> Vec<u8> {
        self.text
    }

    pub fn offset(&self) -> usize {
        self.text.len()
    }

    pub fn line_start(&self) -> usize {
        self.line_start
    }

    fn line(&self) -> &[u8] {
        without_bom(&self.text[self.line_start..])
    }

    /// In bytes.
    pub fn column(&self) -> usize {
        self.line().len()
    }

    /// Whether only indentation is on the current line so far.
    pub fn is_at_line_start(&self) -> bool {
        self.line().iter().all(is_blank)
    }

    pub fn last_code_is(&self, mark: &str) -> bool {
        self.text.trim_ascii_end().ends_with(mark.as_bytes())
    }

    /// That of the current line.
    pub fn indent(&mut self) -> Indent<'a> {
        if let Some(indent) = self.indent {
            return indent;
        }
        let blanks = blanks_at(self.line(), 0);
        let indent = Indent(self.document.arena.bytes(blanks));
        if blanks.len() < self.column() {
            self.indent = Some(indent);
        }
        indent
    }

    /// The shift that brings the source line at `offset` to the current line.
    pub fn shift_from(&mut self, offset: usize) -> Shift<'a> {
        Shift {
            from: Indent::in_source(self.document, offset),
            to: self.indent(),
        }
    }

    /// Says that the edit being made changes the node at `span`.
    pub fn changes(&mut self, span: Span) {
        self.changed = Some(self.changed.map_or(span, |earlier| earlier.join(span)));
    }

    /// Leaves this source where it is. What was skipped or written since the last call is an edit.
    pub fn keep(&mut self, span: Span) {
        if span.is_empty() {
            return;
        }
        let source = self.document.text;
        let brings_own_indent = source[..span.start()].ends_with(b"\n");
        if brings_own_indent && self.is_at_line_start() {
            self.trim_line();
        }

        self.close_edit(span.start());
        self.push(&source[span.range()]);
        self.old_start = span.end();
        self.new_start = self.text.len();
        self.source_end = Some(span.end());
    }

    /// Ends the edit being made at this offset of the source.
    fn close_edit(&mut self, end: usize) {
        let old = Span::new(self.old_start, end);
        if old.is_empty() && self.new_start == self.text.len() {
            return;
        }
        if self.source_end != Some(end) {
            self.separate_from(&self.document.text[end..]);
        }

        let mut comments = Vec::new();
        for span in self.map.not_copied(old) {
            comments.extend(SourceComment::all_in(self.document, span));
        }
        // A part may start within a string that has code in it, and what looks like a comment there
        // is none.
        if !comments.is_empty() {
            let real = SourceComment::all_in(self.document, old);
            comments.retain(|it| real.binary_search_by_key(&it.span, |it| it.span).is_ok());
        }
        if !comments.is_empty() || !self.quoted_comments.is_empty() {
            self.displaced.push(DisplacedComments {
                edit: self.edits.len(),
                from_source: comments,
                from_quotes: std::mem::take(&mut self.quoted_comments),
                map: std::mem::take(&mut self.map),
            });
        }
        self.map.clear();

        self.edits.push(TextEdit {
            author: Author::Printer,
            old,
            new: Span::new(self.new_start, self.text.len()),
            changed: self.changed.take().unwrap_or(old),
        });
    }

    /// Writes a new token, with a space before it if it would otherwise join the last one.
    pub fn token(&mut self, token: &[u8]) {
        self.separate_from(token);
        self.raw(token);
    }

    /// Writes text as it is, but with the file's line ends.
    pub fn raw(&mut self, text: &[u8]) {
        self.source_end = None;
        let text = self.document.language.encoded(self.document.text, text);
        for (index, line) in text.split(|&byte| byte == b'\n').enumerate() {
            if index > 0 {
                self.push(self.document.lines.line_end_near(self.old_start));
            }
            self.push(line);
        }
    }

    /// Ends the line, leaving no space at its end, and starts one.
    pub fn new_line(&mut self, Indent(indent): Indent) {
        self.trim_line();
        self.raw(b"\n");
        self.push(indent);
    }

    /// Copies source to here, with the indentation and line ends of this place.
    pub fn copy(&mut self, span: Span, shift: Shift<'a>) {
        if span.is_empty() {
            return;
        }
        let source = self.document.text;
        self.map.copied.push(span);

        let mut at = span.start();
        if self.is_at_line_start() && self.line_start > self.new_start && starts_line(source, at) {
            // Whole lines before this one may have been deleted, and their depth is not its depth.
            self.trim_line();
            at = self.indent_like(at, shift);
        } else if self.source_end != Some(at) {
            self.separate_from(&source[span.range()]);
        }

        for line_break in line_breaks_in_code(self.document, span) {
            let line = &source[at.min(line_break)..line_break];
            self.push(line.strip_suffix(b"\r").unwrap_or(line));
            self.raw(b"\n");
            at = self.indent_like(line_break + 1, shift);
        }
        self.push(&source[at.min(span.end())..span.end()]);
        self.source_end = Some(span.end());
    }

    /// Copies a stretch of a string to here.
    pub fn copy_text(&mut self, span: Span) {
        let text = &self.document.text[span.range()];
        self.map.copied.push(span);
        if self.source_end != Some(span.start()) {
            self.separate_from(text);
        }
        self.push(text);
        self.source_end = Some(span.end());
    }

    /// Indents the current line as `shift` does the source line at `offset`, unless that is blank.
    /// Gives the offset after its indentation.
    fn indent_like(&mut self, offset: usize, shift: Shift<'a>) -> usize {
        let source = self.document.text;
        if next_line_after_blanks(source, offset).is_none() {
            let own = Indent::in_source(self.document, offset);
            let Indent(indent) = shift.apply(own, self.document.arena);
            self.push(indent);
        }
        offset + blanks_at(source, offset).len()
    }

    /// Takes back the spaces that the edit being made ends with.
    fn trim_line(&mut self) {
        while self.text.len() > self.new_start && self.text.last().is_some_and(is_blank) {
            self.text.pop();
        }
    }

    fn separate_from(&mut self, next: &[u8]) {
        if self
            .document
            .language
            .would_fuse(without_bom(&self.text), next)
        {
            self.text.push(b' ');
        }
    }

    fn push(&mut self, bytes: &[u8]) {
        if let Some(at) = memchr::memrchr(b'\n', bytes) {
            self.line_start = self.text.len() + at + 1;
            self.indent = None;
        }
        self.text.extend_from_slice(bytes);
    }
}

//! A text whose imports are being edited, one step after another.

use memchr::{memchr, memrchr};

use super::importing::TextReplacement;
use crate::term::Span;
use crate::text::{after_blanks, before_blanks, next_line_after_blanks, starts_line, without_bom};

/// A place that moves with the text round it.
#[derive(Clone, Copy)]
pub struct Mark(usize);

pub struct Draft<'s> {
    source: &'s [u8],
    text: Vec<u8>,
    marks: Vec<usize>,
}

impl<'s> Draft<'s> {
    pub fn new(source: &'s [u8]) -> Self {
        Self {
            source,
            text: source.to_vec(),
            marks: Vec::new(),
        }
    }

    pub fn text(&self) -> &[u8] {
        &self.text
    }

    pub fn mark(&mut self, offset: usize) -> Mark {
        self.marks.push(offset);
        Mark(self.marks.len() - 1)
    }

    pub fn offset(&self, mark: Mark) -> usize {
        self.marks[mark.0]
    }

    /// A line feed in `new` becomes the line end that the file has.
    pub fn replace(&mut self, span: Span, new: &[u8]) {
        let first_line = &self.source[..memchr(b'\n', self.source).unwrap_or(0)];
        let mut written = Vec::with_capacity(new.len());
        for &byte in new {
            if byte == b'\n' && first_line.ends_with(b"\r") && !written.ends_with(b"\r") {
                written.push(b'\r');
            }
            written.push(byte);
        }

        for mark in self.marks.iter_mut().filter(|it| **it >= span.start()) {
            *mark = match mark.checked_sub(span.end()) {
                Some(beyond) => span.start() + written.len() + beyond,
                None => span.start(),
            };
        }
        self.text.splice(span.range(), written);
    }

    pub fn insert(&mut self, offset: usize, new: &[u8]) {
        self.replace(Span::at(offset), new);
    }

    pub fn line_start(&self, offset: usize) -> usize {
        let start_of_text = self.text.len() - without_bom(&self.text).len();
        memrchr(b'\n', &self.text[..offset]).map_or(start_of_text, |at| at + 1)
    }

    /// Before its line break.
    pub fn line_end(&self, offset: usize) -> usize {
        match memchr(b'\n', &self.text[offset..]) {
            Some(length) => {
                offset + length - usize::from(self.text[offset..][..length].ends_with(b"\r"))
            }
            None => self.text.len(),
        }
    }

    /// That of the line which has `offset`.
    pub fn indent_at(&self, offset: usize) -> Vec<u8> {
        let start = self.line_start(offset);
        self.text[start..after_blanks(&self.text, start)].to_vec()
    }

    /// The comment that starts with `opener` and is all that follows `offset` on its line.
    pub fn comment_after(&self, offset: usize, opener: &str) -> Option<Span> {
        let start = after_blanks(&self.text, offset);
        let is_comment = self.text[start..].starts_with(opener.as_bytes());
        is_comment.then(|| Span::new(start, self.line_end(start)))
    }

    /// Takes out the comment after `offset`, if it starts with one of `directives`.
    pub fn remove_directive(&mut self, offset: usize, opener: &str, directives: &[&str]) {
        let Some(comment) = self.comment_after(offset, opener) else {
            return;
        };
        let words = self.text[comment.range()][opener.len()..].trim_ascii_start();
        if directives.iter().any(|it| words.starts_with(it.as_bytes())) {
            self.replace(Span::new(offset, comment.end()), b"");
        }
    }

    /// Whether its lines have nothing else, but for a comment at the end.
    pub fn stands_alone(&self, span: Span, comment_opener: &str) -> bool {
        starts_line(&self.text, span.start())
            && (next_line_after_blanks(&self.text, span.end()).is_some()
                || self.comment_after(span.end(), comment_opener).is_some())
    }

    /// The start of the line that has `offset`, or of the comment lines directly above it.
    pub fn above_comments(&self, offset: usize, opener: &str) -> usize {
        let mut start = self.line_start(offset);
        while self.text[..start].ends_with(b"\n") {
            let above = self.line_start(start - 1);
            if self.comment_after(above, opener).is_none() {
                break;
            }
            start = above;
        }
        start
    }

    /// Takes out a statement, with its lines if it has them to itself and else with its `;`.
    pub fn remove_statement(&mut self, span: Span) {
        let text = &self.text;
        let (before, after) = (
            before_blanks(text, span.start()),
            after_blanks(text, span.end()),
        );
        let has_semicolon = text.get(after) == Some(&b';');
        let end = if has_semicolon {
            after_blanks(text, after + 1)
        } else {
            after
        };

        match next_line_after_blanks(text, end) {
            Some(next) if starts_line(text, before) => self.remove_lines(Span::new(before, next)),
            _ if !has_semicolon && text[..before].ends_with(b";") => {
                self.replace(Span::new(before - 1, span.end()), b"");
            }
            Some(_) => self.replace(Span::new(before, end), b""),
            None => self.replace(Span::new(span.start(), end), b""),
        }
    }

    /// Where there are blank lines on both sides, the more of them stay. None is left at the start
    /// or the end of a file or a block.
    fn remove_lines(&mut self, lines: Span) {
        let text = &self.text;
        let is_blank = |line: &&[u8]| line.trim_ascii().is_empty();
        let is_line_feed = |byte: &u8| *byte == b'\n';
        let earlier = without_bom(&text[..lines.start()]);
        let above: Vec<_> = earlier
            .split_inclusive(is_line_feed)
            .rev()
            .take_while(is_blank)
            .collect();
        let below: Vec<_> = text[lines.end()..]
            .split_inclusive(is_line_feed)
            .take_while(is_blank)
            .collect();

        let start = lines.start() - above.concat().len();
        let end = lines.end() + below.concat().len();
        let is_first =
            above.is_empty() && matches!(earlier.trim_ascii_end(), [] | [.., b'(' | b':']);
        let is_last = matches!(text[end..].trim_ascii_start(), [] | [b')', ..]);

        let span = match is_last || (!is_first && above.len() < below.len()) {
            true => Span::new(start, lines.end()),
            false => Span::new(lines.start(), end),
        };
        self.replace(span, b"");
    }

    /// In order, and apart.
    pub fn replacements(self) -> Vec<TextReplacement> {
        let is_same = |(old, new): &(&u8, &u8)| old == new;
        let prefix = self
            .source
            .iter()
            .zip(&self.text)
            .take_while(is_same)
            .count();
        let start = memrchr(b'\n', &self.source[..prefix]).map_or(0, |at| at + 1);

        let (old, new) = (&self.source[start..], &self.text[start..]);
        let suffix = old
            .iter()
            .rev()
            .zip(new.iter().rev())
            .take_while(is_same)
            .count();
        let whole_lines = memchr(b'\n', &old[old.len() - suffix..]).map_or(0, |at| suffix - at - 1);

        let changed = TextReplacement {
            span: Span::new(start, self.source.len() - whole_lines),
            text: new[..new.len() - whole_lines].to_vec(),
        };
        changed.narrowed(self.source)
    }
}

//! A text as words, literals and marks, with the lines that they are on.

use std::ops::Range;

use crate::diagnostic::LineIndex;
use crate::lang::{Language, VerbatimKind};
use crate::term::Span;

/// Comments are cut up like code, since a formatter may wrap them.
pub struct Tokens<'t> {
    pub texts: Vec<&'t [u8]>,
    spans: Vec<Span>,
    lines: LineIndex<'t>,
}

impl<'t> Tokens<'t> {
    pub fn new(language: &dyn Language, text: &'t [u8]) -> Self {
        let verbatim = language.verbatim(text, Span::new(0, text.len()));
        let literals = verbatim
            .iter()
            .filter(|it| it.kind == VerbatimKind::Literal);
        let mut literals = literals.map(|literal| literal.span).peekable();
        let scanner = language.gap_scanner();

        let mut spans = Vec::new();
        let mut at = 0;
        while at < text.len() {
            let word = text[at..]
                .iter()
                .take_while(|&&it| scanner.is_word_byte(it));
            let end = match literals.next_if(|literal| literal.start() <= at) {
                Some(literal) => literal.end(),
                None => at + word.count(),
            };
            let end = end.max(at + 1);
            if !text[at].is_ascii_whitespace() {
                spans.push(Span::new(at, end));
            }
            at = end;
        }

        // Only the check of the whole result can tell whether such a literal still means the same.
        let may_be_respelled = |token: &[u8]| {
            language.conventions().respells_literals
                && matches!(token, [b'0'..=b'9', ..] | [_, .., b'"' | b'\''])
        };
        let texts = spans.iter().map(|span| &text[span.range()]);
        Self {
            texts: texts
                .map(|it| if may_be_respelled(it) { b"0" } else { it })
                .collect(),
            spans,
            lines: LineIndex::new(text),
        }
    }

    pub fn line_count(&self) -> usize {
        let last_byte = self.lines.text().len().checked_sub(1);
        last_byte.map_or(0, |offset| self.lines.line_of(offset) + 1)
    }

    /// With their line ends.
    pub fn text_of(&self, lines: &Range<usize>) -> &'t [u8] {
        &self.lines.text()[self.lines.start(lines.start)..self.lines.start(lines.end)]
    }

    /// The tokens that start on these lines.
    pub fn on(&self, lines: &Range<usize>) -> &[&'t [u8]] {
        let first_from = |line| {
            let offset = self.lines.start(line);
            self.spans.partition_point(|span| span.start() < offset)
        };
        &self.texts[first_from(lines.start)..first_from(lines.end)]
    }

    /// The token's line, if the token is the first on it.
    pub fn line_started_by(&self, token: usize) -> Option<usize> {
        let line = self.lines.line_of(self.spans[token].start());
        let previous = self.spans[..token].last();
        let is_first = previous.is_none_or(|it| it.end() < self.lines.start(line));
        is_first.then_some(line)
    }

    /// The line after the token's, if the token is the last on its own.
    pub fn line_after(&self, token: usize) -> Option<usize> {
        let line = self.lines.line_of(self.spans[token].end() - 1) + 1;
        let next = self.spans.get(token + 1);
        let is_last = next.is_none_or(|it| it.start() >= self.lines.start(line));
        is_last.then_some(line)
    }
}

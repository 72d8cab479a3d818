//! The text that tree-sitter is given, and where each of its bytes is in the source.
//!
//! Values take their text from the source. So the parser may be shown less than the source has, or
//! other tokens, if those parse more quickly or more surely.

use std::ops::Range;

use super::lexer::is_word_byte;
use crate::term::Span;

/// A span of the source, and how to make a file of it.
#[derive(Clone, Copy)]
pub struct Excerpt {
    pub before: &'static str,
    pub span: Span,
    pub after: &'static str,
    /// It is an item whose body holds items, and those are left out.
    pub hides_body: bool,
}

impl Excerpt {
    pub fn of_items(span: Span) -> Self {
        Self {
            before: "",
            span,
            after: "",
            hides_body: false,
        }
    }
}

#[derive(Default)]
pub struct Masked {
    pub text: Vec<u8>,
    /// For each byte of `text`, where the source has it.
    offsets: Vec<u32>,
    /// In `text`, in order.
    filler: Vec<Range<usize>>,
    /// Whatever node fills one of these spans of the source is a leaf. They are in order.
    pub opaque: Vec<Span>,
}

impl Masked {
    /// With the text before the excerpt, which stands on the byte before it.
    pub fn opening(excerpt: Excerpt) -> Self {
        const USUAL_HEADER: usize = 256;
        let capacity = match excerpt.hides_body {
            true => USUAL_HEADER,
            false => excerpt.before.len() + excerpt.span.len() + excerpt.after.len(),
        };
        let mut masked = Self {
            text: Vec::with_capacity(capacity),
            offsets: Vec::with_capacity(capacity),
            ..Self::default()
        };
        let offset = excerpt.span.start().saturating_sub(1);
        masked.spell(excerpt.before.as_bytes(), offset);
        masked
    }

    /// Adds the text after the excerpt, which stands on the byte after it.
    pub fn close(&mut self, source: &[u8], excerpt: Excerpt) {
        let last = source.len().saturating_sub(1);
        self.spell(excerpt.after.as_bytes(), excerpt.span.end().min(last));
    }

    pub fn source_offset(&self, offset: usize) -> usize {
        let known = self.offsets.get(offset).or(self.offsets.last());
        known.map_or(0, |&offset| offset as usize)
    }

    pub fn source_span(&self, range: Range<usize>) -> Span {
        let start = self.source_offset(range.start);
        if range.is_empty() {
            return Span::at(start);
        }
        Span::new(start, self.source_offset(range.end - 1) + 1)
    }

    #[inline]
    pub fn is_opaque(&self, span: Span) -> bool {
        self.opaque.binary_search(&span).is_ok()
    }

    pub fn has_filler(&self) -> bool {
        !self.filler.is_empty()
    }

    pub fn is_filler(&self, range: Range<usize>) -> bool {
        let first = self.filler.partition_point(|filler| filler.end < range.end);
        let filler = self.filler.get(first);
        filler.is_some_and(|filler| filler.start <= range.start)
    }

    /// Adds text that stands on one byte of the source.
    #[inline]
    pub fn spell(&mut self, text: &[u8], offset: usize) {
        self.text.extend_from_slice(text);
        self.offsets.resize(self.text.len(), offset as u32);
    }

    #[inline]
    pub fn copy(&mut self, source: &[u8], span: Span) {
        self.text.extend_from_slice(&source[span.range()]);
        self.offsets.extend(span.start() as u32..span.end() as u32);
    }

    /// The first byte of `shown` stands at the start of `span`, and the rest at its end.
    #[inline]
    pub fn stand_in(&mut self, shown: &str, span: Span) {
        let (first, rest) = shown.as_bytes().split_at(1);
        if self.text.last().copied().is_some_and(is_word_byte) && is_word_byte(first[0]) {
            self.spell(b" ", span.start());
        }
        self.spell(first, span.start());
        self.spell(rest, span.end() - 1);
    }

    /// Adds text that the grammar wants and the source lacks. It is left out of the value.
    pub fn fill(&mut self, text: &str, offset: usize) {
        let start = self.text.len();
        for part in [" ", text, " "] {
            self.spell(part.as_bytes(), offset);
        }
        self.filler.push(start..self.text.len());
    }
}

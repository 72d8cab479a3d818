//! The white space and comments of a quote, freed from the indentation of the strategy file.

use std::marker::PhantomData;

use memchr::memrchr;

use crate::lang::backend::grammar::Grammar;
use crate::term::{Gap, Span};
use crate::text::is_blank;

const USUAL_INDENT: usize = 4;

pub struct Lines<'t, G> {
    language: PhantomData<G>,
    text: &'t [u8],
    /// The indentation that later lines have only because of where the quote stands.
    margin: usize,
    /// The width of one level.
    unit: usize,
}

/// A line after the first that has a token.
struct LineStart {
    indent: usize,
    first_byte: u8,
}

fn indent(line: &[u8]) -> usize {
    let width = |&byte: &u8| if byte == b'\t' { USUAL_INDENT } else { 1 };
    line.iter()
        .take_while(|byte| is_blank(byte))
        .map(width)
        .sum()
}

impl<'t, G: Grammar> Lines<'t, G> {
    pub fn new(text: &'t [u8]) -> Self {
        let mut starts = Vec::new();
        let mut starts_on_first_line = false;
        let mut previous_end = 0;
        for token in G::tokens(text, Span::new(0, text.len())) {
            match memrchr(b'\n', &text[previous_end..token.span.start()]) {
                Some(at) => starts.push(LineStart {
                    indent: indent(&text[previous_end + at + 1..]),
                    first_byte: text[token.span.start()],
                }),
                None => starts_on_first_line |= previous_end == 0,
            }
            previous_end = token.span.end();
        }

        let continuing_marks = G::table().lexicon.continuing_marks;
        let margin = match starts.iter().min_by_key(|start| start.indent) {
            // A line that goes on from the first one is a level deeper than it.
            Some(least) if starts_on_first_line && continuing_marks.contains(&least.first_byte) => {
                least.indent.saturating_sub(USUAL_INDENT)
            }
            Some(least) => least.indent,
            None => 0,
        };

        // One space lines something up, and is no level.
        let widths = starts.iter().map(|start| start.indent - margin);
        let unit = widths
            .filter(|&width| width > 1)
            .fold(USUAL_INDENT, usize::min);
        Self {
            language: PhantomData,
            text,
            margin,
            unit,
        }
    }

    fn indent_at(&self, offset: usize) -> usize {
        let Some(line_break) = memrchr(b'\n', &self.text[..offset]) else {
            return 0;
        };
        indent(&self.text[line_break + 1..]).saturating_sub(self.margin)
    }

    /// The gap in `span`, without its separator, indented from the line where `parent` starts.
    pub fn gap(&self, span: Span, parent: Span) -> Gap {
        let mut separators = G::code_tokens(self.text, span).peekable();

        let mut gap = Vec::new();
        let mut is_in_indent = false;
        for at in span.range() {
            let byte = self.text[at];
            is_in_indent &= is_blank(&byte);
            let is_separator = separators
                .next_if(|token| token.span.start() == at)
                .is_some();

            if byte == b'\n' {
                let base = self.indent_at(parent.start());
                self.start_line(&mut gap, self.indent_at(at + 1).saturating_sub(base));
                is_in_indent = true;
            } else if !is_separator && !is_in_indent {
                gap.push(byte);
            }
        }
        Gap(gap.into())
    }

    fn start_line(&self, gap: &mut Vec<u8>, width: usize) {
        while gap.last().is_some_and(is_blank) {
            gap.pop();
        }
        gap.push(b'\n');
        gap.extend(std::iter::repeat_n(b'\t', width / self.unit));
        gap.extend(std::iter::repeat_n(b' ', width % self.unit));
    }

    /// The comments that open the quote, with the space between them and the code.
    pub fn lead(&self, span: Span) -> Gap {
        let Gap(text) = self.gap(span, Span::at(0));
        Gap(text.trim_ascii_start().into())
    }

    /// The comments that end the quote.
    pub fn tail(&self, span: Span) -> Gap {
        let Gap(text) = self.gap(span, Span::at(0));
        Gap(text.trim_ascii().into())
    }
}

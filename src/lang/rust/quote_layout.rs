//! The white space and comments of a quote, freed from the indentation of the strategy file.

use super::lexer::{Lexeme, Lexer};
use crate::term::{Gap, Span};

const USUAL_INDENT: usize = 4;

pub struct Lines<'t> {
    text: &'t [u8],
    /// The indentation that later lines have only because of where the quote stands.
    margin: usize,
    /// The width of one level.
    unit: usize,
}

fn indent(line: &[u8]) -> usize {
    let blank = line.iter().take_while(|byte| matches!(byte, b' ' | b'\t'));
    blank
        .map(|&byte| if byte == b'\t' { USUAL_INDENT } else { 1 })
        .sum()
}

impl<'t> Lines<'t> {
    pub fn new(text: &'t [u8]) -> Self {
        let mut lines = Self {
            text,
            margin: 0,
            unit: USUAL_INDENT,
        };
        let mut starts = Vec::new();
        let (mut after, mut starts_on_first_line) = (0, false);
        for token in Lexer::new(text, Span::new(0, text.len())) {
            match memchr::memrchr(b'\n', &text[after..token.start]) {
                Some(at) => starts.push((indent(&text[after + at + 1..]), text[token.start])),
                None => starts_on_first_line |= after == 0,
            }
            after = token.end;
        }
        if let Some(&(least, first)) = starts.iter().min_by_key(|start| start.0) {
            // A line that goes on from the first one is a level deeper than it.
            let continues = starts_on_first_line && b".&|+-*=?".contains(&first);
            lines.margin = if continues {
                least.saturating_sub(USUAL_INDENT)
            } else {
                least
            };
            let levels = starts
                .iter()
                .map(|start| start.0 - lines.margin)
                .filter(|&width| width >= 2);
            lines.unit = levels.min().unwrap_or(USUAL_INDENT).min(USUAL_INDENT);
        }
        lines
    }

    fn indent_at(&self, offset: usize) -> usize {
        memchr::memrchr(b'\n', &self.text[..offset]).map_or(0, |at| {
            indent(&self.text[at + 1..]).saturating_sub(self.margin)
        })
    }

    /// The gap in `span`, without its separator, indented relative to the line where `parent` starts.
    pub fn gap(&self, span: Span, parent: Span) -> Gap {
        let mut gap = Vec::new();
        let mut at = span.start();
        let mut separators = Lexer::new(self.text, span)
            .filter(|token| token.lexeme != Lexeme::Comment)
            .peekable();
        while at < span.end() {
            let byte = self.text[at];
            let is_separator = separators.next_if(|token| token.start == at).is_some();
            at += 1;
            if byte == b'\n' {
                gap.truncate(
                    gap.len()
                        - gap
                            .iter()
                            .rev()
                            .take_while(|byte| matches!(byte, b' ' | b'\t'))
                            .count(),
                );
                let width = self
                    .indent_at(at)
                    .saturating_sub(self.indent_at(parent.start()));
                gap.push(b'\n');
                gap.extend(std::iter::repeat_n(b'\t', width / self.unit));
                gap.extend(std::iter::repeat_n(b' ', width % self.unit));
                at += self.text[at..span.end()]
                    .iter()
                    .take_while(|byte| matches!(byte, b' ' | b'\t'))
                    .count();
            } else if !is_separator {
                gap.push(byte);
            }
        }
        Gap(gap.into())
    }

    /// The comments that open the quote, with the space between them and the code.
    pub fn lead(&self, span: Span) -> Gap {
        Gap(self.gap(span, Span::default()).0.trim_ascii_start().into())
    }

    /// The comments that end the quote.
    pub fn tail(&self, span: Span) -> Gap {
        Gap(self.gap(span, Span::default()).0.trim_ascii().into())
    }
}

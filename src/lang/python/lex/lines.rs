//! Logical lines: those of the file, joined where a bracket is open or a backslash ends one.

use super::column::Column;
use super::lexer::{Lexeme, Lexer, is_word_byte};
use crate::term::Span;
use crate::text::after_blanks;

#[derive(Clone, Copy, Debug)]
pub struct Line {
    /// From the first token to the last.
    pub code: Span,
    pub column: Column,
    /// Outside brackets.
    pub has_semicolon: bool,
}

impl Line {
    /// Empty if something else starts the line.
    pub fn first_word(self, source: &[u8]) -> &[u8] {
        let code = &source[self.code.range()];
        &code[..code.iter().take_while(|&&it| is_word_byte(it)).count()]
    }
}

/// The logical lines that have code.
#[derive(Clone)]
pub struct Lines<'s> {
    source: &'s [u8],
    lexer: Lexer<'s>,
}

impl<'s> Lines<'s> {
    /// `span` starts outside brackets.
    pub fn new(source: &'s [u8], span: Span) -> Self {
        Self {
            source: &source[..span.end()],
            lexer: Lexer::new(source, span),
        }
    }

    /// No bracket holds a definition, so one that is left open does not take the rest of the file.
    fn definition_follows(&self) -> bool {
        let line = &self.source[after_blanks(self.source, self.lexer.at)..];
        line.starts_with(b"def ") || line.starts_with(b"class ")
    }
}

impl Iterator for Lines<'_> {
    type Item = Line;

    fn next(&mut self) -> Option<Line> {
        let is_empty = |lexeme| matches!(lexeme, Lexeme::Comment | Lexeme::LineEnd);
        let first = self.lexer.find(|token| !is_empty(token.lexeme))?;

        let (mut depth, mut has_semicolon) = (0_usize, false);
        let mut end = first.end;
        let mut next = Some(first);
        while let Some(token) = next {
            match token.lexeme {
                Lexeme::LineEnd if depth == 0 || self.definition_follows() => break,
                Lexeme::Punctuation(b';') if depth == 0 => has_semicolon = true,
                _ if token.opens() => depth += 1,
                _ if token.closes() => depth = depth.saturating_sub(1),
                _ => {}
            }

            self.lexer.skip_plain_code();
            let plain = self.source[token.end..self.lexer.at].trim_ascii_end();
            if token.is_code() || !plain.is_empty() {
                end = token.end + plain.len();
            }
            next = self.lexer.next();
        }

        Some(Line {
            code: Span::new(first.start, end),
            column: Column::before(self.source, first.start),
            has_semicolon,
        })
    }
}

/// The lines of a quote, or of a statement without its file. One that starts the text has no column
/// of its own. It gets that of the shallowest of the others, unless they are all its body.
pub fn detached_lines(source: &[u8], span: Span) -> Vec<Line> {
    let mut lines: Vec<_> = Lines::new(source, span).collect();
    if let [first, later @ ..] = &mut lines[..]
        && !source[..first.code.start()].contains(&b'\n')
    {
        let columns = later.iter().map(|line| line.column);
        let least = columns.reduce(|least, it| if it < least { it } else { least });
        let has_body = source[first.code.end() - 1] == b':';
        let is_outermost = has_body && later.first().map(|line| line.column) == least;
        first.column = least.filter(|_| !is_outermost).unwrap_or(Column::default());
    }
    lines
}

/// Whether a line ends in `span` with no bracket open and no backslash before it.
pub fn has_loose_line_break(source: &[u8], span: Span) -> bool {
    let mut depth = 0_usize;
    crate::text::has_line_break(&source[span.range()])
        && Lexer::new(source, span).any(|token| {
            depth = (depth + usize::from(token.opens())).saturating_sub(token.closes().into());
            token.lexeme == Lexeme::LineEnd && depth == 0
        })
}

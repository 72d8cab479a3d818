//! Finds the code in an f-string. As since Python 3.12, it may hold any string, and comments.

use super::encoding::is_within_character;
use super::lexer::{Lexeme, Lexer, Token};
use super::quoting::Quoting;
use crate::term::Span;

/// Of f-strings and fields within one another. CPython stops at 150 strings.
const NESTING_LIMIT: usize = 200;

/// A replacement field: `{expression=!r:specifier}`.
pub struct Field {
    /// With its braces.
    pub span: Span,
    pub expression: Span,
    /// The `=` that has the expression's own text printed.
    pub equals: Option<Span>,
    pub conversion: Option<Span>,
    /// From its `:`.
    pub specifier: Option<Span>,
    pub in_specifier: Vec<Field>,
}

/// The fields of the string token at `span`. A plain string has none.
pub fn fields_of(source: &[u8], span: Span) -> Vec<Field> {
    let mut fields = Vec::new();
    if let Some(quoting) = Quoting::of(&source[span.range()]).filter(|it| it.is_format) {
        let scanner = Scanner {
            source: &source[..span.end()],
            quoting,
            nesting: 0,
        };
        let content = span.start() + quoting.opening_length();
        scanner.text(content, Text::Literal, &mut fields);
    }
    fields
}

/// The end of the f-string whose content starts at `content`.
pub fn end(source: &[u8], content: usize, quoting: Quoting, nesting: usize) -> Option<usize> {
    let scanner = Scanner {
        source,
        quoting,
        nesting,
    };
    let closing = scanner.text(content, Text::Literal, &mut Vec::new())?;
    Some(closing + quoting.quotes().len())
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Text {
    /// It ends at the closing quotes.
    Literal,
    /// It ends at the brace that closes its field.
    Specifier,
}

#[derive(Clone, Copy)]
struct Scanner<'s> {
    source: &'s [u8],
    quoting: Quoting,
    nesting: usize,
}

impl Scanner<'_> {
    /// Where the text that starts `at` ends.
    fn text(self, mut at: usize, text: Text, fields: &mut Vec<Field>) -> Option<usize> {
        loop {
            let rest = self.source.get(at..)?;
            at += match rest {
                [] => return None,
                [b'\n', ..] if !self.quoting.is_triple => return None,
                _ if rest.starts_with(self.quoting.quotes()) => {
                    return (text == Text::Literal).then_some(at);
                }
                [b'\\' | b'{' | b'}', ..] if is_within_character(self.source, at) => 1,
                [b'\\', ..] => self.escape_length(rest)?,
                [b'}', ..] if text == Text::Specifier => return Some(at),
                [b'{', b'{', ..] | [b'}', b'}', ..] if text == Text::Literal => 2,
                [b'}', ..] => return None,
                [b'{', ..] => {
                    fields.push(self.field(at)?);
                    fields.last()?.span.len()
                }
                _ => 1,
            };
        }
    }

    fn escape_length(self, escape: &[u8]) -> Option<usize> {
        Some(match escape[1..] {
            [b'N', b'{', ..] if !self.quoting.is_raw => memchr::memchr(b'}', escape)? + 1,
            [b'{' | b'}', ..] => 1,
            [b'\r', b'\n', ..] => 3,
            _ => 2,
        })
    }

    fn field(mut self, start: usize) -> Option<Field> {
        self.nesting += 1;
        if self.nesting > NESTING_LIMIT {
            return None;
        }
        let mut lexer = Lexer::in_field(self.source, start + 1, self.nesting);
        let (last, mut next) = self.expression(&mut lexer)?;
        let equals = last.filter(|last| last.is(b'=')).map(Token::span);
        let expression = Span::new(start + 1, equals.map_or(next.start, Span::start));

        let mut conversion = None;
        if next.is(b'!') {
            // As a token, the `r` of `!r'` would start a string.
            lexer.at = (lexer.at + 1).min(self.source.len());
            conversion = Some(Span::new(next.start, lexer.at));
            next = lexer.next_code()?;
        }

        let mut in_specifier = Vec::new();
        let closing = match next.lexeme {
            Lexeme::Punctuation(b':') => self.text(next.end, Text::Specifier, &mut in_specifier)?,
            Lexeme::Punctuation(b'}') => next.start,
            _ => return None,
        };
        Some(Field {
            span: Span::new(start, closing + 1),
            expression,
            equals,
            conversion,
            specifier: next.is(b':').then(|| Span::new(next.start, closing)),
            in_specifier,
        })
    }

    /// Reads up to the token that ends a field's expression. Gives the one before it too.
    fn expression(self, lexer: &mut Lexer) -> Option<(Option<Token>, Token)> {
        let mut depth = 0_usize;
        let mut last = None;
        loop {
            let token = lexer.next_code()?;
            let is_conversion = token.is(b'!') && self.source.get(token.end) != Some(&b'=');
            if depth == 0 && (token.is(b'}') || token.is(b':') || is_conversion) {
                return Some((last, token));
            }

            if token.opens() {
                depth += 1;
            } else if token.closes() {
                depth = depth.checked_sub(1)?;
            } else if token.lexeme == Lexeme::Unclosed {
                return None;
            }
            last = Some(token);
        }
    }
}

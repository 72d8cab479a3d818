//! A quick lexer: just enough to tell code from comments and literals, and to pair delimiters.

use memchr::{memchr, memmem};

use super::table::{Lexicon, LiteralForm};
use crate::term::Span;
use crate::text::BOM;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lexeme {
    /// A name, keyword or number. The dot of a float is punctuation.
    Word,
    /// A string or a character.
    Literal,
    Comment,
    /// A line end, with the mark that joins the two lines.
    Continuation,
    /// One byte.
    Punctuation(u8),
    /// A string or comment that lacks its end.
    Unclosed,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub lexeme: Lexeme,
    pub span: Span,
}

impl Token {
    pub fn is(self, byte: u8) -> bool {
        self.lexeme == Lexeme::Punctuation(byte)
    }

    pub fn is_code(&self) -> bool {
        !matches!(self.lexeme, Lexeme::Comment | Lexeme::Continuation)
    }

    pub fn opens(self) -> bool {
        matches!(self.lexeme, Lexeme::Punctuation(b'(' | b'[' | b'{'))
    }

    pub fn closes(self) -> bool {
        matches!(self.lexeme, Lexeme::Punctuation(b')' | b']' | b'}'))
    }

    pub fn text(self, source: &[u8]) -> &[u8] {
        &source[self.span.range()]
    }
}

pub fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

#[derive(Clone)]
pub struct Lexer<'s> {
    lexicon: &'static Lexicon,
    /// Ends where lexing ends.
    source: &'s [u8],
    at: usize,
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    #[inline]
    fn next(&mut self) -> Option<Token> {
        while self.source.get(self.at)?.is_ascii_whitespace() {
            self.at += 1;
        }
        let start = self.at;
        let (lexeme, length) = self.lexeme(&self.source[start..]);
        self.at += length;
        let span = Span::new(start, self.at);
        Some(Token { lexeme, span })
    }
}

impl<'s> Lexer<'s> {
    pub fn new(lexicon: &'static Lexicon, source: &'s [u8], span: Span) -> Self {
        let source = &source[..span.end()];
        let has_bom = span.start() == 0 && source.starts_with(BOM);
        Self {
            lexicon,
            source,
            at: if has_bom { BOM.len() } else { span.start() },
        }
    }

    /// What starts `rest`, and its length.
    #[inline]
    fn lexeme(&self, rest: &[u8]) -> (Lexeme, usize) {
        let first = rest[0];
        if is_word_byte(first) {
            let length = rest.iter().take_while(|&&byte| is_word_byte(byte)).count();
            return (Lexeme::Word, length);
        }

        let starts_with =
            |text: &str| text.as_bytes()[0] == first && rest.starts_with(text.as_bytes());
        if starts_with(self.lexicon.line_comment) {
            return (Lexeme::Comment, line_length(rest));
        }
        if let Some((open, close)) = self.lexicon.block_comment
            && starts_with(open)
        {
            return match memmem::find(&rest[open.len()..], close.as_bytes()) {
                Some(inside) => (Lexeme::Comment, open.len() + inside + close.len()),
                None => (Lexeme::Unclosed, rest.len()),
            };
        }

        let mut forms = self.lexicon.literals.iter();
        match forms.find(|form| starts_with(form.quote)) {
            Some(form) => literal(form, rest),
            None => (Lexeme::Punctuation(first), 1),
        }
    }
}

/// Without its line break.
fn line_length(text: &[u8]) -> usize {
    let line = &text[..memchr(b'\n', text).unwrap_or(text.len())];
    line.strip_suffix(b"\r").unwrap_or(line).len()
}

fn literal(form: &LiteralForm, text: &[u8]) -> (Lexeme, usize) {
    let quote = form.quote.as_bytes();
    let mut at = quote.len();
    while let Some(rest @ [byte, after @ ..]) = text.get(at..) {
        at += match byte {
            _ if *byte == quote[0] && rest.starts_with(quote) => {
                return (Lexeme::Literal, at + quote.len());
            }
            b'\\' if form.has_escapes && after.starts_with(b"\r\n") => 3,
            b'\\' if form.has_escapes => 2,
            b'\n' if !form.spans_lines => return (Lexeme::Unclosed, at),
            _ => 1,
        };
    }
    (Lexeme::Unclosed, text.len())
}

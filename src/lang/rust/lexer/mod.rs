//! A quick lexer: just enough to tell code from comments and literals, and to pair delimiters.

mod skipping;

use memchr::{memchr, memchr2};

use crate::term::Span;
use crate::text::BOM;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lexeme {
    /// A name, keyword or number. The dot of a float is punctuation.
    Word,
    Lifetime,
    Char,
    String,
    RawString,
    Comment,
    /// One byte.
    Punctuation(u8),
    /// A string or comment that runs to the end.
    Unclosed,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub lexeme: Lexeme,
    pub start: usize,
    pub end: usize,
}

impl Token {
    pub fn is(self, byte: u8) -> bool {
        self.lexeme == Lexeme::Punctuation(byte)
    }

    pub fn opens(self) -> bool {
        matches!(self.lexeme, Lexeme::Punctuation(b'(' | b'[' | b'{'))
    }

    pub fn closes(self) -> bool {
        matches!(self.lexeme, Lexeme::Punctuation(b')' | b']' | b'}'))
    }

    pub fn span(self) -> Span {
        Span::new(self.start, self.end)
    }

    pub fn text(self, source: &[u8]) -> &[u8] {
        &source[self.start..self.end]
    }

    /// The end of the number that this word starts, with its fraction and exponent.
    pub fn end_of_number(self, source: &[u8]) -> usize {
        let is_hexadecimal = self.text(source).starts_with(b"0x");
        let continues = |&at: &usize| match (source[at - 1], &source[at..]) {
            (_, [b'.', b'0'..=b'9', ..]) => true,
            (b'e' | b'E', [b'+' | b'-', b'0'..=b'9', ..]) => !is_hexadecimal,
            (_, rest) => rest.first().copied().is_some_and(is_word_byte),
        };
        self.end + (self.end..).take_while(continues).count()
    }
}

pub fn is_word_byte(byte: u8) -> bool {
    is_ascii_word_byte(byte) || !byte.is_ascii()
}

fn is_ascii_word_byte(byte: u8) -> bool {
    const TABLE: [bool; 256] = {
        let mut table = [false; 256];
        let mut byte = 0_u8;
        while byte.is_ascii() {
            table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
            byte += 1;
        }
        table
    };
    TABLE[usize::from(byte)]
}

pub fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

/// The length of the white space that starts `text`, if it is one of the five beyond ASCII.
fn wide_space_length(text: &[u8]) -> Option<usize> {
    const SPACES: [&str; 5] = ["\u{85}", "\u{200e}", "\u{200f}", "\u{2028}", "\u{2029}"];
    let space = SPACES
        .iter()
        .find(|space| text.starts_with(space.as_bytes()));
    space.map(|space| space.len())
}

#[derive(Clone)]
pub struct Lexer<'s> {
    /// Ends where lexing ends.
    source: &'s [u8],
    pub at: usize,
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    #[inline]
    fn next(&mut self) -> Option<Token> {
        loop {
            let byte = *self.source.get(self.at)?;
            if is_space(byte) {
                self.at += 1;
            } else if let Some(length) = self.wide_space(byte) {
                self.at += length;
            } else {
                break;
            }
        }

        let start = self.at;
        let lexeme = self.lexeme();
        Some(Token {
            lexeme,
            start,
            end: self.at,
        })
    }
}

impl<'s> Lexer<'s> {
    pub fn new(source: &'s [u8], span: Span) -> Self {
        Self {
            source: &source[..span.end()],
            at: span.start(),
        }
    }

    pub fn next_code(&mut self) -> Option<Token> {
        self.find(|token| token.lexeme != Lexeme::Comment)
    }

    pub fn peek_code(&self) -> Option<Token> {
        self.clone().next_code()
    }

    /// The text from the next token on, which is quicker to find than the token.
    #[inline]
    pub fn rest_of_code(&self) -> &'s [u8] {
        let rest = self.source[self.at..].trim_ascii_start();
        match rest {
            [b'/' | 0x0b | 0x80.., ..] => {
                self.peek_code().map_or(b"", |it| &self.source[it.start..])
            }
            _ => rest,
        }
    }

    /// Where the next token starts, or else where the text ends.
    pub fn start_of_rest(&self) -> usize {
        self.source.len() - self.rest_of_code().len()
    }

    fn byte(&self, at: usize) -> u8 {
        self.source.get(at).copied().unwrap_or(0)
    }

    /// `byte` is the next one.
    #[inline]
    fn wide_space(&self, byte: u8) -> Option<usize> {
        if byte.is_ascii() {
            return None;
        }
        wide_space_length(&self.source[self.at..])
    }

    #[inline]
    fn skip_word(&mut self) {
        loop {
            let rest = self.source[self.at..].iter();
            self.at += rest.take_while(|&&byte| is_ascii_word_byte(byte)).count();
            let byte = self.byte(self.at);
            if byte.is_ascii() || self.wide_space(byte).is_some() {
                return;
            }
            self.at += 1;
        }
    }

    #[inline]
    fn lexeme(&mut self) -> Lexeme {
        let (start, first) = (self.at, self.source[self.at]);
        self.at += 1;
        match first {
            b'"' | b'\'' | b'/' => self.literal_or_comment(first),
            _ if is_word_byte(first) => {
                self.skip_word();
                match self.byte(self.at) {
                    b'"' | b'\'' | b'#' => self.after_word(start),
                    _ => Lexeme::Word,
                }
            }
            _ => Lexeme::Punctuation(first),
        }
    }

    /// `first` has been read, and may also be a division or start a lifetime.
    fn literal_or_comment(&mut self, first: u8) -> Lexeme {
        match (first, self.byte(self.at)) {
            (b'"', _) => self.string(),
            (b'\'', _) => self.char_or_lifetime(),
            (_, b'/') => {
                let rest = &self.source[self.at..];
                self.at += memchr(b'\n', rest).unwrap_or(rest.len());
                self.at -= usize::from(self.source[self.at - 1] == b'\r');
                Lexeme::Comment
            }
            (_, b'*') => self.block_comment(),
            _ => Lexeme::Punctuation(first),
        }
    }

    /// A word may turn out to be the prefix of a literal or a raw name.
    fn after_word(&mut self, start: usize) -> Lexeme {
        match (self.byte(self.at), &self.source[start..self.at]) {
            (b'"', b"b" | b"c") | (b'\'', b"b") => self.lexeme(),
            (b'"' | b'#', b"r" | b"br" | b"cr") => {
                let hashes = self.source[self.at..]
                    .iter()
                    .take_while(|&&byte| byte == b'#')
                    .count();
                if self.byte(self.at + hashes) == b'"' {
                    self.at += hashes + 1;
                    return self.raw_string(hashes);
                }
                if is_word_byte(self.byte(self.at + 1)) {
                    self.at += 1;
                    self.skip_word();
                }
                Lexeme::Word
            }
            _ => Lexeme::Word,
        }
    }

    fn unclosed(&mut self) -> Lexeme {
        self.at = self.source.len();
        Lexeme::Unclosed
    }

    fn string(&mut self) -> Lexeme {
        while let Some(length) = self
            .source
            .get(self.at..)
            .and_then(|rest| memchr2(b'"', b'\\', rest))
        {
            self.at += length + 1;
            if self.source[self.at - 1] == b'"' {
                return Lexeme::String;
            }
            self.at += 1;
        }
        self.unclosed()
    }

    fn raw_string(&mut self, hashes: usize) -> Lexeme {
        while let Some(length) = memchr(b'"', &self.source[self.at..]) {
            self.at += length + 1;
            if (0..hashes).all(|nth| self.byte(self.at + nth) == b'#') {
                self.at += hashes;
                return Lexeme::RawString;
            }
        }
        self.unclosed()
    }

    fn char_or_lifetime(&mut self) -> Lexeme {
        // Ten bytes, and any underscores between the digits.
        const LONGEST_ESCAPE: usize = 64;
        let first = self.byte(self.at);
        let width = match first {
            b'\\' => (2..=LONGEST_ESCAPE)
                .find(|width| self.byte(self.at + width) == b'\'')
                .unwrap_or(1),
            _ => (first.leading_ones() as usize).max(1),
        };
        if self.byte(self.at + width) == b'\'' {
            self.at += width + 1;
            return Lexeme::Char;
        }

        if self.source[self.at..].starts_with(b"r#") {
            self.at += "r#".len();
        }
        self.skip_word();
        Lexeme::Lifetime
    }

    fn block_comment(&mut self) -> Lexeme {
        self.at += 1;
        let mut depth = 1;
        while let Some(length) = memchr2(b'*', b'/', &self.source[self.at..]) {
            self.at += length + 1;
            match (self.source[self.at - 1], self.byte(self.at)) {
                (b'*', b'/') => depth -= 1,
                (b'/', b'*') => depth += 1,
                _ => continue,
            }
            self.at += 1;
            if depth == 0 {
                return Lexeme::Comment;
            }
        }
        self.unclosed()
    }
}

/// Where code starts: after a byte-order mark and a `#!` line.
pub fn start_of_code(source: &[u8]) -> usize {
    let start = if source.starts_with(BOM) {
        BOM.len()
    } else {
        0
    };
    if !source[start..].starts_with(b"#!") {
        return start;
    }

    let rest = Span::new(start + "#!".len(), source.len());
    match Lexer::new(source, rest).next_code() {
        Some(next) if next.is(b'[') => start,
        _ => memchr(b'\n', source).unwrap_or(source.len()),
    }
}

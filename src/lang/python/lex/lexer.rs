//! Cuts Python text into tokens. It accepts anything, and leaves it to others to find fault.

use super::encoding::is_within_character;
use super::format_string;
use super::keywords::is_keyword;
use super::quoting::Quoting;
use crate::term::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lexeme {
    /// A name or a keyword.
    Word,
    Number,
    /// With its prefix. An f-string is one token, with the code in it: see `fields_of`.
    String,
    Comment,
    /// Of any line, within brackets too.
    LineEnd,
    /// A backslash and the line end after it.
    Continuation,
    /// One byte. An operator such as `**=` is several.
    Punctuation(u8),
    /// A string that does not end.
    Unclosed,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub lexeme: Lexeme,
    pub start: usize,
    pub end: usize,
}

impl Token {
    pub fn span(self) -> Span {
        Span::new(self.start, self.end)
    }

    pub fn text(self, source: &[u8]) -> &[u8] {
        &source[self.start..self.end]
    }

    pub fn is(self, mark: u8) -> bool {
        self.lexeme == Lexeme::Punctuation(mark)
    }

    pub fn opens(self) -> bool {
        matches!(self.lexeme, Lexeme::Punctuation(b'(' | b'[' | b'{'))
    }

    pub fn closes(self) -> bool {
        matches!(self.lexeme, Lexeme::Punctuation(b')' | b']' | b'}'))
    }

    pub fn is_code(self) -> bool {
        !matches!(
            self.lexeme,
            Lexeme::Comment | Lexeme::LineEnd | Lexeme::Continuation
        )
    }

    pub fn is_name(self, source: &[u8]) -> bool {
        self.lexeme == Lexeme::Word && !is_keyword(self.text(source))
    }

    /// Whether an operator can follow it.
    pub fn ends_operand(self, source: &[u8]) -> bool {
        self.closes()
            || self.is_name(source)
            || matches!(self.lexeme, Lexeme::Number | Lexeme::String)
            || matches!(self.text(source), b"True" | b"False" | b"None")
    }
}

pub fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

/// The bytes that can start a token which decides where a logical line ends.
const SHAPES_LINES: [bool; 256] = {
    let mut table = [false; 256];
    let bytes = b"\n\r\\#'\"()[]{};";
    let mut index = 0;
    while index < bytes.len() {
        table[bytes[index] as usize] = true;
        index += 1;
    }
    table
};

#[derive(Clone)]
pub struct Lexer<'s> {
    /// Up to the end of what is to be read.
    source: &'s [u8],
    pub at: usize,
    /// How many f-strings are open round this text.
    nesting: usize,
}

impl<'s> Lexer<'s> {
    /// `span` starts between two tokens.
    pub fn new(source: &'s [u8], span: Span) -> Self {
        Self::in_field(&source[..span.end()], span.start(), 0)
    }

    pub(super) fn in_field(source: &'s [u8], at: usize, nesting: usize) -> Self {
        Self {
            source,
            at,
            nesting,
        }
    }

    /// The next token that is no comment, line end or continuation.
    pub fn next_code(&mut self) -> Option<Token> {
        self.find(|token| token.is_code())
    }

    pub fn code(self) -> impl Iterator<Item = Token> {
        self.filter(|token| token.is_code())
    }

    /// Passes to the end of the brackets that the last token opened. `false` if they do not close.
    pub fn skip_group(&mut self) -> bool {
        let opening = self.source[self.at - 1];
        let mut depth = 1_usize;
        loop {
            self.skip_plain_code();
            let Some(token) = self.next() else {
                return false;
            };
            depth = depth + usize::from(token.opens()) - usize::from(token.closes());
            if depth == 0 {
                return matches!(&[opening, self.source[token.start]], b"()" | b"[]" | b"{}");
            }
        }
    }

    /// Passes quickly over names, numbers and operators, to the next bracket, string, comment,
    /// semicolon, backslash or line end.
    pub(super) fn skip_plain_code(&mut self) {
        let rest = &self.source[self.at..];
        let length = rest.iter().position(|&byte| SHAPES_LINES[byte as usize]);
        let (plain, after) = rest.split_at(length.unwrap_or(rest.len()));

        self.at += plain.len();
        if matches!(after, [b'\'' | b'"', ..]) {
            let prefix = plain.iter().rev().take_while(|&&byte| is_word_byte(byte));
            self.at -= prefix.count();
        }
    }

    fn skip_while(&mut self, holds: impl Fn(u8) -> bool) {
        let rest = self.source[self.at..].iter();
        self.at += rest.take_while(|&&byte| holds(byte)).count();
    }

    fn lexeme(&mut self) -> Option<Lexeme> {
        let (lexeme, length) = match self.source[self.at..] {
            [] => return None,
            [b'\n', ..] => (Lexeme::LineEnd, 1),
            [b'\r', b'\n', ..] => (Lexeme::LineEnd, 2),
            [b'\\', b'\n', ..] => (Lexeme::Continuation, 2),
            [b'\\', b'\r', b'\n', ..] => (Lexeme::Continuation, 3),
            [b'#', ref rest @ ..] => {
                let length = memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
                (Lexeme::Comment, 1 + length)
            }
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => return Some(self.number()),
            [byte, ..] if is_word_byte(byte) || byte == b'"' || byte == b'\'' => {
                return Some(self.word_or_string());
            }
            [byte, ..] => (Lexeme::Punctuation(byte), 1),
        };
        self.at += length;
        Some(lexeme)
    }

    /// A keyword may follow with no space, as in `1if x else 2`.
    fn number(&mut self) -> Lexeme {
        let is_digit = |byte: u8| byte.is_ascii_digit() || byte == b'_';
        match self.source[self.at..] {
            [b'0', b'x' | b'X', ..] | [b'0', b'o' | b'O' | b'b' | b'B', b'0'..=b'9' | b'_', ..] => {
                let is_hexadecimal = self.source[self.at + 1].eq_ignore_ascii_case(&b'x');
                self.at += 2;
                self.skip_while(|it| is_digit(it) || (is_hexadecimal && it.is_ascii_hexdigit()));
                return Lexeme::Number;
            }
            _ => self.skip_while(is_digit),
        }

        if self.source.get(self.at) == Some(&b'.') {
            self.at += 1;
            self.skip_while(is_digit);
        }
        if let [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] =
            self.source[self.at..]
        {
            self.at += 2;
            self.skip_while(is_digit);
        }
        if matches!(self.source.get(self.at), Some(b'j' | b'J')) {
            self.at += 1;
        }
        Lexeme::Number
    }

    fn word_or_string(&mut self) -> Lexeme {
        let Some(quoting) = Quoting::of(&self.source[self.at..]) else {
            self.skip_while(is_word_byte);
            return Lexeme::Word;
        };

        let content = self.at + quoting.opening_length();
        let end = if quoting.is_format {
            format_string::end(self.source, content, quoting, self.nesting)
        } else {
            self.end_of_string(content, quoting)
        };
        match end {
            Some(end) => {
                self.at = end;
                Lexeme::String
            }
            None => {
                self.at = self.end_of_unclosed(content, quoting);
                Lexeme::Unclosed
            }
        }
    }

    fn end_of_string(&self, mut at: usize, quoting: Quoting) -> Option<usize> {
        loop {
            let rest = self.source.get(at..)?;
            at += if quoting.is_triple {
                memchr::memchr2(quoting.mark, b'\\', rest)?
            } else {
                memchr::memchr3(quoting.mark, b'\\', b'\n', rest)?
            };

            at += match self.source[at..] {
                [b'\n', ..] => return None,
                [b'\\', ..] if is_within_character(self.source, at) => 1,
                [b'\\', b'\r', b'\n', ..] => 3,
                [b'\\', ..] => 2,
                ref rest if rest.starts_with(quoting.quotes()) => {
                    return Some(at + quoting.quotes().len());
                }
                _ => 1,
            };
        }
    }

    fn end_of_unclosed(&self, content: usize, quoting: Quoting) -> usize {
        match memchr::memchr2(b'\n', b'\r', &self.source[content..]) {
            Some(length) if !quoting.is_triple => content + length,
            _ => self.source.len(),
        }
    }
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        self.skip_while(|byte| matches!(byte, b' ' | b'\t' | b'\x0c'));
        let start = self.at;
        let lexeme = self.lexeme()?;
        Some(Token {
            lexeme,
            start,
            end: self.at,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tokens(text: &str) -> Vec<&str> {
        let lexer = Lexer::new(text.as_bytes(), Span::new(0, text.len()));
        lexer.map(|token| &text[token.span().range()]).collect()
    }

    #[test]
    fn a_number_ends_where_a_keyword_starts() {
        assert_eq!(
            tokens("1if 0or.5e-3else 1_0j"),
            ["1", "if", "0", "or", ".5e-3", "else", "1_0j"]
        );
        assert_eq!(
            tokens("0xfe.real 1..real"),
            ["0xfe", ".", "real", "1.", ".", "real"]
        );
    }

    #[test]
    fn a_string_has_its_prefix_and_its_fields() {
        for string in [
            r#"Rb'\''"#,
            r#""""a "b" ""c\"""""#,
            r##"f"{d["}"]!r:#>{w}} {{""##,
            r#"f'\N{DASH}{x # '
            }'"#,
            r#"rf"\{x}\N{y}""#,
        ] {
            assert_eq!(
                tokens(&format!("in{} {string}+", "'a'")),
                ["in", "'a'", string, "+"]
            );
        }
    }

    #[test]
    fn an_unclosed_string_ends_with_its_line() {
        assert_eq!(tokens("'a\nb f'{c\n"), ["'a", "\n", "b", "f'{c", "\n"]);
    }
}

//! The lexer, outside the tags and text of JSX.

use memchr::{memchr, memmem};

use super::token::{Class, Token};
use super::words::{comes_before_operand, is_word_byte};
use crate::lang::typescript::language::Dialect;
use crate::term::Span;
use crate::text::BOM;

const NO_BREAK_SPACE: &[u8] = "\u{a0}".as_bytes();

/// What has been opened and not closed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Open {
    Bracket,
    /// The parentheses after `if` or the like, which a statement follows.
    Head,
    Substitution,
    JsxBrace,
    /// Its name is still to come, or a segment of it.
    TagBeforeName,
    Tag,
    ClosingTag,
    Children,
    /// The type arguments of an element.
    Angle,
}

/// What the last token leads one to expect.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Expects {
    Operand,
    Operator,
    /// After a `}`, only a line break tells that a statement starts.
    Either,
    Property,
    Head,
}

#[derive(Clone)]
pub struct Lexer<'s> {
    /// Ends where lexing ends.
    pub(super) source: &'s [u8],
    pub(super) at: usize,
    pub(super) open: Vec<Open>,
    pub(super) expects: Expects,
    has_jsx: bool,
    starts_line: bool,
}

impl<'s> Iterator for Lexer<'s> {
    type Item = Token<'s>;

    #[inline]
    fn next(&mut self) -> Option<Token<'s>> {
        self.skip_space();
        let rest = self.source.get(self.at..).filter(|it| !it.is_empty())?;
        let follows_operand = matches!(self.expects, Expects::Operator | Expects::Either);
        let (class, length) = match self.open.last() {
            Some(Open::Children) => self.among_children(rest),
            Some(Open::TagBeforeName | Open::Tag | Open::ClosingTag) => self.in_tag(rest),
            _ => self.in_code(rest),
        };

        let token = Token {
            class,
            span: Span::new(self.at, self.at + length),
            text: &rest[..length],
            starts_line: self.starts_line,
            follows_operand,
        };
        self.at += length;
        self.starts_line =
            class == Class::Comment && (self.starts_line || token.text.contains(&b'\n'));
        Some(token)
    }
}

impl<'s> Lexer<'s> {
    pub fn new(source: &'s [u8], span: Span, dialect: Dialect) -> Self {
        Self {
            source: &source[..span.end()],
            at: span.start(),
            open: Vec::new(),
            expects: Expects::Operand,
            has_jsx: dialect != Dialect::TypeScript,
            starts_line: false,
        }
    }

    /// How many brackets, templates and elements are open.
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    pub fn next_code(&mut self) -> Option<Token<'s>> {
        self.find(Token::is_code)
    }

    /// Passes all that the last token has opened, and gives what closes it.
    pub fn close_group(&mut self) -> Option<Token<'s>> {
        let depth = self.depth();
        loop {
            let token = self.next()?;
            if self.depth() < depth {
                return Some(token);
            }
        }
    }

    #[inline]
    fn skip_space(&mut self) {
        while let Some(&byte) = self.source.get(self.at) {
            let is_code = || self.open.last() != Some(&Open::Children);
            let rest = || &self.source[self.at..];
            self.at += match byte {
                b' ' | b'\t' | b'\r' | 0x0b | 0x0c => 1,
                b'\n' => {
                    self.starts_line = true;
                    1
                }
                0xef if is_code() && rest().starts_with(BOM) => BOM.len(),
                0xc2 if is_code() && rest().starts_with(NO_BREAK_SPACE) => NO_BREAK_SPACE.len(),
                _ => return,
            };
        }
    }

    fn expects_operand(&self) -> bool {
        self.expects == Expects::Operand || (self.expects == Expects::Either && self.starts_line)
    }

    /// What starts `rest`, and its length.
    #[inline]
    fn in_code(&mut self, rest: &[u8]) -> (Class, usize) {
        let (class, length) = match rest {
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (Class::Number, number_length(rest)),
            [b'#', b'!', ..] if self.at <= BOM.len() => return (Class::Comment, line_length(rest)),
            [first, ..] if is_word_byte(*first) || *first == b'#' => return self.word(rest),
            [b'/', b'/' | b'*', ..] => return comment(rest),
            [b'/', ..] if self.expects_operand() => match regex_length(rest) {
                Some(length) => (Class::Regex, length),
                None => return self.mark(rest),
            },
            [b'"' | b'\'', ..] => string(rest),
            [b'`', ..] => return self.template(rest),
            [b'}', ..] if self.open.last() == Some(&Open::Substitution) => {
                return self.template(rest);
            }
            [b'<', ..] if self.has_jsx && self.expects_operand() && self.starts_element(rest) => {
                self.open.push(Open::TagBeforeName);
                return (Class::TagMark, 1);
            }
            _ => return self.mark(rest),
        };
        self.expects = Expects::Operator;
        (class, length)
    }

    #[inline]
    fn word(&mut self, rest: &[u8]) -> (Class, usize) {
        let length = 1 + rest[1..].iter().take_while(|&&it| is_word_byte(it)).count();
        let (class, expects) = match (self.expects, &rest[..length]) {
            (Expects::Property, _) => (Class::Property, Expects::Operator),
            (_, b"if" | b"for" | b"while" | b"with") | (Expects::Head, b"await") => {
                (Class::Word, Expects::Head)
            }
            (Expects::Operator | Expects::Either, b"of") if !self.starts_line => {
                (Class::Word, Expects::Operand)
            }
            (_, word) if comes_before_operand(word) => (Class::Word, Expects::Operand),
            _ => (Class::Word, Expects::Operator),
        };
        self.expects = expects;
        (class, length)
    }

    fn mark(&mut self, rest: &[u8]) -> (Class, usize) {
        // What follows an operand on its line is a postfix.
        let after_affix = match self.expects {
            Expects::Operator | Expects::Either if !self.starts_line => Expects::Operator,
            _ => Expects::Operand,
        };
        let is_in_angle = self.open.last() == Some(&Open::Angle);
        let (length, expects) = match rest {
            [b'.', b'.', b'.', ..] => (3, Expects::Operand),
            [b'?', b'.', b'0'..=b'9', ..] => (1, Expects::Operand),
            [b'?', b'.', ..] => (2, Expects::Property),
            [b'.', ..] => (1, Expects::Property),
            [b'+', b'+', ..] | [b'-', b'-', ..] => (2, after_affix),
            [b'=', b'>', ..] | [b'!' | b'<', b'=', ..] | [b'<', b'<', ..] => (2, Expects::Operand),
            [b'!', ..] => (1, after_affix),
            [b'<', ..] if is_in_angle => self.opening(Open::Angle),
            [b'(', ..] if self.expects == Expects::Head => self.opening(Open::Head),
            [b'(' | b'[' | b'{', ..] => self.opening(Open::Bracket),
            [b')' | b']' | b'}', ..] => return self.closing(rest[0]),
            [b'>', ..] if is_in_angle => return self.closing(b'>'),
            _ => (1, Expects::Operand),
        };
        self.expects = expects;
        (Class::Mark, length)
    }

    fn opening(&mut self, open: Open) -> (usize, Expects) {
        self.open.push(open);
        (1, Expects::Operand)
    }

    fn closing(&mut self, mark: u8) -> (Class, usize) {
        let closed = self.open.pop();
        self.expects = match (closed, mark) {
            (Some(Open::Head), _) => Expects::Operand,
            (_, b'}') => Expects::Either,
            _ => Expects::Operator,
        };
        match closed {
            Some(Open::JsxBrace) => (Class::JsxBrace, 1),
            _ => (Class::Mark, 1),
        }
    }

    /// `rest` starts with a backtick, or with the brace that ends a substitution.
    fn template(&mut self, rest: &[u8]) -> (Class, usize) {
        let is_first = rest[0] == b'`';
        if !is_first {
            self.open.pop();
        }

        let mut at = 1;
        loop {
            at += match rest.get(at..).unwrap_or_default() {
                [] => return (Class::Unclosed, rest.len()),
                [b'\\', ..] => 2,
                [b'`', ..] => {
                    self.expects = Expects::Operator;
                    return (
                        if is_first {
                            Class::Template
                        } else {
                            Class::TemplateTail
                        },
                        at + 1,
                    );
                }
                [b'$', b'{', ..] => {
                    self.open.push(Open::Substitution);
                    self.expects = Expects::Operand;
                    return (
                        if is_first {
                            Class::TemplateHead
                        } else {
                            Class::TemplateMiddle
                        },
                        at + 2,
                    );
                }
                _ => 1,
            };
        }
    }
}

/// Without its line break.
fn line_length(text: &[u8]) -> usize {
    let line = &text[..memchr(b'\n', text).unwrap_or(text.len())];
    line.strip_suffix(b"\r").unwrap_or(line).len()
}

pub(super) fn comment(text: &[u8]) -> (Class, usize) {
    if text.starts_with(b"//") {
        return (Class::Comment, line_length(text));
    }
    match memmem::find(&text[2..], b"*/") {
        Some(inside) => (Class::Comment, inside + "/**/".len()),
        None => (Class::Unclosed, text.len()),
    }
}

fn string(text: &[u8]) -> (Class, usize) {
    let mut at = 1;
    loop {
        at += match text.get(at..).unwrap_or_default() {
            [] => return (Class::Unclosed, text.len()),
            [b'\n', ..] => return (Class::Unclosed, at),
            [b'\\', b'\r', b'\n', ..] => 3,
            [b'\\', ..] => 2,
            [byte, ..] if *byte == text[0] => return (Class::String, at + 1),
            _ => 1,
        };
    }
}

fn regex_length(text: &[u8]) -> Option<usize> {
    // So that a long line of slashes that end nothing cannot make this quadratic.
    const LONGEST: usize = 1 << 16;
    let (mut at, mut is_in_class) = (1, false);
    while at < LONGEST {
        match *text.get(at)? {
            b'\n' => return None,
            b'\\' => at += 1,
            b'[' => is_in_class = true,
            b']' => is_in_class = false,
            b'/' if !is_in_class => {
                let flags = text[at + 1..]
                    .iter()
                    .take_while(|it| it.is_ascii_alphabetic());
                return Some(at + 1 + flags.count());
            }
            _ => {}
        }
        at += 1;
    }
    None
}

fn number_length(text: &[u8]) -> usize {
    let is_decimal = !matches!(text, [b'0', b'x' | b'X' | b'o' | b'O' | b'b' | b'B', ..]);
    let mut takes_point = is_decimal;
    let mut length = 0;
    while let Some(&byte) = text.get(length) {
        match byte {
            b'.' if takes_point => takes_point = false,
            b'+' | b'-' if is_decimal && matches!(text[length - 1], b'e' | b'E') => {}
            b'0'..=b'9' | b'_' => {}
            _ if byte.is_ascii_alphabetic() => takes_point = false,
            _ => break,
        }
        length += 1;
    }
    length
}

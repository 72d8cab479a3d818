//! Cuts a strategy file into tokens.

use super::SyntaxError;
use super::ast::{Ident, Quote, Variable};
use crate::term::Span;

macro_rules! symbols {
    ($($name:ident $text:literal)*) => {
        /// Keywords and punctuation. Where one starts with another, the longer comes first.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Symbol { $($name),* }

        impl Symbol {
            const ALL: &[Self] = &[$(Self::$name),*];

            pub fn text(self) -> &'static str {
                match self { $(Self::$name => $text),* }
            }
        }
    };
}

symbols! {
    Let "let" In "in" Def "def" Rule "rule" Match "match" Where "where" St "st" Succ "succ"
    Import "import" Example "example" Lang "lang"
    Arrow "->" FatArrow "=>" Choice "||" LeftChoice "<+" Alternative "<>" RunOn "<-" ApplyTo "<="
    Semicolon ";" Comma "," Colon ":" Equals "=" Plus "+" Minus "-" Star "*" Slash "/"
    OpenParen "(" CloseParen ")" OpenBracket "[" CloseBracket "]"
}

/// Characters that come with text copied from a typeset page, and what to type for each.
const TYPESET: &[(char, &str)] = &[
    ('→', "->"),
    ('⟶', "->"),
    ('⇒', "=>"),
    ('⇐', "<="),
    ('←', "<-"),
    ('⋄', "<>"),
    ('◇', "<>"),
    ('∥', "||"),
    ('×', "*"),
    ('∗', "*"),
    ('−', "-"),
    ('–', "-"),
    ('…', "..."),
    ('“', "\""),
    ('”', "\""),
    ('‘', "`"),
    ('’', "`"),
    ('|', "||"),
];

#[derive(Clone, Debug)]
pub enum TokenKind {
    Symbol(Symbol),
    Lower(String),
    Upper(String),
    Number(String),
    /// `$x`, `$xs...`, or `xs...`.
    Capture(Variable),
    DoubleQuoted(Vec<u8>),
    SingleQuoted(Vec<u8>),
    Quote(Quote),
    /// The error is already reported.
    Invalid,
    End,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

struct Lexer<'t, 'e> {
    text: &'t str,
    at: usize,
    errors: &'e mut Vec<SyntaxError>,
}

/// The last token is always `End`.
pub fn tokens(text: &str, errors: &mut Vec<SyntaxError>) -> Vec<Token> {
    let mut lexer = Lexer {
        text,
        at: 0,
        errors,
    };
    let mut tokens: Vec<Token> = Vec::new();
    loop {
        lexer.skip_trivia();
        let start = lexer.at;
        let Some(first) = lexer.rest().chars().next() else {
            break;
        };
        let kind = lexer.token(first);
        tokens.push(Token {
            kind,
            span: Span::new(start, lexer.at),
        });
    }
    let end = tokens.last().map_or(0, |token| token.span.end());
    tokens.push(Token {
        kind: TokenKind::End,
        span: Span::new(end, end),
    });
    tokens
}

impl<'t> Lexer<'t, '_> {
    fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.rest().starts_with(text);
        self.at += if found { text.len() } else { 0 };
        found
    }

    fn eat_while(&mut self, keep: impl Fn(char) -> bool) -> &'t str {
        let rest = self.rest();
        let length = rest.find(|c| !keep(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    fn word(&mut self) -> &'t str {
        self.eat_while(|c| c.is_alphanumeric() || c == '_')
    }

    fn unclosed(&mut self, opening: Span, what: &str) -> TokenKind {
        self.errors.push(SyntaxError::new(
            opening,
            format!("this {what} is never closed"),
        ));
        self.at = self.text.len();
        TokenKind::Invalid
    }

    fn skip_trivia(&mut self) {
        loop {
            self.eat_while(|c| c.is_whitespace() || c == '\u{feff}');
            let start = self.at;
            if self.eat("//") || self.eat("--") {
                self.eat_while(|c| c != '\n');
            } else if self.eat("/*") {
                match self.rest().find("*/") {
                    Some(length) => self.at += length + 2,
                    None => drop(self.unclosed(Span::new(start, self.at), "comment")),
                }
            } else {
                return;
            }
        }
    }

    fn token(&mut self, first: char) -> TokenKind {
        let start = self.at;
        match first {
            '`' => self.quote(None),
            '"' | '\'' => self.string(first),
            '$' => {
                self.at += 1;
                let name = self.word();
                self.capture(name, start)
            }
            '.' if self.rest().starts_with("...") => self.capture("", start),
            '0'..='9' => TokenKind::Number(self.word().to_owned()),
            _ if first.is_uppercase() && first.is_alphanumeric() => {
                TokenKind::Upper(self.word().to_owned())
            }
            _ if first.is_alphabetic() || first == '_' => self.lower_case_word(),
            _ => self.punctuation(first),
        }
    }

    fn lower_case_word(&mut self) -> TokenKind {
        let start = self.at;
        let word = self.word();
        if let Some(&keyword) = Symbol::ALL.iter().find(|symbol| symbol.text() == word) {
            TokenKind::Symbol(keyword)
        } else if self.rest().starts_with('`') {
            self.quote(Some(Ident {
                text: word.to_owned(),
                span: Span::new(start, self.at),
            }))
        } else if self.rest().starts_with("...") {
            self.capture(word, start)
        } else {
            TokenKind::Lower(word.to_owned())
        }
    }

    fn capture(&mut self, name: &str, start: usize) -> TokenKind {
        let list = self.eat("...");
        let span = Span::new(start, self.at);
        if name.is_empty() && !list {
            self.errors
                .push(SyntaxError::new(span, "expected a name after `$`"));
            return TokenKind::Invalid;
        }
        TokenKind::Capture(Variable {
            name: if name == "_" {
                String::new()
            } else {
                name.to_owned()
            },
            list,
            span,
        })
    }

    fn punctuation(&mut self, first: char) -> TokenKind {
        if let Some(&symbol) = Symbol::ALL.iter().find(|symbol| self.eat(symbol.text())) {
            return TokenKind::Symbol(symbol);
        }
        let span = Span::new(self.at, self.at + first.len_utf8());
        self.at = span.end();
        let error = SyntaxError::new(
            span,
            format!("unexpected character `{}`", first.escape_debug()),
        );
        let Some(&(_, plain)) = TYPESET.iter().find(|entry| entry.0 == first) else {
            self.errors
                .push(error.help("source code goes between backticks, as in `$v.len() == 0`"));
            return TokenKind::Invalid;
        };
        self.errors
            .push(error.help(format!("write a plain `{plain}`")));
        Symbol::ALL
            .iter()
            .find(|symbol| symbol.text() == plain)
            .map_or(TokenKind::Invalid, |&s| TokenKind::Symbol(s))
    }

    fn quote(&mut self, prefix: Option<Ident>) -> TokenKind {
        let fence = if self.rest().starts_with("```") {
            "```"
        } else {
            "`"
        };
        let opening = Span::new(self.at, self.at + fence.len());
        self.at = opening.end();
        let Some(length) = self.rest().find(fence) else {
            return self.unclosed(opening, "quote");
        };
        let code = Ident {
            text: self.rest()[..length].to_owned(),
            span: Span::new(self.at, self.at + length),
        };
        self.at += length + fence.len();
        TokenKind::Quote(Quote { prefix, code })
    }

    /// Between double quotes only `\"` is an escape, so that a regular expression reads as usual.
    fn string(&mut self, delimiter: char) -> TokenKind {
        let opening = Span::new(self.at, self.at + 1);
        self.at += 1;
        let mut bytes = Vec::new();
        loop {
            bytes.extend(self.eat_while(|c| c != delimiter && c != '\\').bytes());
            match self.rest().as_bytes() {
                [] | [b'\\'] => return self.unclosed(opening, "string"),
                [b'\\', escaped @ ..] => {
                    let (meaning, length) = unescape(escaped, delimiter);
                    bytes.extend(meaning);
                    self.at += 1 + length;
                }
                _ => break,
            }
        }
        self.at += 1;
        if delimiter == '"' {
            TokenKind::DoubleQuoted(bytes)
        } else {
            TokenKind::SingleQuoted(bytes)
        }
    }
}

/// What a backslash before `rest` means, and how many bytes of `rest` belong to it.
fn unescape(rest: &[u8], delimiter: char) -> (Vec<u8>, usize) {
    let hex = || u8::from_str_radix(str::from_utf8(rest.get(1..3)?).ok()?, 16).ok();
    match (delimiter, rest[0]) {
        ('"', b'\\') => (b"\\\\".to_vec(), 1),
        ('"', b'"') | ('\'', b'\\' | b'\'') => (vec![rest[0]], 1),
        ('\'', b'n') => (vec![b'\n'], 1),
        ('\'', b'x') => hex().map_or((vec![b'\\'], 0), |byte| (vec![byte], 3)),
        _ => (vec![b'\\'], 0),
    }
}

/// A token's text as it is written between single quotes.
pub fn escape(text: &[u8]) -> String {
    let mut escaped = String::new();
    for chunk in text.utf8_chunks() {
        for c in chunk.valid().chars() {
            match c {
                '\\' | '\'' => escaped.extend(['\\', c]),
                '\n' => escaped.push_str("\\n"),
                _ if c.is_ascii_control() => escaped.push_str(&format!("\\x{:02x}", c as u8)),
                _ => escaped.push(c),
            }
        }
        escaped.extend(chunk.invalid().iter().map(|byte| format!("\\x{byte:02x}")));
    }
    escaped
}

//! Cuts a strategy file into tokens.

use memchr::memchr_iter;

use super::ast::{Arity, Ident, Quote, Variable};
use super::error::SyntaxError;
use super::escape::unescape;
use super::token::{ElvToken, ElvTokenKind, Symbol};
use crate::term::Span;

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

/// The last token is always `End`.
pub fn tokens(text: &str, errors: &mut Vec<SyntaxError>) -> Vec<ElvToken> {
    let mut lexer = ElvLexer {
        text,
        at: 0,
        errors,
    };
    const USUAL_BYTES_PER_TOKEN: usize = 6;
    let mut tokens = Vec::with_capacity(text.len() / USUAL_BYTES_PER_TOKEN);
    while let Some(token) = lexer.next_token() {
        tokens.push(token);
    }

    let end = tokens.last().map_or(0, |token| token.span.end());
    tokens.push(ElvToken {
        kind: ElvTokenKind::End,
        span: Span::at(end),
    });
    tokens
}

struct ElvLexer<'t, 'e> {
    text: &'t str,
    at: usize,
    errors: &'e mut Vec<SyntaxError>,
}

impl<'t> ElvLexer<'t, '_> {
    fn next_token(&mut self) -> Option<ElvToken> {
        self.skip_trivia();
        let start = self.at;
        let first = self.rest().chars().next()?;

        let kind = match first {
            '`' => self.quote(None),
            '"' | '\'' => self.string(first),
            '$' => {
                self.at += 1;
                let name = self.word();
                self.capture(name, start)
            }
            '.' if self.rest().starts_with("...") => self.capture("", start),
            '0'..='9' => ElvTokenKind::Number(self.word().to_owned()),
            _ if first.is_uppercase() && first.is_alphanumeric() => {
                ElvTokenKind::Upper(self.word().to_owned())
            }
            _ if first.is_alphabetic() || first == '_' => self.lower_case_word(),
            _ => self.punctuation(first),
        };

        let span = self.since(start);
        Some(ElvToken { kind, span })
    }

    fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    fn since(&self, start: usize) -> Span {
        Span::new(start, self.at)
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.rest().starts_with(text);
        if found {
            self.at += text.len();
        }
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

    /// Nothing after `opening` can be read, so this skips to the end.
    fn report_unclosed(&mut self, opening: Span, what: &str) {
        let message = format!("this {what} is never closed");
        self.errors.push(SyntaxError::new(opening, message));
        self.at = self.text.len();
    }

    fn skip_trivia(&mut self) {
        loop {
            self.eat_while(|c| c.is_whitespace() || c == '\u{feff}');
            let start = self.at;
            if self.eat("//") || self.eat("--") {
                self.at += self.rest().find('\n').unwrap_or(self.rest().len());
            } else if self.eat("/*") {
                match self.rest().find("*/") {
                    Some(length) => self.at += length + "*/".len(),
                    None => self.report_unclosed(self.since(start), "comment"),
                }
            } else {
                return;
            }
        }
    }

    fn lower_case_word(&mut self) -> ElvTokenKind {
        let start = self.at;
        let word = self.word();
        if let Ok(keyword) = word.parse() {
            return ElvTokenKind::Symbol(keyword);
        }

        if self.rest().starts_with('`') {
            let prefix = Ident {
                text: word.to_owned(),
                span: self.since(start),
            };
            return self.quote(Some(prefix));
        }
        if self.rest().starts_with("...") {
            return self.capture(word, start);
        }
        ElvTokenKind::Lower(word.to_owned())
    }

    /// The rest of a capture, after its name.
    fn capture(&mut self, name: &str, start: usize) -> ElvTokenKind {
        let arity = if self.eat("...") {
            Arity::List
        } else {
            Arity::One
        };
        let span = self.since(start);

        if name.is_empty() && arity == Arity::One {
            let error = SyntaxError::new(span, "expected a name after `$`");
            self.errors.push(error);
            return ElvTokenKind::Invalid;
        }
        ElvTokenKind::Capture(Variable::new(name, arity, span))
    }

    fn punctuation(&mut self, first: char) -> ElvTokenKind {
        for length in (1..=Symbol::LONGEST_PUNCTUATION).rev() {
            if let Some(Ok(symbol)) = self.rest().get(..length).map(str::parse) {
                self.at += length;
                return ElvTokenKind::Symbol(symbol);
            }
        }

        let start = self.at;
        self.at += first.len_utf8();
        let message = format!("unexpected character `{}`", first.escape_debug());
        let error = SyntaxError::new(self.since(start), message);

        let Some(&(_, plain)) = TYPESET.iter().find(|&&(typeset, _)| typeset == first) else {
            let help = "source code goes between backticks, as in `$v.len() == 0`";
            self.errors.push(error.help(help));
            return ElvTokenKind::Invalid;
        };
        let help = format!("write a plain `{plain}`");
        self.errors.push(error.help(help));

        // Going on with what was meant spares the errors that would follow.
        match plain.parse() {
            Ok(symbol) => ElvTokenKind::Symbol(symbol),
            Err(_) => ElvTokenKind::Invalid,
        }
    }

    fn quote(&mut self, prefix: Option<Ident>) -> ElvTokenKind {
        let fence = if self.rest().starts_with("```") {
            "```"
        } else {
            "`"
        };
        let opening = Span::new(self.at, self.at + fence.len());
        self.at = opening.end();

        let rest = self.rest();
        let mut backticks = memchr_iter(b'`', rest.as_bytes());
        let Some(length) = backticks.find(|&at| rest[at..].starts_with(fence)) else {
            self.report_unclosed(opening, "quote");
            return ElvTokenKind::Invalid;
        };
        let text = &rest[..length];
        let code = Ident {
            text: text.to_owned(),
            span: Span::new(self.at, self.at + text.len()),
        };
        self.at += text.len() + fence.len();
        ElvTokenKind::Quote(Quote { prefix, code })
    }

    fn string(&mut self, delimiter: char) -> ElvTokenKind {
        let opening = Span::new(self.at, self.at + 1);
        self.at = opening.end();

        let mut bytes = Vec::new();
        loop {
            bytes.extend(self.eat_while(|c| c != delimiter && c != '\\').bytes());
            match self.rest().as_bytes() {
                [] => {
                    self.report_unclosed(opening, "string");
                    return ElvTokenKind::Invalid;
                }
                escape @ [b'\\', ..] => {
                    let unescaped = unescape(escape, delimiter);
                    bytes.extend(unescaped.bytes);
                    self.at += unescaped.length;
                }
                _ => break,
            }
        }

        self.at += 1;
        match delimiter {
            '"' => ElvTokenKind::DoubleQuoted(bytes),
            _ => ElvTokenKind::SingleQuoted(bytes),
        }
    }
}

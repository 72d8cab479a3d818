//! The text that tree-sitter is given: the code on one line, with all its semicolons.
//!
//! The grammar takes a line break for a semicolon only where that suits it, which is not Go's rule.
//! Names and literals are all spelled alike, so that code of one shape has one text.

use super::lookahead::{takes_type, type_parameters_of_method};
use super::tokens::{is_keyword, tokens};
use crate::lang::backend::{Excerpt, Lexeme, Masked, Token};
use crate::term::Span;

const NAME: &str = "id";

/// What is known of the code between two delimiters.
#[derive(Clone, Copy, Default)]
struct Level {
    /// It is the list of a `const` or `var`, whose last entry the grammar wants a semicolon after.
    is_spec_list: bool,
    /// Between a `for` and its body, where a semicolon may have nothing before it.
    in_for_head: bool,
    /// Between a `case` or `default` and its colon.
    in_case_head: bool,
}

/// What the last token was, as far as a semicolon cares.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    BeforeStatement,
    AfterLabel,
    InStatement,
}

struct Masker<'s> {
    source: &'s [u8],
    masked: Masked,
    level: Level,
    outer: Vec<Level>,
    position: Position,
    previous: Span,
}

/// Also gives the type parameters of each method, which are left out since the grammar
/// rejects them.
pub fn mask(source: &[u8], excerpt: Excerpt) -> (Masked, Vec<Span>) {
    let mut masker = Masker {
        source,
        masked: Masked::opening(excerpt),
        level: Level::default(),
        outer: Vec::new(),
        position: Position::BeforeStatement,
        previous: Span::at(excerpt.span.start()),
    };

    let mut omitted = Vec::new();
    let mut rest = tokens(source, excerpt.span);
    while let Some(token) = rest.next() {
        if omitted
            .last()
            .is_some_and(|it: &Span| it.contains(token.span))
        {
            continue;
        }
        let text = token.text(source);
        if text == b"func" && masker.starts_item() {
            omitted.extend(type_parameters_of_method(rest.clone()));
        }

        masker.space_before(token);
        let is_builtin = matches!(text, b"make" | b"new") && masker.previous_text() != b".";
        if is_builtin && takes_type(source, rest.clone()) {
            masker.masked.copy(source, token.span);
        } else {
            masker.add(token);
        }
        masker.pass(token);
    }

    let mut masked = masker.masked;
    masked.close(source, excerpt);
    if masked.text.last().is_some_and(|&last| last != b';') {
        masked.spell(b";", excerpt.span.end().saturating_sub(1));
    }
    (masked, omitted)
}

impl<'s> Masker<'s> {
    fn previous_text(&self) -> &'s [u8] {
        &self.source[self.previous.range()]
    }

    fn starts_item(&self) -> bool {
        self.outer.is_empty() && self.position == Position::BeforeStatement
    }

    /// Only where two tokens might otherwise become one.
    fn space_before(&mut self, token: Token) {
        let is_apart = |byte: &u8| b"()[]{},;".contains(byte);
        if token.span.start() > self.previous.end()
            && !self.masked.text.last().is_none_or(is_apart)
            && !matches!(token.lexeme, Lexeme::Punctuation(byte) if is_apart(&byte))
        {
            self.masked.spell(b" ", self.previous.end());
        }
    }

    fn add(&mut self, token: Token) {
        let text = token.text(self.source);
        let shown = match (token.lexeme, text[0]) {
            (Lexeme::Punctuation(b';'), _) => return self.semicolon(token.span),
            (Lexeme::Punctuation(b')'), _)
                if self.level.is_spec_list && self.position == Position::InStatement =>
            {
                self.masked.spell(b";", token.span.start());
                None
            }
            (Lexeme::Literal, b'\'') => Some("'c'"),
            (Lexeme::Literal, _) => Some("\"\""),
            // No code has this, so the error is here.
            (Lexeme::Unclosed, _) => Some("#"),
            (Lexeme::Word, b'0'..=b'9') => text.iter().all(u8::is_ascii_digit).then_some("11"),
            (Lexeme::Word, b'.') => None,
            (Lexeme::Word, _) if text.is_ascii() && !is_keyword(text) => Some(NAME),
            _ => None,
        };
        match shown {
            Some(shown) => self.masked.stand_in(shown, token.span),
            None => self.masked.copy(self.source, token.span),
        }
    }

    /// An empty statement is left out, unless it has a label. The grammar wants that one ended.
    fn semicolon(&mut self, span: Span) {
        let shown: &[u8] = match self.position {
            Position::BeforeStatement if !self.level.in_for_head => b"",
            Position::AfterLabel => b";;",
            _ => b";",
        };
        self.masked.spell(shown, span.start());
    }

    fn pass(&mut self, token: Token) {
        self.position = Position::InStatement;
        match token.lexeme {
            Lexeme::Word => match token.text(self.source) {
                b"for" => self.level.in_for_head = true,
                b"case" | b"default" => self.level.in_case_head = true,
                _ => {}
            },
            Lexeme::Punctuation(b';') => {
                // Braces may also be a literal's, but no line ends in the head.
                self.level.in_for_head &= token.text(self.source) == b";";
                self.position = Position::BeforeStatement;
            }
            Lexeme::Punctuation(b':') if self.source.get(token.span.end()) == Some(&b'=') => {}
            Lexeme::Punctuation(b':') => {
                self.level.in_for_head = false;
                self.position = match std::mem::take(&mut self.level.in_case_head) {
                    true => Position::BeforeStatement,
                    false => Position::AfterLabel,
                };
            }
            _ if token.opens() => self.open(token),
            _ if token.closes() => self.level = self.outer.pop().unwrap_or_default(),
            _ => {}
        }
        self.previous = token.span;
    }

    fn open(&mut self, token: Token) {
        let is_spec_list = matches!(self.previous_text(), b"const" | b"var");
        self.outer.push(self.level);
        self.level = Level {
            is_spec_list,
            ..Level::default()
        };
        if is_spec_list || token.is(b'{') {
            self.position = Position::BeforeStatement;
        }
    }
}

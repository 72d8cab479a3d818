//! Goes through the tokens of one scope, and hands each to the part that reads it.

use memchr::{memchr_iter, memrchr};

use super::cursor::Cursor;
use super::state::{ScopeReader, Statement};
use super::texts;
use crate::lang::outline::{Contents, Scope, ScopeKind};
use crate::lang::rust::lexer::{Lexeme, Lexer, Token, start_of_code};
use crate::term::Span;

/// Words that may come before the keyword of an item.
const QUALIFIERS: [&[u8]; 5] = [b"unsafe", b"async", b"default", b"safe", b"auto"];

pub fn read_scope(source: &[u8], scope: &Scope) -> Contents {
    let start = scope.span.start().max(start_of_code(source));
    let mut reader = ScopeReader {
        scope,
        cursor: Cursor::new(source, Span::new(start, scope.span.end())),
        previous: [None; 2],
        groups: Vec::new(),
        statement: Statement::default(),
        contents: Contents::default(),
    };

    if scope.kind == ScopeKind::Header {
        reader.open_plain_group();
    }

    while let Some(token) = reader.cursor.lexer.next() {
        if token.lexeme == Lexeme::Comment {
            reader.comments_from(token);
            continue;
        }
        reader.statement.start.get_or_insert(token.start);
        reader.token(token);
        reader.previous = [Some(token), reader.previous[0]];
    }
    reader.end_statement();

    let mut contents = reader.contents;
    contents.declarations.sort_by(|a, b| a.name.cmp(&b.name));
    contents
}

impl ScopeReader<'_> {
    /// Most lines of a file's top are comments, and few of them have a link.
    fn comments_from(&mut self, first: Token) {
        let (source, lexer) = (self.cursor.source, &mut self.cursor.lexer);
        let mentions = &mut self.contents.mentions;
        texts::doc_links(source, first.span(), mentions);

        let start = lexer.at;
        lexer.skip_line_comments();
        let lines = &source[start..lexer.at];
        let mut read = 0;
        for bracket in memchr_iter(b'[', lines) {
            if bracket < read {
                continue;
            }
            let line_start = memrchr(b'\n', &lines[..bracket]).unwrap_or(0);
            let rest = Span::new(start + line_start, start + lines.len());
            let Some(comment) = Lexer::new(source, rest).next() else {
                return;
            };
            texts::doc_links(source, comment.span(), mentions);
            read = comment.end - start;
        }
    }

    fn token(&mut self, token: Token) {
        match token.lexeme {
            Lexeme::Word => self.word(token),
            Lexeme::String | Lexeme::RawString => self.string(token),
            Lexeme::Punctuation(b'#') if self.attribute() => {}
            Lexeme::Punctuation(b'{') => self.open_brace(token),
            Lexeme::Punctuation(b'(' | b'[') => self.open_plain_group(),
            Lexeme::Punctuation(b')' | b']' | b'}') => self.close_group(token),
            Lexeme::Punctuation(b';') if self.is_at_statement_level() => self.end_statement(),
            Lexeme::Punctuation(b',') => self.comma(),
            Lexeme::Punctuation(b':') => self.colon(token),
            Lexeme::Punctuation(b'$') => self.metavariable(token),
            _ => self.statement.has_begun = true,
        }
    }

    fn comma(&mut self) {
        if let Some(format) = self.format_arguments() {
            format.before_string = format.before_string.map(|count| count.saturating_sub(1));
        }
        if self.is_at_statement_level() && self.statement.awaits.is_none() {
            self.end_statement();
        }
    }

    fn string(&mut self, token: Token) {
        let is_labelled = self.follows(":") || self.follows("=");
        let Some(format) = self.format_arguments() else {
            return;
        };
        if format.string.is_none() && format.before_string.unwrap_or(0) == 0 && !is_labelled {
            format.string = Some(token.span());
            texts::placeholders(
                self.cursor.source,
                token.span(),
                &mut self.contents.mentions,
            );
        }
    }

    fn word(&mut self, token: Token) {
        let word = self.cursor.text(token);
        let is_at_start = !self.statement.has_begun;
        if is_at_start && word == b"pub" {
            return self.visibility();
        }
        if is_at_start && QUALIFIERS.contains(&word) && self.is_before_word() {
            return;
        }

        if is_at_start && self.scope.kind == ScopeKind::Variants {
            self.variant(token);
        } else if self.follows_dot() {
            // A field or a method.
        } else if !self.declaration(token) {
            self.mention(token);
        }
    }

    fn is_before_word(&self) -> bool {
        let next = self.cursor.peek();
        next.is_some_and(|next| next.lexeme == Lexeme::Word)
    }

    /// The dots of a range do not count.
    fn follows_dot(&self) -> bool {
        let [Some(dot), before] = self.previous else {
            return false;
        };
        dot.is(b'.') && !before.is_some_and(|before| before.is(b'.') && before.end == dot.start)
    }
}

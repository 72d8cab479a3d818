//! Steps through the tokens of a scope, with a short memory and a look ahead.

use crate::lang::outline::Segments;
use crate::lang::rust::keywords::is_keyword;
use crate::lang::rust::lexer::{Lexeme, Lexer, Token};
use crate::lang::rust::names;
use crate::lang::{ItemPath, Name, PathRoot};
use crate::term::Span;

#[derive(Clone)]
pub struct Cursor<'s> {
    pub source: &'s [u8],
    pub lexer: Lexer<'s>,
}

/// A path of plain names, as it is written.
pub struct PathTokens {
    pub start: usize,
    pub root: PathRoot,
    pub segments: Segments,
}

impl<'s> Cursor<'s> {
    pub fn new(source: &'s [u8], span: Span) -> Self {
        Self {
            source,
            lexer: Lexer::new(source, span),
        }
    }

    pub fn offset(&self) -> usize {
        self.lexer.at
    }

    pub fn advance(&mut self) -> Option<Token> {
        self.lexer.next_code()
    }

    pub fn peek(&self) -> Option<Token> {
        self.lexer.peek_code()
    }

    pub fn text(&self, token: Token) -> &'s [u8] {
        token.text(self.source)
    }

    pub fn name(&self, span: Span) -> Name {
        Name::new(names::value(&self.source[span.range()]))
    }

    /// Whether the text goes on so, from the next token.
    pub fn sees(&self, text: &str) -> bool {
        self.lexer.rest_of_code().starts_with(text.as_bytes())
    }

    /// Whether the next token is this mark, and does not start a longer operator.
    pub fn sees_lone(&self, mark: u8) -> bool {
        match *self.lexer.rest_of_code() {
            [b'=', b'>', ..] | [b'!', b'=', ..] => false,
            [first, ref rest @ ..] => first == mark && rest.first() != Some(&mark),
            [] => false,
        }
    }

    pub fn eat(&mut self, text: &str) -> bool {
        if !self.sees(text) {
            return false;
        }
        let mut after = self.clone();
        let is_there = after
            .advance()
            .is_some_and(|next| self.text(next) == text.as_bytes());
        if is_there {
            *self = after;
        }
        is_there
    }

    /// `async` and `dyn` are names in the 2015 edition, but hardly those of items.
    pub fn is_name(&self, token: Token) -> bool {
        let text = self.text(token);
        token.lexeme == Lexeme::Word
            && !text[0].is_ascii_digit()
            && !is_keyword(text)
            && !matches!(text, b"_" | b"self" | b"super" | b"crate")
    }

    pub fn eat_name(&mut self) -> Option<Span> {
        let next = self.peek().filter(|&next| self.is_name(next))?;
        self.lexer.at = next.end;
        Some(next.span())
    }

    /// Takes `::` and the word after it, if both come next.
    pub fn eat_segment(&mut self) -> Option<Token> {
        if !self.sees("::") {
            return None;
        }
        let mut after = self.clone();
        after.lexer.at = after.advance()?.start + "::".len();
        let word = after.advance().filter(|word| word.lexeme == Lexeme::Word)?;
        *self = after;
        Some(word)
    }

    /// Reads the path that starts with `first`, the token just taken: a word, or the first colon
    /// of `::`. It may have no segments.
    pub fn path_from(&mut self, first: Token) -> PathTokens {
        let mut segments = Segments::new();
        let mut root = match self.text(first) {
            b":" => {
                self.lexer.at = first.start;
                PathRoot::Global
            }
            b"crate" => PathRoot::Top,
            b"self" => PathRoot::Ancestor(0),
            b"super" => PathRoot::Ancestor(1),
            _ => {
                segments.push(first.span());
                PathRoot::Scope
            }
        };

        while let Some(word) = self.eat_segment() {
            match root {
                PathRoot::Ancestor(levels) if self.text(word) == b"super" => {
                    root = PathRoot::Ancestor(levels + 1);
                }
                _ => segments.push(word.span()),
            }
        }

        self.lexer.at = self.lexer.at.max(first.end);
        PathTokens {
            start: first.start,
            root,
            segments,
        }
    }

    /// The path that comes next, without moving.
    pub fn next_path(&self) -> Option<ItemPath> {
        let mut ahead = self.clone();
        let first = ahead.advance()?;
        let is_word = first.lexeme == Lexeme::Word && !is_keyword(self.text(first));
        if !is_word && !first.is(b':') && !matches!(self.text(first), b"crate" | b"self" | b"super")
        {
            return None;
        }

        let PathTokens { root, segments, .. } = ahead.path_from(first);
        let segments: Vec<_> = segments.into_iter().map(|span| self.name(span)).collect();
        (!segments.is_empty()).then_some(ItemPath { root, segments })
    }

    /// Moves past the group that `opening` opens, and gives its inside.
    pub fn skip_group(&mut self, opening: Token) -> Span {
        if self.lexer.skip_group(opening) {
            return Span::new(opening.end, self.offset() - 1);
        }
        while self.lexer.next().is_some() {}
        Span::new(opening.end, self.offset())
    }

    /// Moves past `<…>` if that comes next, and gives the names that start its elements.
    pub fn skip_generics(&mut self) -> Vec<Span> {
        let mut names = Vec::new();
        if !self.eat("<") {
            return names;
        }

        let mut depth = 1_usize;
        let mut starts_element = true;
        while let Some(token) = self.advance() {
            if starts_element && self.is_name(token) {
                names.push(token.span());
            }
            match self.text(token) {
                b"<" => depth += 1,
                b">" if self.source[token.start - 1] != b'-' => depth -= 1,
                b";" => break,
                _ if token.opens() => _ = self.skip_group(token),
                _ => {}
            }
            if depth == 0 {
                break;
            }

            let is_prefix = starts_element && self.text(token) == b"const";
            starts_element = is_prefix || (depth == 1 && token.is(b','));
        }
        names
    }
}

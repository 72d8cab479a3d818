//! The parser's place in the text, and the tree that it has so far.

use super::tokens::{Token, first_token};
use crate::lang::backend::{Field, Shape, Start, SyntaxTree, TreeBuilder};
use crate::lang::rust::kind::Kind;
use crate::lang::rust::table::TABLE;
use crate::term::{Role, with_stack};

/// Deeper code is left to tree-sitter.
const NESTING_LIMIT: usize = 200;

pub const NAME: Shape<Kind> = Shape::Name(None);
pub const TYPE_NAME: Shape<Kind> = Shape::Name(Some(Role::Type));
pub const MEMBER_NAME: Shape<Kind> = Shape::Name(Some(Role::Member));

/// The text is left to tree-sitter.
pub struct Declined;

pub type Read<T = ()> = Result<T, Declined>;

#[expect(clippy::fn_params_excessive_bools, reason = "it is an assertion")]
pub fn require(is_ordinary: bool) -> Read {
    if is_ordinary { Ok(()) } else { Err(Declined) }
}

pub struct Cursor<'t> {
    text: &'t [u8],
    /// The next one, which is not in the tree yet.
    pub token: Token,
    token_start: usize,
    token_end: usize,
    previous_end: usize,
    nesting: usize,
    pub tree: TreeBuilder<Kind>,
}

impl<'t> Cursor<'t> {
    pub fn new(text: &'t [u8]) -> Self {
        let mut cursor = Self {
            text,
            token: Token::End,
            token_start: 0,
            token_end: 0,
            previous_end: 0,
            nesting: 0,
            tree: TreeBuilder::with_capacity(text.len()),
        };
        cursor.advance();
        cursor
    }

    pub fn into_tree(self) -> SyntaxTree<Kind> {
        self.tree.finish(&TABLE)
    }

    /// With its start and end.
    #[inline]
    fn token_from(&self, mut start: usize) -> (Token, usize, usize) {
        while matches!(self.text.get(start), Some(b' ' | b'\n')) {
            start += 1;
        }
        let (token, length) = first_token(&self.text[start..]);
        (token, start, start + length)
    }

    /// Passes a token without adding it.
    pub fn advance(&mut self) {
        self.previous_end = self.token_end;
        (self.token, self.token_start, self.token_end) = self.token_from(self.token_end);
    }

    /// The tokens after the next one. `End` repeats.
    pub fn ahead(&self) -> impl Iterator<Item = Token> {
        let mut end = self.token_end;
        std::iter::repeat_with(move || {
            let token;
            (token, _, end) = self.token_from(end);
            token
        })
    }

    pub fn peek(&self) -> Token {
        self.token_from(self.token_end).0
    }

    pub fn token_text(&self) -> &'t [u8] {
        &self.text[self.token_start..self.token_end]
    }

    pub fn text_since(&self, start: Start) -> &'t [u8] {
        &self.text[start.offset..self.previous_end]
    }

    /// Reads only the first bytes of the next token, as `>` of `>>`.
    pub fn shorten(&mut self, token: Token, length: usize) {
        self.token = token;
        self.token_end = self.token_start + length;
    }

    #[inline]
    pub fn start(&self) -> Start {
        self.tree.start_at(self.token_start)
    }

    #[inline]
    pub fn take_as(&mut self, shape: Shape<Kind>) {
        self.tree.add_token(shape, self.token_start..self.token_end);
        self.advance();
    }

    #[inline]
    pub fn take(&mut self) {
        self.take_as(Shape::Token);
    }

    /// For a token that the grammar makes of parts.
    pub fn take_atom(&mut self, kind: Kind) {
        let start = self.start();
        self.advance();
        self.finish_as(Shape::Atom(kind), start);
    }

    #[inline]
    pub fn take_if(&mut self, token: Token) -> bool {
        let is_next = self.token == token;
        if is_next {
            self.take();
        }
        is_next
    }

    #[inline]
    pub fn expect(&mut self, token: Token) -> Read {
        require(self.take_if(token))
    }

    pub fn expect_name(&mut self, shape: Shape<Kind>) -> Read {
        require(self.token == Token::Name)?;
        self.take_as(shape);
        Ok(())
    }

    /// Where no keyword can stand.
    pub fn expect_any_name(&mut self, shape: Shape<Kind>) -> Read {
        require(matches!(self.token, Token::Name | Token::WeakKeyword))?;
        self.take_as(shape);
        Ok(())
    }

    /// Makes one node of all that was read since `start`.
    #[inline]
    pub fn finish_as(&mut self, shape: Shape<Kind>, start: Start) {
        self.tree.add_node(shape, start, self.previous_end);
    }

    #[inline]
    pub fn finish(&mut self, kind: Kind, start: Start) -> Read {
        self.finish_as(Shape::Node(kind), start);
        Ok(())
    }

    pub fn last_is(&self, kind: Kind) -> bool {
        self.tree.last_shape() == Some(Shape::Node(kind))
    }

    /// Every recursion passes through here.
    #[inline]
    pub fn nested(&mut self, field: Field, read: impl FnOnce(&mut Self) -> Read) -> Read {
        require(self.nesting < NESTING_LIMIT)?;
        self.nesting += 1;
        with_stack(|| read(self))?;
        self.nesting -= 1;
        self.tree.put_last_in(field);
        Ok(())
    }

    /// Elements with commas between them and perhaps after them, and the delimiters.
    pub fn delimited(
        &mut self,
        [open, close]: [Token; 2],
        mut element: impl FnMut(&mut Self) -> Read,
    ) -> Read {
        self.expect(open)?;
        while self.token != close {
            element(self)?;
            if !self.take_if(Token::Comma) {
                break;
            }
        }
        self.expect(close)
    }

    /// Like `delimited`, as a node.
    pub fn list(
        &mut self,
        kind: Kind,
        delimiters: [Token; 2],
        element: impl FnMut(&mut Self) -> Read,
    ) -> Read {
        let start = self.start();
        self.delimited(delimiters, element)?;
        self.finish(kind, start)
    }
}

pub const PARENS: [Token; 2] = [Token::OpenParen, Token::CloseParen];
pub const BRACKETS: [Token; 2] = [Token::OpenBracket, Token::CloseBracket];
pub const BRACES: [Token; 2] = [Token::OpenBrace, Token::CloseBrace];

//! Files, blocks, statements and attributes.

use super::cursor::{Cursor, Read, require};
use super::expressions::Context;
use super::tokens::Token;
use crate::lang::backend::{Field, Shape};
use crate::lang::rust::kind::Kind;

impl Cursor<'_> {
    pub fn source_file(&mut self) -> Read {
        let start = self.start();
        require(self.token != Token::End)?;
        while self.token != Token::End {
            self.statement()?;
        }
        // The root takes in the space at the end.
        self.advance();
        self.finish(Kind::SourceFile, start)
    }

    pub fn block(&mut self) -> Read {
        let start = self.start();
        self.inside_of_block()?;
        self.finish(Kind::Block, start)
    }

    /// With the braces.
    pub fn inside_of_block(&mut self) -> Read {
        self.expect(Token::OpenBrace)?;
        while self.token != Token::CloseBrace {
            self.nested(Field::Value, Self::statement)?;
        }
        self.expect(Token::CloseBrace)
    }

    fn statement(&mut self) -> Read {
        if self.token == Token::Let {
            return self.let_declaration();
        }
        if self.is_at_item() {
            return self.item();
        }

        let start = self.start();
        if self.expression_that_may_end_in_block()? {
            return self.finish(Kind::ExpressionStatement, start);
        }
        match self.token {
            Token::Semicolon => {
                self.take();
                self.finish(Kind::ExpressionStatement, start)
            }
            Token::CloseBrace => Ok(()),
            _ => require(self.last_is(Kind::MacroInvocation)),
        }
    }

    /// That of a statement or an arm. Says whether it is block-like, and so needs no terminator.
    pub fn expression_that_may_end_in_block(&mut self) -> Read<bool> {
        if !self.is_at_block_like() {
            self.expression()?;
            return Ok(false);
        }

        let start = self.start();
        self.nested(Field::Value, Self::block_like)?;
        match self.token {
            Token::Dot | Token::Question => {
                self.rest_of_expression(start, Context::Free)?;
                Ok(false)
            }
            Token::Star | Token::Ampersand | Token::Minus | Token::Bar => Ok(true),
            token => require(token.level().is_none()).and(Ok(true)),
        }
    }

    fn let_declaration(&mut self) -> Read {
        let start = self.start();
        self.take();
        if self.take_if(Token::Mut) {
            self.single_pattern()?;
        } else {
            self.pattern()?;
        }
        if self.take_if(Token::Colon) {
            self.any_type()?;
        }
        if self.take_if(Token::Equals) {
            self.expression()?;
        }
        if self.take_if(Token::Else) {
            self.block()?;
        }
        self.expect(Token::Semicolon)?;
        self.finish(Kind::LetDeclaration, start)
    }

    pub fn outer_attributes(&mut self) -> Read {
        while self.token == Token::Pound {
            require(self.peek() != Token::Bang)?;
            self.attribute_item()?;
        }
        Ok(())
    }

    pub fn attribute_item(&mut self) -> Read {
        let start = self.start();
        self.take();
        let kind = match self.take_if(Token::Bang) {
            true => Kind::InnerAttributeItem,
            false => Kind::AttributeItem,
        };
        self.expect(Token::OpenBracket)?;

        let attribute = self.start();
        self.simple_path()?;
        if self.take_if(Token::Equals) {
            self.expression()?;
        } else if self.token != Token::CloseBracket {
            self.token_tree()?;
        }
        self.finish(Kind::Attribute, attribute)?;

        self.expect(Token::CloseBracket)?;
        self.finish(kind, start)
    }

    /// Masking has emptied it.
    pub fn token_tree(&mut self) -> Read {
        let start = self.start();
        require(matches!(
            (self.token, self.peek()),
            (Token::OpenParen, Token::CloseParen)
                | (Token::OpenBracket, Token::CloseBracket)
                | (Token::OpenBrace, Token::CloseBrace)
        ))?;
        self.advance();
        self.advance();
        self.finish_as(Shape::Unread, start);
        Ok(())
    }
}

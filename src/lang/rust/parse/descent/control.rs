//! The expressions that end in a block.

use super::cursor::{Cursor, Declined, Read, require};
use super::expressions::Context;
use super::tokens::{Level, Token};
use crate::lang::backend::{Field, Shape};
use crate::lang::rust::kind::Kind;

impl Cursor<'_> {
    pub fn is_at_block_like(&self) -> bool {
        use Token::*;
        matches!(
            self.token,
            OpenBrace | If | Match | While | For | Loop | Unsafe | Async | Const | Lifetime
        )
    }

    pub fn block_like(&mut self) -> Read {
        let start = self.start();
        let has_label = self.token == Token::Lifetime;
        if has_label {
            self.take_atom(Kind::LoopLabel);
            self.expect(Token::Colon)?;
        }

        let kind = match self.token {
            Token::OpenBrace => {
                self.inside_of_block()?;
                return self.finish(Kind::Block, start);
            }
            Token::While => Kind::WhileExpression,
            Token::For => Kind::ForExpression,
            Token::Loop => Kind::LoopExpression,
            _ if has_label => return Err(Declined),
            Token::If => return self.if_expression(),
            Token::Match => return self.match_expression(),
            Token::Unsafe => Kind::UnsafeBlock,
            Token::Async => Kind::AsyncBlock,
            Token::Const => Kind::ConstBlock,
            _ => return Err(Declined),
        };
        self.take();
        match kind {
            Kind::WhileExpression => self.condition(Context::BeforeBlock)?,
            Kind::ForExpression => {
                require(self.token != Token::Less)?;
                self.pattern()?;
                self.expect(Token::In)?;
                self.expression_in(Context::BeforeBlock)?;
            }
            Kind::AsyncBlock => _ = self.take_if(Token::Move),
            _ => {}
        }
        self.block()?;
        self.finish(kind, start)
    }

    fn if_expression(&mut self) -> Read {
        let start = self.start();
        self.take();
        self.condition(Context::BeforeBlock)?;
        self.block()?;

        let alternative = self.start();
        if self.take_if(Token::Else) {
            match self.token {
                Token::If => self.nested(Field::Value, Self::if_expression)?,
                _ => self.block()?,
            }
            self.finish(Kind::ElseClause, alternative)?;
        }
        self.finish(Kind::IfExpression, start)
    }

    /// From its first `let` on, a chain of `&&` is one flat node.
    fn condition(&mut self, context: Context) -> Read {
        let start = self.start();
        let mut has_let = self.token == Token::Let;
        let mut is_chain = false;
        self.link_of_condition(context)?;
        while self.take_if(Token::AndAnd) {
            has_let |= self.token == Token::Let;
            is_chain = has_let;
            self.link_of_condition(context)?;
            if !is_chain {
                self.finish_as(Shape::Operation, start);
            }
        }

        if is_chain {
            self.finish_as(Shape::Operation, start);
        }
        match has_let {
            true => require(self.token.level().is_none()),
            false => self.binary_operators(start, None, context),
        }
    }

    fn link_of_condition(&mut self, context: Context) -> Read {
        let start = self.start();
        if !self.take_if(Token::Let) {
            return self.expression_above(Some(Level::And), context);
        }
        self.pattern()?;
        self.expect(Token::Equals)?;
        self.expression_above(Some(Level::And), context)?;
        self.finish(Kind::LetCondition, start)
    }

    fn match_expression(&mut self) -> Read {
        let start = self.start();
        self.take();
        self.expression_in(Context::BeforeBlock)?;

        let arms = self.start();
        self.expect(Token::OpenBrace)?;
        while !self.take_if(Token::CloseBrace) {
            self.match_arm()?;
        }
        self.finish(Kind::MatchBlock, arms)?;
        self.finish(Kind::MatchExpression, start)
    }

    fn match_arm(&mut self) -> Read {
        let start = self.start();
        self.outer_attributes()?;

        let pattern = self.start();
        self.pattern()?;
        if self.take_if(Token::If) {
            self.condition(Context::Free)?;
        }
        self.finish(Kind::MatchPattern, pattern)?;

        self.expect(Token::FatArrow)?;
        let ends_in_block = self.expression_that_may_end_in_block()?;
        require(self.take_if(Token::Comma) || ends_in_block || self.token == Token::CloseBrace)?;
        self.finish(Kind::MatchArm, start)
    }
}

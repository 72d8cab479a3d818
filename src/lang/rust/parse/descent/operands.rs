//! Literals, paths, tuples, arrays and structs, as expressions.

use super::cursor::{BRACES, Cursor, Declined, MEMBER_NAME, NAME, Read, TYPE_NAME, require};
use super::expressions::Context;
use super::paths::PathEnd;
use super::tokens::Token;
use crate::lang::backend::{Field, Shape};
use crate::lang::rust::kind::Kind;

impl Cursor<'_> {
    pub fn operand(&mut self, context: Context) -> Read {
        match self.token {
            token if token.starts_path() => self.path_expression(context),
            token if token.is_literal() => self.literal(),
            Token::OpenParen => self.parenthesized_or_tuple(),
            Token::OpenBracket => self.array(),
            _ => self.block_like(),
        }
    }

    pub fn literal(&mut self) -> Read {
        match self.token {
            Token::Integer => self.take_as(Shape::Number),
            Token::Float => self.take_as(Shape::Atom(Kind::FloatLiteral)),
            Token::Char => self.take_as(Shape::Atom(Kind::CharLiteral)),
            Token::String => self.take_atom(Kind::StringLiteral),
            Token::RawString => self.take_atom(Kind::RawStringLiteral),
            Token::Boolean => self.take_atom(Kind::BooleanLiteral),
            _ => return Err(Declined),
        }
        Ok(())
    }

    fn path_expression(&mut self, context: Context) -> Read {
        let start = self.start();
        let is_qualified = self.token == Token::Less;
        let end = self.value_path()?;
        let is_struct = self.token == Token::OpenBrace && context == Context::Free;
        match end {
            PathEnd::Name(_) if self.token == Token::Bang => self.rest_of_macro_call(start),
            PathEnd::Name(name) if is_struct && !is_qualified => {
                self.tree.reshape(name, TYPE_NAME);
                self.list(Kind::FieldInitializerList, BRACES, Self::field_initializer)?;
                self.finish(Kind::StructExpression, start)
            }
            PathEnd::Name(_) | PathEnd::SelfValue => Ok(()),
            PathEnd::Turbofish => self.finish(Kind::GenericFunction, start),
        }
    }

    fn field_initializer(&mut self) -> Read {
        let start = self.start();
        if self.take_if(Token::DotDot) {
            self.expression()?;
            return self.finish(Kind::BaseFieldInitializer, start);
        }

        self.outer_attributes()?;
        if self.peek() != Token::Colon {
            self.expect_name(NAME)?;
            return self.finish(Kind::ShorthandFieldInitializer, start);
        }
        self.expect_any_name(MEMBER_NAME)?;
        self.take();
        self.expression()?;
        self.finish(Kind::Field, start)
    }

    fn parenthesized_or_tuple(&mut self) -> Read {
        let start = self.start();
        self.take();
        if self.token != Token::CloseParen {
            self.expression()?;
            if self.take_if(Token::CloseParen) {
                self.finish_as(Shape::Parentheses, start);
                return Ok(());
            }
            while self.take_if(Token::Comma) && self.token != Token::CloseParen {
                self.expression()?;
            }
        }
        self.expect(Token::CloseParen)?;
        self.finish(Kind::TupleExpression, start)
    }

    fn array(&mut self) -> Read {
        let start = self.start();
        self.take();
        if self.token != Token::CloseBracket {
            self.element()?;
            if self.take_if(Token::Semicolon) {
                self.expression()?;
            } else {
                while self.take_if(Token::Comma) && self.token != Token::CloseBracket {
                    self.element()?;
                }
            }
        }
        self.expect(Token::CloseBracket)?;
        self.finish(Kind::ArrayExpression, start)
    }

    pub fn is_at_jump(&self) -> bool {
        matches!(self.token, Token::Return | Token::Break | Token::Continue)
    }

    pub fn is_at_closure(&self) -> bool {
        matches!(self.token, Token::Bar | Token::OrOr | Token::Move)
    }

    /// They reach as far to the right as they can.
    pub fn closure_or_jump(&mut self) -> Read {
        let start = self.start();
        let kind = match self.token {
            Token::Return => Kind::ReturnExpression,
            Token::Break => Kind::BreakExpression,
            Token::Continue => Kind::ContinueExpression,
            _ => return self.closure(),
        };
        self.take();
        if kind != Kind::ReturnExpression && self.token == Token::Lifetime {
            self.take_atom(Kind::LoopLabel);
        }

        if !self.token.ends_expression() {
            require(match kind {
                Kind::ReturnExpression => !matches!(self.token, Token::AndAnd | Token::OrOr),
                Kind::BreakExpression => self.token.only_starts_operand(),
                _ => false,
            })?;
            self.expression_short_of_assignment(Context::Free)?;
        }
        self.finish(kind, start)
    }

    fn closure(&mut self) -> Read {
        let start = self.start();
        self.take_if(Token::Move);
        self.closure_parameters()?;
        if self.take_if(Token::Arrow) {
            self.any_type()?;
            self.nested(Field::Value, Self::block)?;
        } else {
            self.expression()?;
        }
        self.finish(Kind::ClosureExpression, start)
    }

    fn closure_parameters(&mut self) -> Read {
        let start = self.start();
        if self.token == Token::OrOr {
            self.shorten(Token::Bar, 1);
        }
        self.expect(Token::Bar)?;
        if self.token != Token::Bar {
            self.closure_parameter()?;
            while self.take_if(Token::Comma) {
                self.closure_parameter()?;
            }
        }
        self.expect(Token::Bar)?;
        self.finish(Kind::ClosureParameters, start)
    }

    fn closure_parameter(&mut self) -> Read {
        let start = self.start();
        let is_mutable = self.take_if(Token::Mut);
        self.single_pattern()?;
        if self.take_if(Token::Colon) {
            self.any_type()?;
            self.finish(Kind::Parameter, start)
        } else if is_mutable {
            self.finish(Kind::MutPattern, start)
        } else {
            Ok(())
        }
    }
}

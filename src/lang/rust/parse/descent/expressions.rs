//! Operators, by precedence climbing.

use super::cursor::{Cursor, Declined, MEMBER_NAME, PARENS, Read, require};
use super::tokens::{Level, Token};
use crate::lang::backend::{Field, Shape, Start};
use crate::lang::rust::kind::Kind;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Context {
    Free,
    /// As after `if`: a brace starts no struct.
    BeforeBlock,
}

impl Cursor<'_> {
    pub fn expression(&mut self) -> Read {
        self.expression_in(Context::Free)
    }

    pub fn expression_in(&mut self, context: Context) -> Read {
        self.expression_above(None, context)
    }

    /// One whose operators bind more tightly than `floor`.
    pub fn expression_above(&mut self, floor: Option<Level>, context: Context) -> Read {
        self.nested(Field::Value, |cursor| {
            let start = cursor.start();
            if cursor.token == Token::DotDot {
                require(floor < Some(Level::Range))?;
            } else {
                cursor.prefixed(context)?;
            }
            cursor.binary_operators(start, floor, context)
        })
    }

    /// What follows the operand that was read since `start`.
    pub fn rest_of_expression(&mut self, start: Start, context: Context) -> Read {
        self.postfix_operators(start)?;
        self.binary_operators(start, None, context)
    }

    pub fn binary_operators(
        &mut self,
        start: Start,
        floor: Option<Level>,
        context: Context,
    ) -> Read {
        while let Some(level) = self.token.level().filter(|&level| Some(level) > floor) {
            let operator = self.token;
            self.tree.put_last_in(Field::Value);
            self.take();
            match level {
                Level::Cast => {
                    self.type_without_bounds()?;
                    self.finish(Kind::TypeCastExpression, start)?;
                }
                Level::Range => self.end_of_range(start, context)?,
                Level::Assignment => {
                    self.expression_short_of_assignment(context)?;
                    match operator {
                        Token::Equals => self.finish(Kind::AssignmentExpression, start)?,
                        _ => self.finish(Kind::CompoundAssignmentExpr, start)?,
                    }
                }
                _ => {
                    self.expression_above(Some(level), context)?;
                    self.finish_as(Shape::Operation, start);
                }
            }
        }
        Ok(())
    }

    /// The grammar groups `a = b = c` and `return a = b` from the left.
    pub fn expression_short_of_assignment(&mut self, context: Context) -> Read {
        self.expression_above(Some(Level::Assignment), context)?;
        require(self.token.level().is_none())
    }

    fn end_of_range(&mut self, start: Start, context: Context) -> Read {
        let is_before_block = self.token == Token::OpenBrace && context == Context::BeforeBlock;
        if self.token.only_starts_operand() {
            self.expression_above(Some(Level::Range), context)?;
            require(self.token.level().is_none())?;
        } else {
            require(self.token.ends_expression() || is_before_block)?;
        }
        self.finish(Kind::RangeExpression, start)
    }

    fn prefixed(&mut self, context: Context) -> Read {
        let start = self.start();
        let kind = match self.token {
            Token::Minus | Token::Star | Token::Bang => {
                self.take();
                Kind::UnaryExpression
            }
            Token::Ampersand | Token::AndAnd => {
                self.take_ampersand();
                self.take_if(Token::Mut);
                Kind::ReferenceExpression
            }
            _ if self.is_at_closure() || self.is_at_jump() => {
                require(context == Context::Free)?;
                self.closure_or_jump()?;
                return require(self.token.ends_expression());
            }
            _ => {
                self.operand(context)?;
                return self.postfix_operators(start);
            }
        };
        self.nested(Field::Value, |cursor| cursor.prefixed(context))?;
        self.finish(kind, start)
    }

    pub fn take_ampersand(&mut self) {
        self.shorten(Token::Ampersand, 1);
        self.take();
    }

    fn postfix_operators(&mut self, start: Start) -> Read {
        loop {
            let kind = match self.token {
                Token::Question => {
                    self.take();
                    Kind::TryExpression
                }
                Token::OpenParen => {
                    self.list(Kind::Arguments, PARENS, Self::element)?;
                    Kind::CallExpression
                }
                Token::OpenBracket => {
                    self.take();
                    self.expression()?;
                    self.expect(Token::CloseBracket)?;
                    Kind::IndexExpression
                }
                Token::Dot => self.member(start)?,
                _ => return Ok(()),
            };
            self.finish(kind, start)?;
        }
    }

    /// Of arguments or an array.
    pub fn element(&mut self) -> Read {
        self.outer_attributes()?;
        self.expression()
    }

    /// Gives the kind of the node that it ends.
    fn member(&mut self, start: Start) -> Read<Kind> {
        self.tree.put_last_in(Field::Value);
        self.take();
        match self.token {
            Token::Await => {
                self.take();
                return Ok(Kind::AwaitExpression);
            }
            // `pair.0.1` has no fraction.
            Token::Integer | Token::Float => {
                let text = self.token_text();
                let digits = text.iter().take_while(|it| it.is_ascii_digit()).count();
                require(matches!(text.get(digits), None | Some(b'.')))?;
                self.shorten(Token::Integer, digits);
                self.take_as(Shape::Number);
                self.tree.put_last_in(Field::Member);
            }
            Token::Name | Token::WeakKeyword => self.take_as(MEMBER_NAME),
            _ => return Err(Declined),
        }

        if self.token != Token::PathSeparator {
            return Ok(Kind::FieldExpression);
        }
        self.finish(Kind::FieldExpression, start)?;
        self.take();
        self.type_arguments()?;
        Ok(Kind::GenericFunction)
    }
}

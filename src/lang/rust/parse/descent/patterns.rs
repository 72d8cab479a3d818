//! Patterns.

use super::cursor::{
    BRACES, BRACKETS, Cursor, Declined, MEMBER_NAME, NAME, PARENS, Read, TYPE_NAME, require,
};
use super::paths::PathEnd;
use super::tokens::Token;
use crate::lang::backend::{Field, Shape, Start};
use crate::lang::rust::kind::Kind;
use crate::term::Role;

impl Cursor<'_> {
    pub fn pattern(&mut self) -> Read {
        let start = self.start();
        let has_leading_bar = self.take_if(Token::Bar);
        self.single_pattern()?;
        if has_leading_bar {
            self.finish(Kind::OrPattern, start)?;
        }
        while self.take_if(Token::Bar) {
            self.single_pattern()?;
            self.finish(Kind::OrPattern, start)?;
        }
        Ok(())
    }

    /// One without alternatives.
    pub fn single_pattern(&mut self) -> Read {
        self.nested(Field::Pattern, Self::read_single_pattern)
    }

    fn read_single_pattern(&mut self) -> Read {
        let start = self.start();
        let kind = match self.token {
            Token::Name if self.peek() == Token::At => {
                self.take_as(NAME);
                self.take();
                Kind::CapturedPattern
            }
            Token::Ref => {
                self.take();
                Kind::RefPattern
            }
            Token::Mut => {
                self.take();
                Kind::MutPattern
            }
            Token::Ampersand | Token::AndAnd => {
                self.take_ampersand();
                self.take_if(Token::Mut);
                Kind::ReferencePattern
            }
            _ => return self.pattern_without_prefix(),
        };
        self.single_pattern()?;
        self.finish(kind, start)
    }

    fn pattern_without_prefix(&mut self) -> Read {
        let start = self.start();
        match self.token {
            Token::Underscore => self.take_as(Shape::Name(Some(Role::Pattern))),
            Token::DotDot => {
                self.take_atom(Kind::RemainingFieldPattern);
                require(self.token.ends_expression())?;
            }
            Token::OpenParen => self.list(Kind::TuplePattern, PARENS, |cursor| {
                // The grammar may take it for a closure.
                require(cursor.token != Token::Bar)?;
                cursor.pattern()
            })?,
            Token::OpenBracket => self.list(Kind::SlicePattern, BRACKETS, Self::pattern)?,
            token if token.starts_path() => self.path_pattern()?,
            _ => {
                self.literal_pattern()?;
                self.rest_of_range_pattern(start)?;
            }
        }
        Ok(())
    }

    fn literal_pattern(&mut self) -> Read {
        let start = self.start();
        if !self.take_if(Token::Minus) {
            return self.literal();
        }
        require(matches!(self.token, Token::Integer | Token::Float))?;
        self.literal()?;
        self.finish(Kind::NegativeLiteral, start)
    }

    fn rest_of_range_pattern(&mut self, start: Start) -> Read {
        if !self.take_if(Token::DotDot) {
            return Ok(());
        }
        match self.token {
            Token::Name => self.simple_path()?,
            _ => self.literal_pattern()?,
        }
        self.finish(Kind::RangePattern, start)
    }

    fn path_pattern(&mut self) -> Read {
        let start = self.start();
        let PathEnd::Name(name) = self.value_path()? else {
            return Err(Declined);
        };
        match self.token {
            Token::OpenParen => {
                self.tree.put_last_in(Field::Type);
                self.delimited(PARENS, Self::pattern)?;
                self.finish(Kind::TupleStructPattern, start)
            }
            Token::OpenBrace => {
                self.tree.reshape(name, TYPE_NAME);
                self.tree.put_last_in(Field::Type);
                self.delimited(BRACES, Self::field_pattern)?;
                self.finish(Kind::StructPattern, start)
            }
            Token::Bang => self.rest_of_macro_call(start),
            _ => self.rest_of_range_pattern(start),
        }
    }

    fn field_pattern(&mut self) -> Read {
        if self.token == Token::DotDot {
            self.take_atom(Kind::RemainingFieldPattern);
            return Ok(());
        }

        let start = self.start();
        self.take_if(Token::Ref);
        self.take_if(Token::Mut);
        self.expect_any_name(MEMBER_NAME)?;
        if self.take_if(Token::Colon) {
            self.pattern()?;
        }
        self.finish(Kind::FieldPattern, start)
    }
}

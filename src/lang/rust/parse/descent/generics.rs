//! Generic arguments and parameters, bounds, and `where`.

use super::cursor::{Cursor, NAME, Read, TYPE_NAME, require};
use super::tokens::Token;
use crate::lang::backend::Field;
use crate::lang::rust::kind::Kind;

impl Cursor<'_> {
    /// It has at least one element.
    fn angle_list(&mut self, kind: Kind, element: impl Fn(&mut Self) -> Read) -> Read {
        let start = self.start();
        if self.token == Token::LessLess {
            self.shorten(Token::Less, 1);
        }
        self.expect(Token::Less)?;
        element(self)?;
        while self.take_if(Token::Comma) && !self.token_text().starts_with(b">") {
            element(self)?;
        }

        require(self.token_text().starts_with(b">"))?;
        self.shorten(Token::Greater, 1);
        self.take();
        self.finish(kind, start)
    }

    pub fn type_arguments(&mut self) -> Read {
        self.angle_list(Kind::TypeArguments, Self::type_argument)
    }

    fn type_argument(&mut self) -> Read {
        let start = self.start();
        match self.token {
            Token::Name if self.peek() == Token::Equals => {
                self.declared_type_name()?;
                self.take();
                self.any_type()?;
                self.finish(Kind::TypeBinding, start)
            }
            Token::OpenBrace => self.block(),
            token if token.is_literal() => self.literal(),
            _ => self.lifetime_or(Self::any_type),
        }
    }

    pub fn declared_type_name(&mut self) -> Read {
        self.expect_name(TYPE_NAME)?;
        self.tree.put_last_in(Field::Name);
        Ok(())
    }

    pub fn optional_type_parameters(&mut self) -> Read {
        match self.token {
            Token::Less => self.angle_list(Kind::TypeParameters, Self::type_parameter),
            _ => Ok(()),
        }
    }

    fn type_parameter(&mut self) -> Read {
        let start = self.start();
        if self.take_lifetime() {
            self.optional_bounds()?;
            return self.finish(Kind::LifetimeParameter, start);
        }
        if self.take_if(Token::Const) {
            self.expect_name(NAME)?;
            self.expect(Token::Colon)?;
            self.any_type()?;
            return self.finish(Kind::ConstParameter, start);
        }

        self.declared_type_name()?;
        self.optional_bounds()?;
        if self.take_if(Token::Equals) {
            self.any_type()?;
        }
        self.finish(Kind::TypeParameter, start)
    }

    pub fn optional_bounds(&mut self) -> Read {
        let start = self.start();
        if !self.take_if(Token::Colon) {
            return Ok(());
        }
        self.lifetime_or(Self::type_without_bounds)?;
        while self.take_if(Token::Plus) {
            self.lifetime_or(Self::type_without_bounds)?;
        }
        self.finish(Kind::TraitBounds, start)
    }

    pub fn optional_where_clause(&mut self) -> Read {
        let start = self.start();
        if !self.take_if(Token::Where) {
            return Ok(());
        }
        self.where_predicate()?;
        while self.take_if(Token::Comma)
            && !matches!(self.token, Token::OpenBrace | Token::Semicolon)
        {
            self.where_predicate()?;
        }
        self.finish(Kind::WhereClause, start)
    }

    fn where_predicate(&mut self) -> Read {
        let start = self.start();
        if self.token == Token::Ampersand {
            self.type_without_bounds()?;
        } else {
            self.lifetime_or(Self::trait_name)?;
        }
        require(self.token == Token::Colon && !self.last_is(Kind::FunctionType))?;
        self.optional_bounds()?;
        self.finish(Kind::WherePredicate, start)
    }
}

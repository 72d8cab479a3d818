//! Paths. Only what follows one tells whether its last name is that of a type.

use super::cursor::{Cursor, Declined, NAME, Read, TYPE_NAME, require};
use super::tokens::Token;
use crate::lang::backend::{Field, Start};
use crate::lang::rust::kind::Kind;

#[derive(Clone, Copy)]
pub enum PathEnd {
    /// The node of the name starts here.
    Name(Start),
    /// It is only `self`.
    SelfValue,
    /// The path, `::` and the type arguments are not yet one node.
    Turbofish,
}

impl Cursor<'_> {
    /// One without generic arguments. It stops at a `::` that no name follows.
    pub fn simple_path(&mut self) -> Read {
        require(self.token != Token::Less)?;
        let start = self.start();
        let end = self.first_segment()?;
        self.further_names(start, end)?;
        Ok(())
    }

    /// In an expression or pattern.
    pub fn value_path(&mut self) -> Read<PathEnd> {
        let start = self.start();
        let is_self = self.token == Token::SelfValue && self.peek() != Token::PathSeparator;
        let mut end = self.first_segment()?;
        let mut is_lone_name = end.is_some();
        loop {
            if self.is_before_name() {
                is_lone_name = false;
                end = self.further_names(start, end)?;
            }
            let Some(name) = end else {
                return require(is_self).and(Ok(PathEnd::SelfValue));
            };
            if !self.take_if(Token::PathSeparator) {
                return Ok(PathEnd::Name(name));
            }

            self.type_arguments()?;
            if !self.is_before_name() {
                return Ok(PathEnd::Turbofish);
            }
            if is_lone_name {
                self.tree.reshape(name, TYPE_NAME);
            }
            self.finish(Kind::GenericType, start)?;
        }
    }

    /// Gives the start of its last name.
    pub fn type_path(&mut self) -> Read<Start> {
        let start = self.start();
        let end = self.first_segment()?;
        self.further_names(start, end)?.ok_or(Declined)
    }

    /// Gives its start, if it is a name. A leading `::` is left for `further_names`.
    fn first_segment(&mut self) -> Read<Option<Start>> {
        let start = self.start();
        match self.token {
            Token::Name => {
                self.take_as(NAME);
                return Ok(Some(start));
            }
            Token::SelfValue | Token::Super | Token::Crate => self.take_as(NAME),
            Token::PathSeparator => require(self.is_before_name())?,
            Token::Less => self.nested(Field::Type, Self::bracketed_type)?,
            _ => return Err(Declined),
        }
        Ok(None)
    }

    fn is_before_name(&self) -> bool {
        self.token == Token::PathSeparator
            && matches!(self.peek(), Token::Name | Token::WeakKeyword | Token::Super)
    }

    fn further_names(&mut self, start: Start, mut end: Option<Start>) -> Read<Option<Start>> {
        while self.is_before_name() {
            self.take();
            end = (self.token != Token::Super).then(|| self.start());
            self.take_as(NAME);
            self.finish(Kind::ScopedIdentifier, start)?;
        }
        Ok(end)
    }

    fn bracketed_type(&mut self) -> Read {
        let start = self.start();
        self.take();
        let qualified = self.start();
        self.any_type()?;
        if self.take_if(Token::As) {
            self.any_type()?;
            self.finish(Kind::QualifiedType, qualified)?;
        }
        self.expect(Token::Greater)?;
        self.finish(Kind::BracketedType, start)
    }

    /// The next token is its `!`.
    pub fn rest_of_macro_call(&mut self, start: Start) -> Read {
        self.expect(Token::Bang)?;
        self.token_tree()?;
        self.finish(Kind::MacroInvocation, start)
    }
}

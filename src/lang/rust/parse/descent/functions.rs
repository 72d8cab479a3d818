//! Functions and their parameters.

use super::cursor::{Cursor, NAME, PARENS, Read};
use super::tokens::Token;
use crate::lang::backend::Field;
use crate::lang::rust::kind::Kind;

impl Cursor<'_> {
    /// From its modifiers on. Gives the kind of the item.
    pub fn function(&mut self) -> Read<Kind> {
        self.function_modifiers()?;
        self.expect(Token::Fn)?;
        self.expect_any_name(NAME)?;
        self.optional_type_parameters()?;
        self.list(Kind::Parameters, PARENS, Self::parameter)?;
        if self.take_if(Token::Arrow) {
            self.any_type()?;
        }
        self.optional_where_clause()?;

        if self.take_if(Token::Semicolon) {
            return Ok(Kind::FunctionSignatureItem);
        }
        self.block()?;
        Ok(Kind::FunctionItem)
    }

    pub fn function_modifiers(&mut self) -> Read {
        if self.token == Token::Fn {
            return Ok(());
        }
        let start = self.start();
        self.take_if(Token::Const);
        self.take_if(Token::Async);
        self.take_if(Token::Unsafe);

        let abi = self.start();
        if self.take_if(Token::Extern) {
            if self.token == Token::String {
                self.literal()?;
            }
            self.finish(Kind::ExternModifier, abi)?;
        }
        self.finish(Kind::FunctionModifiers, start)
    }

    fn parameter(&mut self) -> Read {
        let start = self.start();
        if self.is_at_self_parameter() {
            self.take_if(Token::Ampersand);
            self.take_lifetime();
            self.take_if(Token::Mut);
            self.take_as(NAME);
            return self.finish(Kind::SelfParameter, start);
        }

        self.take_if(Token::Mut);
        if self.token == Token::SelfValue {
            self.take_as(NAME);
            self.tree.put_last_in(Field::Pattern);
        } else {
            self.single_pattern()?;
        }
        self.expect(Token::Colon)?;
        self.any_type()?;
        self.finish(Kind::Parameter, start)
    }

    fn is_at_self_parameter(&self) -> bool {
        let mut tokens = std::iter::once(self.token).chain(self.ahead()).peekable();
        if tokens.next_if_eq(&Token::Ampersand).is_some() {
            tokens.next_if_eq(&Token::Lifetime);
        }
        tokens.next_if_eq(&Token::Mut);
        tokens.next() == Some(Token::SelfValue)
            && matches!(tokens.next(), Some(Token::Comma | Token::CloseParen))
    }
}

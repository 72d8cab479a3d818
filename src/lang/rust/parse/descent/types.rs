//! Types.

use super::cursor::{Cursor, Declined, NAME, PARENS, Read, TYPE_NAME, require};
use super::tokens::Token;
use crate::lang::backend::{Field, Start};
use crate::lang::rust::kind::Kind;

impl Cursor<'_> {
    /// The grammar groups `dyn A + B` as `(dyn A) + B`.
    pub fn any_type(&mut self) -> Read {
        let start = self.start();
        self.type_without_bounds()?;
        while self.take_if(Token::Plus) {
            self.lifetime_or(Self::type_without_bounds)?;
            self.finish(Kind::BoundedType, start)?;
        }
        Ok(())
    }

    pub fn type_without_bounds(&mut self) -> Read {
        self.nested(Field::Type, Self::read_type)
    }

    pub fn lifetime_or(&mut self, other: impl FnOnce(&mut Self) -> Read) -> Read {
        match self.take_lifetime() {
            true => Ok(()),
            false => other(self),
        }
    }

    pub fn take_lifetime(&mut self) -> bool {
        let is_next = self.token == Token::Lifetime;
        if is_next {
            self.take_atom(Kind::Lifetime);
        }
        is_next
    }

    fn read_type(&mut self) -> Read {
        let start = self.start();
        let kind = match self.token {
            Token::Ampersand | Token::AndAnd => {
                self.take_ampersand();
                self.take_lifetime();
                self.take_if(Token::Mut);
                Kind::ReferenceType
            }
            Token::Star => {
                self.take();
                require(self.take_if(Token::Const) || self.take_if(Token::Mut))?;
                Kind::PointerType
            }
            Token::Question => {
                self.take();
                Kind::RemovedTraitBound
            }
            Token::Dyn | Token::Impl => return self.type_of_trait(),
            _ => return self.type_without_prefix(),
        };
        self.type_without_bounds()?;
        self.finish(kind, start)
    }

    fn type_of_trait(&mut self) -> Read {
        let start = self.start();
        let kind = match self.token {
            Token::Dyn => Kind::DynamicType,
            _ => Kind::AbstractType,
        };
        self.take();
        self.trait_name()?;
        self.finish(kind, start)
    }

    pub fn trait_name(&mut self) -> Read {
        require(self.token.starts_path())?;
        self.type_without_bounds()?;
        require(!self.last_is(Kind::MacroInvocation))
    }

    fn type_without_prefix(&mut self) -> Read {
        let start = self.start();
        match self.token {
            token if token.starts_path() => self.named_type()?,
            Token::Underscore => self.take_as(TYPE_NAME),
            Token::Bang => self.take_atom(Kind::NeverType),
            Token::OpenParen => self.list(Kind::TupleType, PARENS, Self::any_type)?,
            Token::OpenBracket => {
                self.take();
                self.any_type()?;
                if self.take_if(Token::Semicolon) {
                    self.expression()?;
                }
                self.expect(Token::CloseBracket)?;
                self.finish(Kind::ArrayType, start)?;
            }
            Token::Fn | Token::Unsafe | Token::Extern => {
                self.function_modifiers()?;
                self.expect(Token::Fn)?;
                self.rest_of_function_type(start)?;
            }
            _ => return Err(Declined),
        }
        // The grammar would go on from there.
        require(!matches!(
            self.token,
            Token::PathSeparator | Token::Less | Token::LessLess | Token::OpenParen
        ))
    }

    fn named_type(&mut self) -> Read {
        let start = self.start();
        let name = self.type_path()?;
        if self.token == Token::Bang {
            return self.rest_of_macro_call(start);
        }

        self.tree.reshape(name, TYPE_NAME);
        match self.token {
            Token::Less | Token::LessLess => {
                self.type_arguments()?;
                self.finish(Kind::GenericType, start)
            }
            Token::OpenParen => self.rest_of_function_type(start),
            // The grammar takes the start of `<=` for that of type arguments.
            _ => require(!self.token_text().starts_with(b"<")),
        }
    }

    fn rest_of_function_type(&mut self, start: Start) -> Read {
        let parameters = self.start();
        self.list(Kind::Parameters, PARENS, Self::parameter_of_type)?;
        // Here the grammar takes `_` for a pattern.
        let mut pairs = self.text_since(parameters).windows(2);
        require(!pairs.any(|pair| pair[1] == b'_' && pair[0] != b'\''))?;

        if self.take_if(Token::Arrow) {
            self.type_without_bounds()?;
        }
        self.finish(Kind::FunctionType, start)
    }

    fn parameter_of_type(&mut self) -> Read {
        if self.token != Token::Name || self.peek() != Token::Colon {
            return self.any_type();
        }
        let start = self.start();
        self.take_as(NAME);
        self.tree.put_last_in(Field::Pattern);
        self.take();
        self.any_type()?;
        self.finish(Kind::Parameter, start)
    }
}

//! Items.

use super::cursor::{BRACES, Cursor, Declined, MEMBER_NAME, NAME, PARENS, Read, require};
use super::tokens::Token;
use crate::lang::backend::Field;
use crate::lang::rust::kind::Kind;

impl Cursor<'_> {
    /// To the grammar, an attribute and a lone `;` are items too.
    pub fn is_at_item(&self) -> bool {
        use Token::*;
        match self.token {
            Semicolon | Pound | Pub | Fn | Struct | Enum | Impl | Trait | Mod | Use | Static
            | Type | Extern | MacroRules => true,
            Const | Unsafe | Async => !matches!(self.peek(), OpenBrace | Move),
            _ => false,
        }
    }

    pub fn item(&mut self) -> Read {
        let start = self.start();
        if self.token == Token::Pound {
            return self.attribute_item();
        }
        if self.token == Token::Semicolon {
            self.take_atom(Kind::EmptyStatement);
            return Ok(());
        }

        let is_public = self.token == Token::Pub;
        self.optional_visibility()?;
        if self.token == Token::Unsafe && matches!(self.peek(), Token::Impl | Token::Trait) {
            self.take();
        }
        let kind = match self.token {
            Token::Struct => self.struct_item()?,
            Token::Enum => self.enum_item()?,
            Token::Impl => self.impl_item()?,
            Token::Trait => self.trait_item()?,
            Token::Mod => self.mod_item()?,
            Token::Type => self.type_item()?,
            Token::Use => self.use_declaration()?,
            Token::MacroRules => self.macro_definition()?,
            Token::Extern if self.peek() == Token::Crate => self.extern_crate()?,
            Token::Static => self.constant(Kind::StaticItem)?,
            Token::Const if self.peek() == Token::Name => self.constant(Kind::ConstItem)?,
            _ => self.function()?,
        };
        require(
            !is_public
                || !matches!(
                    kind,
                    Kind::ImplItem | Kind::AssociatedType | Kind::MacroDefinition
                ),
        )?;
        self.finish(kind, start)
    }

    fn optional_visibility(&mut self) -> Read {
        let start = self.start();
        if !self.take_if(Token::Pub) {
            return Ok(());
        }
        if self.take_if(Token::OpenParen) {
            require(matches!(
                self.token,
                Token::Crate | Token::Super | Token::SelfValue
            ))?;
            self.take_as(NAME);
            self.expect(Token::CloseParen)?;
        }
        self.finish(Kind::VisibilityModifier, start)
    }

    /// The keyword, the name and the generic parameters.
    fn header_of_type(&mut self) -> Read {
        self.take();
        self.declared_type_name()?;
        self.optional_type_parameters()
    }

    fn struct_item(&mut self) -> Read<Kind> {
        self.header_of_type()?;
        if self.token == Token::OpenParen {
            self.tuple_fields()?;
            self.optional_where_clause()?;
            self.expect(Token::Semicolon)?;
        } else if !self.take_if(Token::Semicolon) {
            self.optional_where_clause()?;
            self.named_fields()?;
        }
        Ok(Kind::StructItem)
    }

    fn named_fields(&mut self) -> Read {
        self.list(Kind::FieldDeclarationList, BRACES, |cursor| {
            cursor.outer_attributes()?;
            let start = cursor.start();
            cursor.optional_visibility()?;
            cursor.expect_any_name(MEMBER_NAME)?;
            cursor.expect(Token::Colon)?;
            cursor.any_type()?;
            cursor.finish(Kind::Field, start)
        })
    }

    fn tuple_fields(&mut self) -> Read {
        self.list(Kind::OrderedFieldDeclarationList, PARENS, |cursor| {
            cursor.outer_attributes()?;
            cursor.optional_visibility()?;
            // To the grammar, it may be a visibility.
            require(cursor.token != Token::Crate)?;
            cursor.any_type()
        })
    }

    fn enum_item(&mut self) -> Read<Kind> {
        self.header_of_type()?;
        self.optional_where_clause()?;
        self.list(Kind::EnumVariantList, BRACES, Self::variant)?;
        Ok(Kind::EnumItem)
    }

    fn variant(&mut self) -> Read {
        self.outer_attributes()?;
        let start = self.start();
        self.expect_name(NAME)?;
        match self.token {
            Token::OpenBrace => self.named_fields()?,
            Token::OpenParen => self.tuple_fields()?,
            _ => {}
        }
        if self.take_if(Token::Equals) {
            self.expression()?;
        }
        self.finish(Kind::EnumVariant, start)
    }

    fn impl_item(&mut self) -> Read<Kind> {
        self.take();
        self.optional_type_parameters()?;
        self.trait_name()?;
        if self.token == Token::For {
            require(!self.last_is(Kind::FunctionType))?;
            self.take();
            self.any_type()?;
        }
        self.optional_where_clause()?;
        self.declaration_list()?;
        Ok(Kind::ImplItem)
    }

    fn trait_item(&mut self) -> Read<Kind> {
        self.header_of_type()?;
        self.optional_bounds()?;
        self.optional_where_clause()?;
        self.declaration_list()?;
        Ok(Kind::TraitItem)
    }

    fn mod_item(&mut self) -> Read<Kind> {
        self.take();
        self.expect_name(NAME)?;
        if !self.take_if(Token::Semicolon) {
            self.declaration_list()?;
        }
        Ok(Kind::ModItem)
    }

    fn declaration_list(&mut self) -> Read {
        let start = self.start();
        self.expect(Token::OpenBrace)?;
        while !self.take_if(Token::CloseBrace) {
            let call = self.start();
            if self.token == Token::Name {
                self.type_path()?;
                self.rest_of_macro_call(call)?;
            } else {
                self.nested(Field::Value, Self::item)?;
            }
        }
        self.finish(Kind::DeclarationList, start)
    }

    fn type_item(&mut self) -> Read<Kind> {
        self.header_of_type()?;
        let kind = if self.take_if(Token::Equals) {
            self.any_type()?;
            Kind::TypeItem
        } else {
            self.optional_bounds()?;
            Kind::AssociatedType
        };
        self.optional_where_clause()?;
        self.expect(Token::Semicolon)?;
        Ok(kind)
    }

    fn constant(&mut self, kind: Kind) -> Read<Kind> {
        self.take();
        self.take_if(Token::Mut);
        self.expect_name(NAME)?;
        self.expect(Token::Colon)?;
        self.any_type()?;
        if self.take_if(Token::Equals) {
            self.expression()?;
        }
        self.expect(Token::Semicolon)?;
        Ok(kind)
    }

    /// Masking has taken out its rules.
    fn macro_definition(&mut self) -> Read<Kind> {
        self.take();
        self.expect_name(NAME)?;
        self.expect(Token::OpenBrace)?;
        self.expect(Token::CloseBrace)?;
        Ok(Kind::MacroDefinition)
    }

    fn extern_crate(&mut self) -> Read<Kind> {
        self.take();
        self.take_as(NAME);
        self.expect_name(NAME)?;
        if self.take_if(Token::As) {
            self.expect_name(NAME)?;
        }
        self.expect(Token::Semicolon)?;
        Ok(Kind::ExternCrateDeclaration)
    }

    fn use_declaration(&mut self) -> Read<Kind> {
        self.take();
        self.use_clause()?;
        self.expect(Token::Semicolon)?;
        Ok(Kind::UseDeclaration)
    }

    fn use_clause(&mut self) -> Read {
        let start = self.start();
        self.simple_path()?;
        if self.take_if(Token::As) {
            require(matches!(self.token, Token::Name | Token::Underscore))?;
            self.take_as(NAME);
            return self.finish(Kind::UseAsClause, start);
        }
        if !self.take_if(Token::PathSeparator) {
            return Ok(());
        }

        match self.token {
            Token::Star => {
                self.take();
                self.finish(Kind::UseWildcard, start)
            }
            Token::OpenBrace => {
                self.nested(Field::Name, |it| {
                    it.list(Kind::UseList, BRACES, Self::use_clause)
                })?;
                self.finish(Kind::ScopedUseList, start)
            }
            _ => Err(Declined),
        }
    }
}

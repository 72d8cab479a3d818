//! Items and imports.

use smallvec::smallvec;

use super::cursor::Cursor;
use super::state::{Awaited, ScopeReader};
use crate::lang::outline::{
    Declaration, Definition, GenericName, ImportKind, ImportStatement, ScopeKind, Segments,
    TextKind, Visibility,
};
use crate::lang::rust::imports;
use crate::lang::rust::lexer::Token;
use crate::lang::{Binds, Import, ImportLeaf, ItemKind, ItemPath, Name, PathRoot};
use crate::term::Span;

impl<'s> ScopeReader<'s> {
    /// What follows `pub`.
    pub fn visibility(&mut self) {
        let mut ahead = self.cursor.clone();
        self.statement.visibility = Visibility::Public;
        let Some(opening) = ahead.advance().filter(|next| next.is(b'(')) else {
            return;
        };

        let inside = ahead.skip_group(opening);
        self.statement.visibility = match self.cursor.source[inside.range()].trim_ascii() {
            b"self" => Visibility::Private,
            b"super" => Visibility::Parent,
            b"crate" | [b'i', b'n', b' ', ..] => Visibility::Library,
            _ => return,
        };
        self.cursor = ahead;
    }

    pub fn variant(&mut self, name: Token) {
        self.statement.has_begun = true;
        self.statement.visibility = Visibility::Public;
        self.declare(name.span(), ItemKind::Variant);
    }

    /// Reads what `keyword` starts, and says whether it does start a declaration.
    pub fn declaration(&mut self, keyword: Token) -> bool {
        let is_at_start = !self.statement.has_begun;
        match self.cursor.text(keyword) {
            b"fn" => self.item(ItemKind::Value, ScopeKind::Block),
            b"struct" => self.item(ItemKind::Type, ScopeKind::Block),
            b"union" if is_at_start && self.is_before_name() => {
                self.item(ItemKind::Type, ScopeKind::Block);
            }
            b"enum" => self.item(ItemKind::Type, ScopeKind::Variants),
            b"trait" => self.item(ItemKind::Trait, ScopeKind::Members),
            b"mod" => self.item(ItemKind::Module, ScopeKind::Module),
            b"type" => self.type_alias(),
            b"const" | b"static" if is_at_start => self.constant(),
            b"let" => self.local(),
            b"impl" if is_at_start => self.implementation(),
            b"use" if is_at_start => self.import(),
            b"extern" if is_at_start => self.external(),
            b"macro_rules" if self.cursor.sees_lone(b'!') => self.macro_definition(),
            _ => return false,
        }
        true
    }

    fn is_before_name(&self) -> bool {
        let next = self.cursor.peek();
        next.is_some_and(|next| self.cursor.is_name(next))
    }

    fn declare(&mut self, span: Span, kind: ItemKind) -> usize {
        let declaration = Declaration {
            name: self.cursor.name(span),
            span,
            kind,
            visibility: self.statement.visibility,
            is_conditional: self.declares_conditionally(),
            is_symbol: self.declares_symbol(),
            definition: Definition {
                locations: std::mem::take(&mut self.statement.locations),
                ..Definition::default()
            },
        };
        self.contents.declarations.push(declaration);
        self.contents.declarations.len() - 1
    }

    /// Declares the name that comes next, if one does.
    fn declare_next(&mut self, kind: ItemKind) -> Option<usize> {
        self.statement.has_begun = true;
        self.contents.declares_argument |= self.cursor.sees("$");
        let name = self.cursor.eat_name()?;
        Some(self.declare(name, kind))
    }

    fn item(&mut self, kind: ItemKind, body: ScopeKind) {
        // `fn(u8)` is a type.
        if !self.is_before_name() && !self.cursor.sees("$") {
            self.statement.has_begun = true;
            return;
        }

        let declaration = self.declare_next(kind);
        let keeps_body = matches!(body, ScopeKind::Module | ScopeKind::Variants);
        self.statement.awaits = Some(Awaited::Body {
            kind: body,
            of: if keeps_body { declaration } else { None },
        });
        self.generic_parameters();
        if kind == ItemKind::Value {
            self.put_off_header();
        }
    }

    /// Gives a cursor that has passed them. They are still to be read for their mentions.
    fn generic_parameters(&mut self) -> Cursor<'s> {
        let mut ahead = self.cursor.clone();
        for span in ahead.skip_generics() {
            self.generic_name(self.cursor.name(span), None);
        }
        ahead
    }

    fn generic_name(&mut self, name: Name, alias_of: Option<ItemPath>) {
        let parameters = &mut self.contents.parameters;
        self.statement
            .first_parameter
            .get_or_insert(parameters.len());
        parameters.push(GenericName {
            name,
            reach: Span::at(self.cursor.offset()),
            alias_of,
        });
    }

    fn type_alias(&mut self) {
        let declaration = self.declare_next(ItemKind::Type);
        self.statement.awaits = Some(Awaited::Semicolon);
        let mut ahead = self.generic_parameters();
        if let Some(declaration) = declaration
            && ahead.eat("=")
        {
            self.contents.declarations[declaration].definition.alias_of = ahead.next_path();
        }
    }

    /// `const fn` and `const { … }` are no constants.
    fn constant(&mut self) {
        // `static ref` is how `lazy_static!` writes it.
        let _ = self.cursor.eat("mut") || self.cursor.eat("ref");
        if self.is_before_name() || self.cursor.sees("$") || self.cursor.sees("_") {
            self.declare_next(ItemKind::Value);
            self.statement.awaits = Some(Awaited::Semicolon);
        }
    }

    fn local(&mut self) {
        self.cursor.eat("mut");
        self.contents.declares_argument |= self.cursor.sees("$");
        if !self.statement.has_begun {
            self.statement.awaits = Some(Awaited::Semicolon);
        }
        self.statement.has_begun = true;
    }

    fn implementation(&mut self) {
        self.statement.has_begun = true;
        self.statement.awaits = Some(Awaited::Body {
            kind: ScopeKind::Members,
            of: None,
        });
        let ahead = self.generic_parameters();
        self.generic_name("Self".into(), implemented_type(ahead));
        self.put_off_header();
    }

    fn import(&mut self) {
        let rest = Span::new(self.cursor.offset(), self.scope.span.end());
        match imports::use_tree::statement(self.cursor.source, rest) {
            Some((leaves, end)) => {
                self.cursor.lexer.at = end;
                self.add_import(ImportKind::Items, leaves);
            }
            // In a macro's body it may be made of metavariables.
            None => {
                self.contents.declares_argument = true;
                self.statement.has_begun = true;
            }
        }
    }

    /// The cursor is after the statement.
    fn add_import(&mut self, kind: ImportKind, leaves: Vec<ImportLeaf>) {
        let end = self.cursor.offset();
        self.contents.imports.push(ImportStatement {
            span: Span::new(self.statement.start.unwrap_or(end), end),
            kind,
            visibility: self.statement.visibility,
            is_conditional: self.declares_conditionally(),
            leaves,
        });
        self.end_statement();
    }

    /// `extern crate`, an `extern` block, or the qualifier of a function.
    fn external(&mut self) {
        if self.cursor.eat("crate") {
            return self.external_crate();
        }
        self.statement.awaits = Some(Awaited::SharedBody);
    }

    fn external_crate(&mut self) {
        let Some(library) = self.cursor.advance() else {
            return;
        };
        let alias = self.cursor.eat("as").then(|| self.cursor.advance());
        let bound = alias.flatten().unwrap_or(library);
        self.cursor.eat(";");

        let (root, segment_spans): (_, Segments) = match self.cursor.text(library) {
            b"self" => (PathRoot::Top, smallvec![]),
            _ => (PathRoot::Global, smallvec![library.span()]),
        };
        let segments = segment_spans.iter().map(|&span| self.cursor.name(span));
        let path = ItemPath {
            root,
            segments: segments.collect(),
        };
        let binds = match self.cursor.text(bound) {
            b"_" => Binds::Nothing,
            _ => Binds::Name(self.cursor.name(bound.span())),
        };

        let leaf = ImportLeaf {
            import: Import::new(path, binds),
            span: library.span().join(bound.span()),
            segment_spans,
        };
        let kind = if self.statement.brings_macros {
            ImportKind::LibraryWithMacros
        } else {
            ImportKind::Library
        };
        self.add_import(kind, vec![leaf]);
    }

    fn macro_definition(&mut self) {
        self.cursor.advance();
        if self.statement.exports_macro {
            self.statement.visibility = Visibility::Public;
        }
        let declaration = self.declare_next(ItemKind::Macro);
        let _ = self.cursor.eat("$") && self.cursor.eat_name().is_some();
        let Some(opening) = self.cursor.peek().filter(|next| next.opens()) else {
            return;
        };

        self.cursor.advance();
        let body = self.child_scope(opening, ScopeKind::Block, TextKind::MacroBody);
        if let Some(declaration) = declaration {
            self.contents.declarations[declaration].definition.body = Some(body);
        }
        self.end_statement();
    }
}

/// `ahead` is after the generic parameters of an `impl`.
fn implemented_type(mut ahead: Cursor) -> Option<ItemPath> {
    let start = ahead.clone();
    while let Some(token) = ahead.advance() {
        match ahead.text(token) {
            b"for" if !ahead.sees("<") => return ahead.next_path(),
            b"{" | b"where" | b";" => break,
            _ => {}
        }
    }
    start.next_path()
}

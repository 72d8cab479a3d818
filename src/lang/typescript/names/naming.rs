//! TypeScript's part of name resolution.

use super::imports::{DEFAULT, Style, statement_at};
use super::lookups;
use super::modules::{FROM_TOP, is_relative};
use super::outline::read_scope;
use super::spelling::NewImport;
use super::tokens::Tokens;
use crate::lang::outline::{Contents, Scope};
use crate::lang::typescript::kind::Kind::{self, *};
use crate::lang::typescript::language::TypeScript;
use crate::lang::typescript::lex::Class;
use crate::lang::typescript::write::Habits;
use crate::lang::{
    Binds, Import, Item, ItemKind, ItemPath, Library, ListedItem, Name, Naming, NotImports, Owner,
    PathPosition, dotted,
};
use crate::term::{Label, PatternNode, Role, Span};
use crate::text::{BOM, before_blanks, has_blank_line_after, has_blank_line_before};

/// A `using` imports what nothing declares from a module of this name, which no file can import.
const GLOBAL: &str = "globalThis";

/// `node:fs` is `fs`.
pub fn package_name(specifier: &Name) -> Name {
    specifier
        .as_str()
        .strip_prefix("node:")
        .map_or_else(|| specifier.clone(), Name::from)
}

/// Where the first statement starts that is no directive, with the comments that belong to it.
pub fn start_of_code(language: TypeScript, source: &[u8]) -> usize {
    let mut lexer = language
        .lexer(source, Span::new(0, source.len()))
        .peekable();
    let mut start = None;
    while let Some(token) = lexer.next() {
        let is_directive = token.class == Class::String
            && lexer.peek().is_none_or(|it| it.is(";") || it.starts_line);
        let is_header = token.text.starts_with(b"#!")
            || token.text.starts_with(b"///")
            || token.text.starts_with(b"// @ts-nocheck")
            || token.text.starts_with(b"// @ts-check")
            || has_blank_line_after(source, token.span.end());
        match token.class {
            Class::Comment
                if is_header || !(token.starts_line || token.span.start() <= BOM.len()) =>
            {
                start = None
            }
            Class::Comment
                if start.is_none() || has_blank_line_before(source, token.span.start()) =>
            {
                start = Some(token.span.start())
            }
            Class::Comment => {}
            _ if is_directive || token.is(";") => start = None,
            _ => return before_blanks(source, start.unwrap_or(token.span.start())),
        }
    }
    source.len()
}

impl Naming for TypeScript {
    fn read_scope(&self, source: &[u8], scope: &Scope) -> Contents {
        read_scope(*self, source, scope)
    }

    /// A word in an import or its specifier, the end of a `require`, or a default export.
    fn may_be_aliased_at(&self, source: &[u8], span: Span) -> bool {
        let (before, after) = (
            source[..span.start()].trim_ascii_end(),
            source[span.end()..].trim_ascii_start(),
        );
        after.starts_with(b"as")
            || matches!(after, [b':' | b'"' | b'\'', ..])
            || [").", "default", "class", "function"]
                .iter()
                .any(|it| before.ends_with(it.as_bytes()))
    }

    fn unwritten_name(&self) -> Option<&'static str> {
        Some(DEFAULT)
    }

    fn may_declare(&self, expression: &[u8]) -> bool {
        expression.contains(&b'{')
    }

    fn may_be_variable_at(&self, source: &[u8], span: Span) -> bool {
        !source[span.end()..].starts_with(b".") && !dotted::follows_dot(source, span.start())
    }

    fn is_later_segment_at(&self, source: &[u8], span: Span) -> bool {
        dotted::follows_dot(source, span.start())
    }

    fn glob_text(&self) -> Option<&'static str> {
        Some("export *")
    }

    fn modules_are_values(&self) -> bool {
        true
    }

    fn is_looked_up_at(&self, source: &[u8], span: Span) -> bool {
        lookups::is_looked_up_at(source, span)
    }

    fn end_of_holder(&self, source: &[u8], span: Span) -> Option<usize> {
        lookups::end_of_holder(source, span)
    }

    fn loaded_modules(&self, source: &[u8]) -> Vec<ItemPath> {
        lookups::loaded_modules(*self, source)
    }

    fn glob_may_bring(&self, _container: &Item, name: &Name) -> bool {
        name.as_str() != DEFAULT
    }

    fn package_name(&self, written: &Name) -> Name {
        package_name(written)
    }

    fn prelude(&self, name: &Name, _library: &Library) -> Vec<ListedItem> {
        let item = Item::top_of(Owner::Unread(GLOBAL.into())).member(name);
        vec![ListedItem {
            item,
            kind: ItemKind::Object,
        }]
    }

    fn imports_for(&self, quoted: &Import, _path: &[Name]) -> Vec<Import> {
        let Some(name) = quoted
            .bound_name()
            .filter(|_| quoted.path.segments[0].as_str() != GLOBAL)
        else {
            return Vec::new();
        };
        let numbered = (1..=3).map(|number| Import {
            binds: Binds::Name(format!("{name}{number}").as_str().into()),
            ..quoted.clone()
        });
        std::iter::once(quoted.clone()).chain(numbered).collect()
    }

    fn quoted_imports(&self, code: &str) -> Result<Vec<(Import, Span)>, NotImports> {
        let tokens = Tokens::of_file(*self, code.as_bytes());
        let mut imports = Vec::new();
        let mut at = 0;
        while let Some(token) = tokens.code.get(at) {
            let statement = statement_at(&tokens, at)
                .filter(|it| it.style != Style::Reexport && !it.entries.is_empty());
            let mut statement = statement.ok_or(NotImports {
                offset: token.span.start(),
            })?;
            if is_relative(&statement.module) {
                statement.module = format!("{FROM_TOP}{}", statement.module).as_str().into();
            }
            imports.extend(
                statement
                    .entries
                    .iter()
                    .map(|it| (statement.leaf(it).import, it.span)),
            );
            at = statement.end;
        }
        Ok(imports)
    }

    fn start_of_imports(&self, source: &[u8]) -> usize {
        start_of_code(*self, source)
    }

    fn path_position(&self, parent: &PatternNode, index: usize) -> PathPosition {
        let is_name = parent.children[index].label() == Some(Label::Name);
        match (Kind::of_label(parent.label), parent.children[index].role) {
            (Some(BreakStatement | ContinueStatement | ImportStatement), _) => {
                PathPosition::Verbatim
            }
            (Some(MemberExpression), _) if index == 0 => PathPosition::Reference,
            (Some(EnumDeclaration | FunctionDeclaration), Role::Other | Role::Member)
                if is_name =>
            {
                PathPosition::Declaration
            }
            (
                Some(ClassDeclaration | InterfaceDeclaration | TypeAliasDeclaration),
                Role::TypeName,
            ) => PathPosition::Declaration,
            (_, Role::Pattern | Role::TypeName) => PathPosition::Binder,
            (_, Role::Expression | Role::Type) => PathPosition::Reference,
            _ => PathPosition::Other,
        }
    }

    fn path_label(&self) -> Label {
        MemberExpression.label()
    }

    fn show_path(&self, path: &ItemPath) -> String {
        dotted::show(&path.segments).replace(FROM_TOP, "")
    }

    fn show_import(&self, import: &Import) -> String {
        let module = import.path.segments[0].as_str();
        let module = module.strip_prefix(FROM_TOP).unwrap_or(module).into();
        let habits = Habits {
            has_semicolons: true,
            quote: None,
        };
        NewImport::new(import, Style::Import, module).statement(&habits, " ")
    }
}

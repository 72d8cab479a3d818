//! Go's part of name resolution.

use super::declarations::{is_exported, read_file};
use super::imports::{Header, import_of, quoted_imports, show_spec};
use super::package_name::{assumed_name, longer_name};
use crate::lang::go::kind::Kind;
use crate::lang::go::language::Go;
use crate::lang::go::tokens::is_predeclared_type;
use crate::lang::outline::{Contents, Scope, Visibility};
use crate::lang::{
    Binds, Import, Item, ItemKind, Library, ListedItem, Name, Naming, NotImports, Owner,
    PathPosition, dotted,
};
use crate::term::{Label, PatternNode, Role, Span};

/// Go documents its predeclared names as a package of this name, which no file can import.
const BUILTIN: &str = "builtin";

fn is_predeclared(name: &Name) -> bool {
    let name = name.as_bytes();
    is_predeclared_type(name)
        || matches!(
            name,
            b"append" | b"cap" | b"clear" | b"close" | b"complex" | b"copy" | b"delete"
        )
        || matches!(
            name,
            b"imag" | b"len" | b"make" | b"max" | b"min" | b"new" | b"panic" | b"print"
        )
        || matches!(name, b"println" | b"real" | b"recover" | b"comparable")
        || matches!(name, b"true" | b"false" | b"iota" | b"nil")
}

impl Naming for Go {
    fn is_special_name(&self, name: &Name) -> bool {
        matches!(name.as_str(), "init" | "main")
    }

    fn read_scope(&self, source: &[u8], _scope: &Scope) -> Contents {
        read_file(source, &[])
    }

    fn read_scope_in(&self, source: &[u8], _scope: &Scope, library: &Library) -> Contents {
        read_file(source, library.dependencies())
    }

    /// Only a package gets another name, and its word ends an import's path.
    fn may_be_aliased_at(&self, source: &[u8], span: Span) -> bool {
        matches!(source.get(span.end()), Some(b'"' | b'`'))
    }

    /// Only a function's literal declares anything within an expression.
    fn may_declare(&self, expression: &[u8]) -> bool {
        expression.contains(&b'{')
    }

    fn may_be_variable_at(&self, source: &[u8], span: Span) -> bool {
        let after = &source[span.end()..];
        let is_used =
            after.starts_with(b"(") || (after.starts_with(b".") && !after.starts_with(b"..."));
        !is_used
            && !matches!(source[..span.start()], [.., before, b'.'] if !before.is_ascii_whitespace())
    }

    fn is_later_segment_at(&self, source: &[u8], span: Span) -> bool {
        dotted::follows_dot(source, span.start())
    }

    fn visibility_by_name(&self, name: &Name) -> Option<Visibility> {
        Some(if is_exported(name) {
            Visibility::Public
        } else {
            Visibility::Library
        })
    }

    fn glob_may_bring(&self, _container: &Item, name: &Name) -> bool {
        is_exported(name)
    }

    fn prelude(&self, name: &Name, _library: &Library) -> Vec<ListedItem> {
        Vec::from_iter(is_predeclared(name).then(|| ListedItem {
            item: Item::top_of(Owner::Unread(BUILTIN.into())).member(name),
            kind: ItemKind::Object,
        }))
    }

    fn imports_for(&self, quoted: &Import, _path: &[Name]) -> Vec<Import> {
        let path = &quoted.path.segments[0];
        if path.as_str() == BUILTIN {
            return Vec::new();
        }
        let numbered =
            (1..=3).map(|number| format!("{}{number}", assumed_name(path)).as_str().into());
        let aliases = std::iter::once(longer_name(path)).chain(numbered);
        let mut imports = vec![quoted.clone()];
        imports.extend(aliases.map(|alias| import_of(path, Binds::Name(alias))));
        imports
    }

    fn quoted_imports(&self, code: &str) -> Result<Vec<(Import, Span)>, NotImports> {
        quoted_imports(code.as_bytes())
    }

    fn start_of_imports(&self, source: &[u8]) -> usize {
        let Some(package) = Header::of(source).package else {
            return 0;
        };
        memchr::memchr(b'\n', &source[package.end()..])
            .map_or(0, |length| package.end() + length + 1)
    }

    fn path_position(&self, parent: &PatternNode, index: usize) -> PathPosition {
        use Kind::*;
        match (Kind::of_label(parent.label), parent.children[index].role) {
            (Some(ImportDeclaration | PackageClause), _) => PathPosition::Verbatim,
            (Some(BreakStatement | ContinueStatement | GotoStatement), _) => PathPosition::Verbatim,
            (Some(SelectorExpression), _) if index == 0 => PathPosition::Reference,
            (Some(FunctionDeclaration), _) if index == 1 => PathPosition::Declaration,
            (Some(TypeSpec | TypeAlias), _) if index == 0 => PathPosition::Declaration,
            (_, Role::Pattern | Role::TypeName) => PathPosition::Binder,
            (_, Role::Expression | Role::Type) => PathPosition::Reference,
            _ => PathPosition::Other,
        }
    }

    fn path_label(&self) -> Label {
        Kind::SelectorExpression.label()
    }

    fn show_import(&self, import: &Import) -> String {
        format!("import {}", show_spec(import, None))
    }
}

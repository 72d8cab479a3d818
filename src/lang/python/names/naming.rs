//! Python's part of name resolution.

use super::imports::{Spelling, quoted_imports};
use super::modules::is_package_file;
use super::outline::{FileKind, read_file};
use super::standard::{self, BUILTINS};
use crate::lang::outline::{Contents, Scope};
use crate::lang::python::kind::Kind;
use crate::lang::python::language::Python;
use crate::lang::{
    Bindings, Binds, Import, ImportForm, Item, ItemKind, ItemPath, Library, ListedItem, Name,
    Naming, NotImports, Owner, PathPosition, PathRoot, dotted,
};
use crate::term::{Label, Pattern, PatternNode, Role, Span};

impl Naming for Python {
    fn bindings(&self) -> Bindings {
        Bindings::InOrder
    }

    /// The scopes within a file are read with it.
    fn read_scope(&self, source: &[u8], _scope: &Scope) -> Contents {
        read_file(source, FileKind::Module)
    }

    fn read_scope_in(&self, source: &[u8], _scope: &Scope, library: &Library) -> Contents {
        match is_package_file(&library.root_file) {
            true => read_file(source, FileKind::Package),
            false => read_file(source, FileKind::Module),
        }
    }

    fn may_be_aliased_at(&self, source: &[u8], span: Span) -> bool {
        let after = source[span.end()..].trim_ascii_start();
        let before = source[..span.start()].trim_ascii_end();
        matches!(
            after,
            [b'\\' | b'#', ..] | [b'a', b's', b' ' | b'\t' | b'\\' | b'\r' | b'\n', ..]
        ) || before.ends_with(b" as")
    }

    /// The outline has every variable.
    fn may_be_variable_at(&self, _source: &[u8], _span: Span) -> bool {
        false
    }

    fn is_later_segment_at(&self, source: &[u8], span: Span) -> bool {
        dotted::follows_dot(source, span.start())
    }

    fn glob_text(&self) -> Option<&'static str> {
        Some("import *")
    }

    fn modules_are_values(&self) -> bool {
        true
    }

    fn end_of_holder(&self, source: &[u8], span: Span) -> Option<usize> {
        let before = source[..span.start().checked_sub(1)?].trim_ascii_end();
        let holder = before.strip_suffix(b",")?.trim_ascii_end();
        self.is_looked_up_at(source, span).then_some(holder.len())
    }

    /// As in `getattr(module, "name")`.
    fn is_looked_up_at(&self, source: &[u8], span: Span) -> bool {
        let [before @ .., quote @ (b'"' | b'\'')] = &source[..span.start()] else {
            return false;
        };
        source.get(span.end()) == Some(quote) && before.trim_ascii_end().ends_with(b",")
    }

    fn glob_may_bring(&self, _container: &Item, name: &Name) -> bool {
        !name.as_str().starts_with('_')
    }

    fn is_standard_library(&self, name: &Name) -> bool {
        standard::is_standard(name)
    }

    fn prelude(&self, name: &Name, _library: &Library) -> Vec<ListedItem> {
        Vec::from_iter(standard::is_builtin(name).then(|| ListedItem {
            item: Item::top_of(Owner::Unread(BUILTINS.into())).member(name),
            kind: ItemKind::Object,
        }))
    }

    fn needs_own_import(&self, path: &[Name]) -> Option<bool> {
        standard::is_standard(path.first()?).then(|| standard::is_module(path))
    }

    fn imports_for(&self, quoted: &Import, path: &[Name]) -> Vec<Import> {
        let loaded = quoted.loaded_path();
        // Where a builtin is hidden, to reach it through its module would only surprise.
        if quoted.form == ImportForm::Item
            && matches!(&loaded[..], [first, _] if first.as_str() == BUILTINS)
        {
            return Vec::new();
        }

        let mut imports = vec![quoted.clone()];
        match (&quoted.form, &loaded[..]) {
            (ImportForm::Item, [package, inner @ .., _]) => {
                let form = ImportForm::Package(inner.to_vec());
                imports.push(import_of(&loaded[..1], package.clone(), form));
            }
            _ => {
                imports.extend(path.get(loaded.len()).map(|member| {
                    import_of(&path[..=loaded.len()], member.clone(), ImportForm::Item)
                }))
            }
        }

        let module = &loaded[..loaded.len() - usize::from(quoted.form == ImportForm::Item)];
        imports.extend(module.last().map(|last| {
            import_of(
                module,
                format!("_{last}").as_str().into(),
                ImportForm::Module,
            )
        }));
        imports
    }

    fn quoted_imports(&self, code: &str) -> Result<Vec<(Import, Span)>, NotImports> {
        quoted_imports(code.as_bytes())
    }

    fn path_position(&self, parent: &PatternNode, index: usize) -> PathPosition {
        use Kind::*;
        let child = &parent.children[index];
        let is_token = |at: Option<usize>, text: &str| {
            let node = at
                .and_then(|at| parent.children.get(at))
                .and_then(Pattern::node);
            node.is_some_and(|it| it.label == Label::Token && *it.text == *text.as_bytes())
        };
        let follows = |text| is_token(index.checked_sub(1), text);
        let precedes = |text| is_token(Some(index + 1), text);

        match (Kind::of_label(parent.label), child.role) {
            (Some(ImportStatement | ImportFromStatement), _) => PathPosition::Verbatim,
            (Some(Attribute), _) if index == 0 => PathPosition::Reference,
            _ if follows("def") || follows("class") => PathPosition::Declaration,
            (_, Role::Member) => PathPosition::Other,
            _ if child.label() == Some(Label::Name)
                && (follows("for")
                    || follows("as")
                    || precedes(":=")
                    || (precedes("=") && Assignment.label() == parent.label)) =>
            {
                PathPosition::Binder
            }
            (_, Role::Parameter | Role::Pattern) => PathPosition::Binder,
            (_, Role::Expression) => PathPosition::Reference,
            _ => PathPosition::Other,
        }
    }

    fn path_label(&self) -> Label {
        Kind::Attribute.label()
    }

    fn show_import(&self, import: &Import) -> String {
        Spelling::of(import).statement()
    }
}

fn import_of(path: &[Name], name: Name, form: ImportForm) -> Import {
    let path = ItemPath {
        root: PathRoot::Global,
        segments: path.to_vec(),
    };
    let binds = Binds::Name(name);
    Import { path, binds, form }
}

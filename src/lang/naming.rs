//! A language's rules for names that reach beyond one function.

use super::dotted;
use super::importing::Import;
use super::item::{Item, Library, ListedItem, ModulePlace};
use super::outline::{Contents, Declaration, Scope, Visibility};
use super::path::{ItemPath, Name, PathStart};
use crate::term::{Arena, Label, PatternNode, Placement, Span, Term};

/// What a name looks like by the language's conventions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameStyle {
    /// Also a function, a module or a macro.
    Variable,
    /// Also a trait, a variant or a constant.
    Type,
}

/// How much of the standard library a library is built with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hosting {
    Hosted,
    Freestanding,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PathPosition {
    Reference,
    /// The name of a macro that is called.
    Macro,
    /// It declares a local variable.
    Binder,
    /// It is the name in the declaration of an item.
    Declaration,
    /// It is a field or a later segment. There may be references within it.
    Other,
    /// Nothing within it is a reference: it is an import, say.
    Verbatim,
}

/// Why the text of a `using` is not a list of imports.
pub struct NotImports {
    pub offset: usize,
}

/// What a quick look shows before a word, as the segment before it in a path.
pub enum Qualifier<'s> {
    Nothing,
    Named(&'s [u8]),
    /// The type that is being implemented there.
    OwnType,
    Unknown,
}

/// How code reaches the items of other files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Modules {
    /// A library declares a tree of modules, and any item can be written by its whole path. Types,
    /// values and macros each have their own names.
    Tree,
    /// Each package is a `Library` of its own, which a file must import. A name means one thing, so
    /// a variable also hides the package at the start of a path.
    Packages,
}

/// When a declaration or an import takes effect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bindings {
    /// Before anything runs.
    Static,
    /// When it is run. A later one may bind the name again.
    InOrder,
}

/// The defaults are those of a language of packages, without macros or traits.
pub trait Naming {
    fn modules(&self) -> Modules {
        Modules::Packages
    }

    fn bindings(&self) -> Bindings {
        Bindings::Static
    }

    /// Reads one scope. It may skip over those within it.
    fn read_scope(&self, source: &[u8], scope: &Scope) -> Contents;

    /// The same, where it is known which library the file is in.
    fn read_scope_in(&self, source: &[u8], scope: &Scope, _library: &Library) -> Contents {
        self.read_scope(source, scope)
    }

    /// Whether the word at `span` may be given another name there, or be such a name.
    fn may_be_aliased_at(&self, _source: &[u8], _span: Span) -> bool {
        true
    }

    /// The name that an import may give another without writing it.
    fn unwritten_name(&self) -> Option<&'static str> {
        None
    }

    fn may_be_in_type_alias(&self, _source: &[u8], _span: Span) -> bool {
        false
    }

    /// Whether the word at `span` may name the type that `Qualifier::OwnType` stands for.
    fn may_be_implemented_at(&self, _source: &[u8], _span: Span) -> bool {
        false
    }

    /// Whether the word at `span` may be the name in a module's declaration, or stand in an import.
    fn may_be_module_at(&self, _source: &[u8], _span: Span) -> bool {
        true
    }

    /// Whether this text, which is part of an expression, may declare an item or start a scope.
    fn may_declare(&self, _expression: &[u8]) -> bool {
        true
    }

    fn qualifier_at<'s>(&self, _source: &'s [u8], _span: Span) -> Qualifier<'s> {
        Qualifier::Unknown
    }

    /// Whether the word at `span` may declare a local variable or name a field, unknown to the
    /// outline.
    fn may_be_variable_at(&self, _source: &[u8], _span: Span) -> bool {
        true
    }

    /// Where the names of the macros that a file defines are. It may give other spans too.
    fn macro_names(&self, _source: &[u8]) -> Vec<Span> {
        Vec::new()
    }

    /// Where the names of the macros that `region` calls are. It may give other spans too.
    fn macro_calls(&self, _source: &[u8], _region: Span) -> Vec<Span> {
        Vec::new()
    }

    /// Whether the word at `span` is surely the name in the declaration of a function.
    fn is_declared_at(&self, _source: &[u8], _span: Span) -> bool {
        false
    }

    /// Whether the word at `span` is surely the name of a field or a method.
    fn is_member_at(&self, _source: &[u8], _span: Span) -> bool {
        false
    }

    /// Whether the word at `span` is a segment of a path, and not its first.
    fn is_later_segment_at(&self, _source: &[u8], _span: Span) -> bool {
        false
    }

    /// The text of every import that passes all of a module's names on.
    fn glob_text(&self) -> Option<&'static str> {
        None
    }

    /// Whether an item of this name means something to the language itself.
    fn is_special_name(&self, _name: &Name) -> bool {
        false
    }

    /// Whether a module is a value, which code can pass round and take apart.
    fn modules_are_values(&self) -> bool {
        false
    }

    /// Whether the word at `span` is a string or a key by which code takes a member of a value.
    fn is_looked_up_at(&self, _source: &[u8], _span: Span) -> bool {
        false
    }

    /// Where the path ends of which the word at `span` takes a member, if the two are not written
    /// as one path.
    fn end_of_holder(&self, _source: &[u8], _span: Span) -> Option<usize> {
        None
    }

    /// The modules that expressions load, outside any import.
    fn loaded_modules(&self, _source: &[u8]) -> Vec<ItemPath> {
        Vec::new()
    }

    /// The places where a module that is declared in `parent` may be. Not all need exist.
    fn module_places(&self, _parent: &ModulePlace, _module: &Declaration) -> Vec<ModulePlace> {
        Vec::new()
    }

    fn name_style(&self, _name: &Name) -> NameStyle {
        NameStyle::Variable
    }

    /// How far an item is seen, where its name alone decides that.
    fn visibility_by_name(&self, _name: &Name) -> Option<Visibility> {
        None
    }

    /// Whether a glob of `container` may bring in this name, if it has no list of its exports.
    fn glob_may_bring(&self, _container: &Item, _name: &Name) -> bool {
        true
    }

    /// Whether a function of this name, called on a path, shows that the path is no trait.
    fn is_constructor(&self, _name: &Name) -> bool {
        false
    }

    /// Whether a call of this macro stands for the text of another file.
    fn includes_a_file(&self, _name: &Name) -> bool {
        false
    }

    /// Whether a library that is not read may well offer one item by both of these paths.
    fn may_be_reexport(&self, _first: &Item, _second: &Item) -> bool {
        false
    }

    /// The one name of a package that is not read, if imports may write it in several ways.
    fn package_name(&self, written: &Name) -> Name {
        written.clone()
    }

    /// Whether this is one of the names of the standard library.
    fn is_standard_library(&self, _name: &Name) -> bool {
        false
    }

    /// The names of the standard library that all stand for its top.
    fn twin_libraries(&self) -> &'static [&'static str] {
        &[]
    }

    /// The names by which a library can reach this standard item, the best first.
    fn standard_library_names(&self, _item: &Item, _hosting: Hosting) -> Vec<Name> {
        Vec::new()
    }

    fn standard_library_offers(&self, _library: &Name, _item: &Item) -> bool {
        true
    }

    /// Whether a library can use this name of the standard library without importing it.
    fn is_implicit_library(&self, _name: &Name, _hosting: Hosting, _library: &Library) -> bool {
        false
    }

    /// What a standard item has under this name. `None` if that is not known.
    fn standard_members(&self, _container: &Item, _name: &Name) -> Option<Vec<ListedItem>> {
        None
    }

    fn has_standard_traits(&self, _container: &Item) -> bool {
        false
    }

    /// What a name means where nothing else binds it.
    fn prelude(&self, _name: &Name, _library: &Library) -> Vec<ListedItem> {
        Vec::new()
    }

    /// Whether a path is that of a module which importing its package does not load. `None` if that
    /// is not known.
    fn needs_own_import(&self, _path: &[Name]) -> Option<bool> {
        Some(false)
    }

    /// The imports to try, in order, for the item at `path` that a `using` names through `quoted`.
    /// Each has a start of that path.
    fn imports_for(&self, quoted: &Import, _path: &[Name]) -> Vec<Import> {
        vec![quoted.clone()]
    }

    /// The imports that the text of a `using` makes, each with its span.
    fn quoted_imports(&self, code: &str) -> Result<Vec<(Import, Span)>, NotImports>;
    /// What a path would be that stood as the child of a quoted node at `index`.
    fn path_position(&self, parent: &PatternNode, index: usize) -> PathPosition;
    /// The label of the nodes `[prefix, separator, name]` that paths are made of.
    fn path_label(&self) -> Label;
    /// The token between the two parts of such a node.
    fn path_separator(&self) -> &'static str {
        "."
    }

    /// The path that a value spells, if it is no more than names.
    fn path_of(&self, term: Term) -> Option<ItemPath> {
        dotted::path_of(term, self.path_label())
    }

    /// The value of `prefix`, or else of `root`, followed by `segments`.
    fn path_term<'a>(
        &self,
        start: PathStart<'a>,
        segments: &[Name],
        placement: Placement<'a>,
        arena: &'a Arena,
    ) -> Term<'a> {
        dotted::path_term(start, segments, self.path_label(), placement, arena)
    }

    /// How a message writes a path.
    fn show_path(&self, path: &ItemPath) -> String {
        dotted::show(&path.segments)
    }

    /// The start of the first line that could have an import.
    fn start_of_imports(&self, _source: &[u8]) -> usize {
        0
    }

    /// A statement that makes this one import.
    fn show_import(&self, import: &Import) -> String;
}

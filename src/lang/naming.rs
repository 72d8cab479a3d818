//! A language's rules for names that reach beyond one function.

use super::importing::Import;
use super::item::{Item, Library, ListedItem, ModulePlace};
use super::outline::{Contents, Declaration, Scope};
use super::path::{ItemPath, Name, PathRoot};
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

pub trait Naming {
    /// Reads one scope, and skips over those within it.
    fn read_scope(&self, source: &[u8], scope: &Scope) -> Contents;
    /// Whether the word at `span` may be given another name there, or be such a name.
    fn may_be_aliased_at(&self, source: &[u8], span: Span) -> bool;
    fn may_be_in_type_alias(&self, source: &[u8], span: Span) -> bool;
    /// Whether the word at `span` may name the type that `Qualifier::OwnType` stands for.
    fn may_be_implemented_at(&self, source: &[u8], span: Span) -> bool;
    /// Whether this text, which is part of an expression, may declare an item or start a scope.
    fn may_declare(&self, expression: &[u8]) -> bool;
    fn qualifier_at<'s>(&self, source: &'s [u8], span: Span) -> Qualifier<'s>;
    /// Whether the word at `span` may declare a local variable, or be the name of a field.
    fn may_be_variable_at(&self, source: &[u8], span: Span) -> bool;
    /// Where the names of the macros that a file defines are. It may give other spans too.
    fn macro_names(&self, source: &[u8]) -> Vec<Span>;
    /// Whether the word at `span` is surely the name of a field or a method.
    fn is_member_at(&self, source: &[u8], span: Span) -> bool;
    /// Whether the word at `span` is a segment of a path, and not its first.
    fn is_later_segment_at(&self, source: &[u8], span: Span) -> bool;
    /// The places where a module that is declared in `parent` may be. Not all need exist.
    fn module_places(&self, parent: &ModulePlace, module: &Declaration) -> Vec<ModulePlace>;
    fn name_style(&self, name: &Name) -> NameStyle;
    /// Whether a function of this name, called on a path, shows that the path is no trait.
    fn is_constructor(&self, name: &Name) -> bool;
    /// Whether a call of this macro stands for the text of another file.
    fn includes_a_file(&self, name: &Name) -> bool;
    /// Whether a library may well offer one item by both of these paths.
    fn may_be_reexport(&self, first: &[Name], second: &[Name]) -> bool;

    /// Whether this is one of the names of the standard library.
    fn is_standard_library(&self, name: &Name) -> bool;
    /// The names by which a library can reach this standard item, the best first.
    fn standard_library_names(&self, item: &Item, hosting: Hosting) -> Vec<Name>;
    fn standard_library_offers(&self, library: &Name, item: &Item) -> bool;
    /// Whether a library can use this name of the standard library without importing it.
    fn is_implicit_library(&self, name: &Name, hosting: Hosting, library: &Library) -> bool;
    /// What a standard item has under this name. `None` if that is not known.
    fn standard_members(&self, container: &Item, name: &Name) -> Option<Vec<ListedItem>>;
    fn has_standard_traits(&self, container: &Item) -> bool;
    /// What a name means where nothing else binds it.
    fn prelude(&self, name: &Name, library: &Library) -> Vec<ListedItem>;

    /// The imports that the text of a `using` makes, each with its span.
    fn quoted_imports(&self, code: &str) -> Result<Vec<(Import, Span)>, NotImports>;
    /// What a path would be that stood as the child of a quoted node at `index`.
    fn path_position(&self, parent: &PatternNode, index: usize) -> PathPosition;
    /// The label of the nodes `[prefix, separator, name]` that paths are made of.
    fn path_label(&self) -> Label;
    /// The token between the two parts of such a node.
    fn path_separator(&self) -> &'static str;
    /// The path that a value spells, if it is no more than names.
    fn path_of(&self, term: Term) -> Option<ItemPath>;
    /// The value of `prefix`, or else of `root`, followed by `segments`.
    fn path_term<'a>(
        &self,
        start: PathStart<'a>,
        segments: &[Name],
        placement: Placement<'a>,
        arena: &'a Arena,
    ) -> Term<'a>;
    /// How a message writes a path.
    fn show_path(&self, path: &ItemPath) -> String;
    /// A statement that makes this one import.
    fn show_import(&self, import: &Import) -> String;
}

/// What the segments of a new path follow.
#[derive(Clone, Copy)]
pub enum PathStart<'a> {
    Root(PathRoot),
    Prefix(Term<'a>),
}

//! The outline of a file: its scopes, and what each declares, imports and mentions.
//!
//! It is read from tokens, without parsing, and may be read one scope at a time: a scope that no
//! question leads into is only skipped over. It need know nothing of local variables.

use std::sync::{Arc, OnceLock};

use smallvec::SmallVec;

use super::importing::ImportLeaf;
use super::item::ItemKind;
use super::path::{ItemPath, Name, PathRoot};
use crate::term::Span;

/// Scopes nested deeper than this are not read, and the names in them are in doubt.
pub const SCOPE_DEPTH_LIMIT: usize = 200;

#[derive(Debug)]
pub struct Scope {
    /// What lies between its delimiters.
    pub span: Span,
    pub kind: ScopeKind,
    pub text_kind: TextKind,
    pub depth: usize,
    /// Boxed, since most scopes are never read.
    pub contents: OnceLock<Box<Contents>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScopeKind {
    /// A file, or a module within one. It does not see the names of the scopes round it.
    Module,
    Block,
    /// The body of an enumeration. Its names are reached only by a path or an import.
    Variants,
    /// The body of a trait, class or the like. Only types can tell what refers to its names.
    Members,
    /// What stands between an item's name and its body. It declares nothing.
    Header,
    /// A name that is bound anywhere in it is its own throughout.
    Function,
    /// A name is its own once it has been bound, and the scopes within it do not see it.
    Class,
}

/// What kind of text a name stands in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextKind {
    Code,
    /// Its names are looked up where the macro is called.
    MacroBody,
    /// Tokens that a macro takes as they are.
    Data,
    /// A string that names an item, such as a format string.
    String,
    /// Also a type in a comment, an example in a docstring, or an entry in a list of exports. It
    /// follows its item.
    DocLink,
}

#[derive(Debug, Default)]
pub struct Contents {
    /// In order of their names.
    pub declarations: Vec<Declaration>,
    /// Generic parameters and the like, which only part of the scope sees.
    pub parameters: Vec<GenericName>,
    pub imports: Vec<ImportStatement>,
    /// In order of position, like all that follow.
    pub mentions: Vec<Mention>,
    pub children: Vec<Arc<Scope>>,
    /// The calls of macros that stand where they could declare something.
    pub macro_calls: Vec<MacroCall>,
    /// The code that only some configurations compile.
    pub conditional: Vec<Span>,
    /// The functions that only a build of the tests compiles.
    pub tests: Vec<Span>,
    /// In a macro's body: it declares a name that the caller gives.
    pub declares_argument: bool,
    /// In a macro's body: it puts a name that the caller gives after a dot or in a path.
    pub attaches_argument: bool,
    /// The names that stand alone among the arguments of any macro.
    pub lone_arguments: Vec<LoneArgument>,
    pub named_arguments: Vec<NamedArgument>,
    /// The library is built without the whole of the standard library.
    pub is_freestanding: bool,
    /// The names that are its module's, whatever the scopes between them bind.
    pub module_names: Vec<Name>,
    /// In a class: the expressions that run as functions, and so do not see its names.
    pub closures: Vec<Span>,
    /// The annotations that are never evaluated, and so need no import to have run.
    pub unevaluated: Vec<Span>,
    /// All that a glob of this module brings in, if it has a list of that.
    pub exports: Option<Vec<Name>>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Visibility {
    /// In its module, and the modules within that.
    #[default]
    Private,
    Parent,
    Library,
    /// Other files can reach it, but nothing shows that they are meant to.
    Reachable,
    Public,
    /// Only in other libraries: it is passed on, and binds no name where it stands.
    Outside,
}

#[derive(Debug)]
pub struct Declaration {
    pub name: Name,
    /// Of the name.
    pub span: Span,
    pub kind: ItemKind,
    pub visibility: Visibility,
    pub is_conditional: bool,
    /// The linker knows it by its name.
    pub is_symbol: bool,
    pub definition: Definition,
}

/// As much of a definition as names depend on.
#[derive(Debug, Default)]
pub struct Definition {
    /// The inside of a module, an enumeration or a macro, if it is in this file.
    pub body: Option<Arc<Scope>>,
    /// What an alias of a type stands for.
    pub alias_of: Option<ItemPath>,
    /// The files or folders that a module says it is in, in place of the usual ones.
    pub locations: Vec<String>,
    /// From where its name is bound, in a scope that binds in order.
    pub takes_effect: usize,
    pub shape: Shape,
}

/// What an item is, as far as the keys of literals depend on it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Shape {
    /// It may be a key.
    #[default]
    Value,
    Function,
    /// A type whose literals have fields as keys.
    Record,
    /// A type whose literals have values as keys.
    Collection,
    OtherType,
}

#[derive(Debug)]
pub struct GenericName {
    pub name: Name,
    /// The code that sees it.
    pub reach: Span,
    pub alias_of: Option<ItemPath>,
}

#[derive(Debug)]
pub struct ImportStatement {
    /// With its attributes and visibility.
    pub span: Span,
    pub kind: ImportKind,
    pub visibility: Visibility,
    pub is_conditional: bool,
    pub leaves: Vec<ImportLeaf>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ImportKind {
    Items,
    /// Names a library, and at the top of a library does so for all its modules.
    Library,
    /// The same, and brings in that library's macros.
    LibraryWithMacros,
}

/// Where the words of a path are.
pub type Segments = SmallVec<[Span; 3]>;

/// A path that refers to something, outside imports. Its first name may be a local variable.
#[derive(Debug)]
pub struct Mention {
    pub start: usize,
    pub root: PathRoot,
    /// Never empty.
    pub segments: Segments,
    pub usage: Usage,
    pub text_kind: TextKind,
}

/// What the tokens round a mention show of what it refers to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    Macro,
    /// It stands where a trait may.
    Bound,
    /// A type or a value.
    Other,
    /// The key of an element in a literal, so perhaps a field. It holds the position of the mention
    /// that names the literal's type.
    Key(Option<u32>),
    /// A type that gives its name to a field.
    Embedded,
}

#[derive(Debug)]
pub struct MacroCall {
    /// The last segment of its path.
    pub name: Name,
    /// With the path.
    pub span: Span,
    /// The names that stand alone among its arguments.
    pub lone_names: Vec<Span>,
}

#[derive(Debug)]
pub struct LoneArgument {
    pub word: Span,
    pub macro_name: Name,
}

/// An argument of a macro like `println!`. It hides an item of its name from the format string.
#[derive(Debug)]
pub struct NamedArgument {
    pub name: Name,
    pub format_string: Span,
}

impl Scope {
    pub fn of_file(text: &[u8]) -> Self {
        Self {
            span: Span::new(0, text.len()),
            kind: ScopeKind::Module,
            text_kind: TextKind::Code,
            depth: 0,
            contents: OnceLock::new(),
        }
    }

    pub fn child(&self, span: Span, kind: ScopeKind, text_kind: TextKind) -> Arc<Self> {
        Arc::new(Self {
            span,
            kind,
            text_kind,
            depth: self.depth + 1,
            contents: OnceLock::new(),
        })
    }
}

impl Contents {
    pub fn may_bind_names(&self) -> bool {
        !(self.declarations.is_empty() && self.imports.is_empty() && self.macro_calls.is_empty())
    }

    /// The positions of the declarations of `name`.
    pub fn declarations_of(&self, name: &Name) -> std::ops::Range<usize> {
        let start = self.declarations.partition_point(|it| it.name < *name);
        let end = self.declarations.partition_point(|it| it.name <= *name);
        start..end
    }

    pub fn child_at(&self, offset: usize) -> Option<&Arc<Scope>> {
        let after = self
            .children
            .partition_point(|it| it.span.start() <= offset);
        let child = self.children[..after].last()?;
        (offset <= child.span.end()).then_some(child)
    }

    /// The position of the mention that covers `offset`.
    pub fn mention_at(&self, offset: usize) -> Option<usize> {
        let after = self.mentions.partition_point(|it| it.start <= offset);
        let position = after.checked_sub(1)?;
        (offset < self.mentions[position].span().end()).then_some(position)
    }
}

impl Mention {
    pub fn span(&self) -> Span {
        self.span_of(self.segments.len())
    }

    /// From its start to the end of its first `length` segments.
    pub fn span_of(&self, length: usize) -> Span {
        Span::new(self.start, self.segments[length - 1].end())
    }
}

impl TextKind {
    /// In code, a module is always followed by one of its items.
    pub fn may_name_a_module(self) -> bool {
        matches!(self, Self::String | Self::DocLink)
    }
}

//! What the rest of the program needs to know about a source language.

// Some of it serves only the languages that can be left out.
#[cfg_attr(
    not(all(feature = "go", feature = "python", feature = "typescript")),
    allow(dead_code, unused_imports)
)]
mod backend;
mod circumstance;
mod definitions;
mod doctest;
mod dotted;
mod draft;
mod embedded;
#[cfg(feature = "go")]
mod go;
mod hole;
mod importing;
#[allow(dead_code, reason = "parts of it serve only languages of packages")]
mod item;
mod language;
mod marker;
mod naming;
mod offside;
#[allow(dead_code, reason = "parts of it serve only languages of packages")]
pub mod outline;
mod overlay;
mod path;
#[allow(dead_code, reason = "parts of it serve only languages of packages")]
mod project;
#[cfg(feature = "python")]
mod python;
mod queries;
mod reading;
mod registry;
mod rust;
mod scoping;
mod sorting;
#[cfg(feature = "typescript")]
mod typescript;
mod typing;
mod vocabulary;
mod writing;

pub use circumstance::{Circumstance, Configured, Setting, Version};
pub use definitions::{
    Call, Callee, DefinitionReader, Definitions, Function, SourceSet, SourceText,
};
pub use doctest::{Doctest, DoctestLine};
pub use embedded::{Accepts, Embedded, MacroBinding, MacroDefinition};
pub use hole::{Dollar, Filled, Hole, StandIn};
pub use importing::{Binds, Import, ImportEdit, ImportForm, ImportLeaf, LeafAt, TextReplacement};
pub use item::{
    Dialect, Item, ItemKind, Library, LibraryDependency, ListedItem, ModulePlace, Owner,
};
pub use language::Language;
pub use marker::{SkipWords, may_have_marker};
pub use naming::{
    Bindings, Hosting, Modules, NameStyle, Naming, NotImports, PathPosition, Qualifier,
};
pub use offside::Offside;
pub use overlay::{Overlay, Texts};
pub use path::{ItemPath, Name, PathRoot, PathStart};
pub use project::{BuildFiles, ImportRequest, Imported, PackageStep, Project};
pub use queries::{Queries, StringEdit};
pub use reading::{
    Comment, DEPTH_LIMIT, Documents, GapScanner, Neighbour, ReadError, Reading, Verbatim,
    VerbatimKind,
};
pub use registry::{ALL, DEFAULT, in_dialect, named, of_file, with_macro_bodies};
pub use scoping::{Access, Child, Enclosure, LocalScope, NamePosition, NamedInText, Scoping, Sees};
pub use sorting::{KindExtent, Sample, Sorting};
pub use typing::{
    Analyzer, Code, CodeKind, FileTypes, InferredType, Inquiry, NotKnown, Status, TypeForm,
    TypePath, TypeQuestion, TypeWriting, Typed, Typing,
};
pub use vocabulary::{Imbalance, NodeKind, Quoted, Sides, SnippetFrame, Sort, Vocabulary};
pub use writing::{Context, Conventions, Holds, Line, ListStyle, Separator, Writing};

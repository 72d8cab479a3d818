//! The types of source code: what the engine asks, and what a language's analyzer answers.

use std::ops::Index;
use std::path::Path;

use rustc_hash::FxHashMap;

use super::overlay::Texts;
use crate::diagnostic::Diagnostic;
use crate::term::{Pattern, Span, TypeId};

/// Some untouched source code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Code {
    pub span: Span,
    pub kind: CodeKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum CodeKind {
    Expression,
    Pattern,
    /// Also an item, or several.
    Statement,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum TypeQuestion {
    TypeOf(Code),
    /// How a named type is written in the place of some code.
    Spelling(Code, TypeId),
}

/// The type of some code.
#[derive(Clone, Debug)]
pub struct Typed {
    pub exact: TypeId,
    /// It and what the compiler dereferences it to there, each without its references.
    pub seen_as: Vec<TypeId>,
}

/// Why a type is not known, as the label of its code.
pub type NotKnown = &'static str;

#[derive(Clone, Debug)]
pub struct InferredType {
    /// The ways in which a pattern may spell it. The first is its value, and bears its id.
    pub forms: Vec<TypeForm>,
    pub writing: TypeWriting,
}

#[derive(Clone, Debug)]
pub struct TypeForm {
    /// Its slots count `parts`.
    pub pattern: Pattern,
    pub parts: Vec<TypeId>,
}

/// How a type goes into source code, apart from its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TypeWriting {
    AsItIs,
    /// It is a name, which may mean something else there.
    ByScope,
    /// Code cannot name it.
    Never,
}

/// What the analyzer has said of one file.
#[derive(Clone, Default)]
pub struct FileTypes {
    /// By `TypeId`.
    pub types: Vec<InferredType>,
    pub typed: FxHashMap<Code, Result<Typed, NotKnown>>,
    /// `None` if no path is known to mean the type there.
    pub spellings: FxHashMap<(Code, TypeId), Option<Pattern>>,
}

impl Index<TypeId> for FileTypes {
    type Output = InferredType;

    fn index(&self, id: TypeId) -> &InferredType {
        &self.types[id.0 as usize]
    }
}

/// A path by which a pattern names a type. The analyzer finds out which type that is.
pub struct TypePath {
    /// As source code writes it.
    pub written: String,
    /// The value that the pattern matches.
    pub pattern: Pattern,
}

/// A file, what is asked about it, and where the answers go.
pub struct Inquiry<'i> {
    /// Standard input and examples have none.
    pub path: Option<&'i Path>,
    pub text: &'i [u8],
    pub questions: Vec<TypeQuestion>,
    pub answers: &'i mut FileTypes,
}

/// Takes a few words on what is going on.
pub type Status = fn(&str);

/// One run has one. It starts no process until it is asked.
pub trait Analyzer: Send {
    /// These files are to count as having these texts. It comes before any question.
    fn overlay(&mut self, texts: Texts);
    /// Answers every question, if only to say that it does not know.
    fn answer(&mut self, inquiries: &mut [Inquiry], status: Status) -> Result<(), Diagnostic>;
    /// Ends its processes until it is asked again, and says what may explain unknown types.
    fn stop(&mut self) -> Option<Diagnostic>;
}

/// A language without an analyzer keeps these defaults, and a type condition is an error in it.
pub trait Typing {
    fn analyzer(&self, _paths: Vec<TypePath>) -> Option<Box<dyn Analyzer>> {
        None
    }

    /// Takes out of a type condition's pattern what types are not compared by.
    fn simplify_type_pattern(&self, _pattern: &mut Pattern) {}
}

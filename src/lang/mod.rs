//! What the rest of the program needs to know about a source language.

mod rust;

use crate::term::{Arena, Label, Pattern, Span, Term, Unfold};

pub const DEFAULT: &dyn Language = &rust::Rust;
pub const ALL: &[&dyn Language] = &[DEFAULT];

/// How deep a source file's syntax tree may be.
pub const DEPTH_LIMIT: usize = 50_000;

/// What a quote is read as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Expression,
    Statement,
    Item,
    Type,
    Pattern,
    Arm,
    Field,
    Name,
    /// Several expressions with commas between them, in place of one list element.
    Elements,
    /// The argument of `attr`.
    Attribute,
    /// The argument of `ensure_use`.
    Import,
}

impl Sort {
    pub const PREFIXES: [(&'static str, Self); 8] = [
        ("expr", Self::Expression),
        ("stmt", Self::Statement),
        ("item", Self::Item),
        ("type", Self::Type),
        ("pat", Self::Pattern),
        ("arm", Self::Arm),
        ("field", Self::Field),
        ("name", Self::Name),
    ];

    /// The order in which a quote without a prefix is tried. Items are among the statements.
    pub const GUESSES: [Self; 4] = [Self::Expression, Self::Statement, Self::Type, Self::Pattern];

    pub fn description(self) -> &'static str {
        match self {
            Self::Expression => "an expression",
            Self::Statement => "a statement",
            Self::Item => "an item",
            Self::Type => "a type",
            Self::Pattern => "a pattern",
            Self::Arm => "a match arm",
            Self::Field => "a field",
            Self::Name => "a name",
            Self::Elements => "a list of expressions",
            Self::Attribute => "an attribute",
            Self::Import => "the path of one import",
        }
    }
}

/// A `$x` or `$xs...` in a quote.
#[derive(Clone, Debug)]
pub struct Hole {
    /// Empty if it captures nothing.
    pub name: String,
    pub list: bool,
    /// Within the quote's text.
    pub span: Span,
}

/// The slots of `pattern` count `holes`.
pub struct Quoted {
    pub pattern: Pattern,
    pub holes: Vec<Hole>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReadError {
    /// At this offset.
    Syntax(usize),
    /// Nested past the limit, at this offset.
    TooDeep(usize),
}

/// A kind of node in the grammar, as `is` names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeKind(&'static str);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holds {
    /// Elements with a separator between them, spelled with any space that goes before it.
    Separated(&'static str),
    Statements,
    Items,
}

/// How a list is written. Its delimiters and separators are not among its children.
#[derive(Clone, Copy, Debug)]
pub struct ListStyle {
    pub open: &'static str,
    pub close: &'static str,
    pub holds: Holds,
    /// With a space inside the delimiters.
    pub padded: bool,
}

impl ListStyle {
    /// What lies between the delimiters of a list at `span`.
    pub fn inside(self, span: Span) -> Span {
        Span::new(
            span.start() + self.open.len(),
            span.end() - self.close.len(),
        )
    }

    pub fn separator(self) -> Option<&'static str> {
        match self.holds {
            Holds::Separated(separator) => Some(separator),
            Holds::Statements | Holds::Items => None,
        }
    }
}

/// Whether a separator follows a list element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    Required,
    Optional,
    Forbidden,
}

/// What surrounds a position, as far as parentheses depend on it. Only the language reads it.
/// The default is a position between delimiters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Context(u8);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verbatim {
    Literal,
    Comment(Comment),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Comment {
    /// Nothing can follow it on its line.
    pub ends_line: bool,
    pub documents: Documents,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Documents {
    Nothing,
    WhatFollows,
    WhatEncloses,
}

pub enum Imported<'a> {
    /// The container with the import, and the place of the new line.
    Added(Term<'a>, Span),
    AlreadyThere,
    /// Another import or an item, at this place, has the name.
    Clashes(Span),
    NotAContainer,
}

/// Labels and quotes: what a strategy file can say about the language.
pub trait Vocabulary {
    fn name(&self) -> &'static str;
    fn extension(&self) -> &'static str;
    fn label(&self, name: &str) -> Option<Label>;
    fn label_name(&self, label: Label) -> Option<&'static str>;
    fn file_label(&self) -> Label;
    fn node_kinds(&self) -> Vec<(&'static str, NodeKind)>;
    fn quote(&self, code: &str, sort: Sort, depth_limit: usize) -> Result<Quoted, ReadError>;
    /// What to put before and after a snippet to make a file of it.
    fn snippet_frame(
        &self,
        snippet: &str,
        sort: Option<Sort>,
    ) -> Option<(&'static str, &'static str)>;
}

/// From text to values.
pub trait Reading {
    /// Cuts `span` into items without parsing them, as the children of a file.
    fn skim<'a>(&self, source: &'a [u8], span: Span, arena: &'a Arena) -> Term<'a>;
    /// Parses `span` as the inside of a file or block, without cutting it first.
    fn parse<'a>(
        &self,
        source: &'a [u8],
        span: Span,
        holds: Holds,
        arena: &'a Arena,
    ) -> Result<Term<'a>, ReadError>;
    fn parse_unparsed<'a>(
        &self,
        source: &'a [u8],
        term: Term<'a>,
        arena: &'a Arena,
    ) -> Result<Term<'a>, ReadError>;
    /// What stands for an item with a syntax error.
    fn broken<'a>(&self, item: Term<'a>, arena: &'a Arena) -> Term<'a>;
    /// The comments and literals in `span`, which starts between two tokens.
    fn verbatim(&self, source: &[u8], span: Span) -> Vec<(Span, Verbatim)>;
    /// The first token in `span`, which starts between two tokens. Comments do not count.
    fn next_token(&self, source: &[u8], span: Span) -> Option<Span>;
    fn gap_scanner(&self) -> &'static dyn GapScanner;
}

/// What lies next to a token in raw text, beyond what values leave out.
pub enum Neighbour {
    /// The next token starts, or the one before ends, here.
    At(usize),
    /// It would take a lexer to tell.
    Unknown,
}

/// Quick and cautious looks at raw text.
pub trait GapScanner: Sync {
    /// Whether values leave this token out, so that the source may have more or fewer of them.
    fn is_ignorable(&self, token: &[u8]) -> bool;
    fn is_word_byte(&self, byte: u8) -> bool;
    fn after(&self, source: &[u8], offset: usize) -> Neighbour;
    fn before(&self, source: &[u8], offset: usize) -> Neighbour;
    /// Whether `offset` certainly is not in code. It may answer `false` when in doubt.
    fn is_commented_out(&self, source: &[u8], offset: usize) -> bool;
}

/// From values to text.
pub trait Writing {
    fn list_style(&self, label: Label, kids: &[Term]) -> Option<ListStyle>;
    fn separator_after(&self, list: Term, index: usize) -> Separator;
    /// Whether a child is in the value without being written, like the name of a shorthand field.
    fn is_implied(&self, parent: Label, index: usize) -> bool;
    fn context(&self, parent: Term, index: usize, outer: Context) -> Context;
    fn needs_parentheses(&self, parent: Term, index: usize, context: Context) -> bool;
    /// Whether parentheses round it would only be noise: a name, a literal, a call and the like.
    fn is_self_contained(&self, term: Term) -> bool;
    /// Whether a space goes before the child written at `position`, where nothing else decides.
    fn space_before(&self, parent: Term, position: usize) -> bool;
    /// Whether the end of `before` and the start of `after` would be read as other tokens.
    fn would_fuse(&self, before: &[u8], after: &[u8]) -> bool;
    /// Respells a changed node as its children require. The error is the children that cannot stand there.
    fn settle<'a>(&self, term: Term<'a>, arena: &'a Arena) -> Result<Term<'a>, Vec<Term<'a>>>;
    /// Whether `reread` is what `intended` becomes by standing in another role.
    fn is_recast<'a>(
        &self,
        intended: (Term<'a>, &dyn Unfold<'a>),
        reread: (Term<'a>, &dyn Unfold<'a>),
    ) -> bool;
}

/// The questions that conditions ask.
pub trait Queries {
    fn is_kind(&self, term: Term, kind: NodeKind) -> bool;
    fn is_pure(&self, term: Term) -> bool;
    fn is_macro_arguments(&self, term: Term) -> bool;
    fn is_visibility(&self, label: Label) -> bool;
    /// Whether each of several replacements needs this attribute, rather than just the first.
    fn is_conditional_attribute(&self, attribute: Term) -> bool;
    fn attributes<'a>(&self, term: Term<'a>, source: &dyn Unfold<'a>) -> Vec<Term<'a>>;
    fn fold(&self, term: Term) -> Option<String>;
    fn ensure_import<'a>(
        &self,
        term: Term<'a>,
        import: Term<'a>,
        source: &dyn Unfold<'a>,
        arena: &'a Arena,
    ) -> Imported<'a>;
    /// The format strings in `span` and the variables that they name.
    fn names_in_format_strings<'s>(&self, source: &'s [u8], span: Span) -> Vec<(&'s [u8], Span)>;
}

pub trait Language: Vocabulary + Reading + Writing + Queries + Sync {}

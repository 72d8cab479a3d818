//! Labels and quotes: what a strategy file can say about a language.

use std::path::Path;

use super::hole::Hole;
use super::language::Language;
use super::reading::ReadError;
use crate::term::{Label, Operator, Pattern, Slot, Span};

/// What a quote is read as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    Expression,
    Statement,
    Item,
    Type,
    Pattern,
    Arm,
    Field,
    Name,
    /// A function's declaration, with any of its parts left out but the name and the parameters.
    Function,
    /// Several expressions with commas between them, in place of one list element.
    Elements,
    /// The argument of `attr`.
    Attribute,
    /// The argument of `ensure_use`.
    Import,
}

impl Sort {
    pub const PREFIXES: [(&'static str, Self); 9] = [
        ("expr", Self::Expression),
        ("stmt", Self::Statement),
        ("item", Self::Item),
        ("type", Self::Type),
        ("pat", Self::Pattern),
        ("arm", Self::Arm),
        ("field", Self::Field),
        ("name", Self::Name),
        ("fn", Self::Function),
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
            Self::Function => "a function's declaration",
            Self::Elements => "a list of expressions",
            Self::Attribute => "an attribute",
            Self::Import => "the path of one import",
        }
    }
}

/// The slots of `pattern` count `holes`.
#[derive(Clone)]
pub struct Quoted {
    pub pattern: Pattern,
    pub holes: Vec<Hole>,
}

/// The two patterns of a rule.
#[derive(Clone)]
pub struct Sides {
    pub left: Pattern,
    pub right: Pattern,
}

/// What to put round an example's snippet to make a file of it.
#[derive(Clone, Copy)]
pub struct SnippetFrame {
    pub before: &'static str,
    pub after: &'static str,
}

/// Something in a quote that opens and does not close, or the reverse. Spans are within the quote.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Imbalance {
    Unclosed(Span),
    Unopened(Span),
    Mismatched { opening: Span, closing: Span },
    UnclosedString(Span),
    UnclosedComment(Span),
}

/// A kind of node in the grammar, as `is` names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeKind(pub(super) &'static str);

/// Labels and quotes: what a strategy file can say about the language.
pub trait Vocabulary {
    fn name(&self) -> &'static str;
    fn extensions(&self) -> &'static [&'static str];
    /// Whether this folder, which is named `vendor`, holds copies of dependencies.
    fn is_vendored(&self, _folder: &Path) -> bool {
        true
    }
    /// The language that reads this file, if it has several dialects and none is chosen yet.
    fn dialect(&self, path: Option<&Path>, text: &[u8]) -> Option<&'static dyn Language>;
    fn label(&self, name: &str) -> Option<Label>;
    fn label_name(&self, label: Label) -> Option<&'static str>;
    fn operator_symbol(&self, operator: Operator) -> &'static str;
    /// The value of a name that is written so: an escape for a keyword is no part of it.
    fn name_value<'t>(&self, written: &'t [u8]) -> &'t [u8];
    fn file_label(&self) -> Label;
    fn node_kinds(&self) -> Vec<(&'static str, NodeKind)>;
    /// The offset of a syntax error is within `code`. It is 0 if no one place is at fault.
    fn quote(&self, code: &str, sort: Sort, depth_limit: usize) -> Result<Quoted, ReadError>;
    /// The ordinary patterns that two `Sort::Function` quotes stand for. No function matches more
    /// than one. Captures from `first_free` on take the parts that the left side leaves out.
    /// `None` if the right side leaves out a part that cannot go.
    fn function_forms(&self, written: &Sides, first_free: Slot) -> Option<Vec<Sides>>;
    /// The other patterns that a rule's sides stand for, where the same code has several forms. No
    /// node matches two. One whose left side is marked as a statement matches only those.
    fn other_forms(&self, written: &Sides, first_free: Slot) -> Vec<Sides>;
    /// The first delimiter, string or comment of a quote that is left without its other end.
    fn imbalance(&self, code: &str) -> Option<Imbalance>;
    fn snippet_frame(&self, snippet: &str, sort: Option<Sort>) -> Option<SnippetFrame>;
}

//! The facts about a language, as data.
//!
//! A `&str` that names a kind of node or a field is spelled as the grammar spells it. A `K` is one
//! of the language's labels.

use crate::lang::{ListStyle, Sample, Sort};
use crate::term::{Operator, Role};

pub struct Table<K: 'static> {
    pub name: &'static str,
    pub extensions: &'static [&'static str],
    pub lexicon: Lexicon,

    // What the grammar's nodes become. Any other becomes the label of its name, or else a token.
    /// With its role, if the kind tells.
    pub names: &'static [(&'static str, Option<Role>)],
    pub numbers: &'static [&'static str],
    /// Operands with operators between them.
    pub operations: &'static [&'static str],
    /// They only group what is in them.
    pub parentheses: &'static [&'static str],
    /// Their children take their place.
    pub inlined: &'static [&'static str],
    /// What is in them is not mapped. `Parsing::leaf` makes their values.
    pub unread: &'static [&'static str],
    pub renamed: &'static [(&'static str, K)],
    /// Their whole text is one token. So is that of each of `literals`.
    pub atoms: &'static [K],
    pub literals: &'static [K],
    /// The literals that `replace` works on.
    pub strings: &'static [K],
    pub file: K,
    /// Stands for an item with a syntax error.
    pub error: K,
    /// An expression and its terminator, if the value has such a node.
    pub expression_statement: Option<K>,

    /// The kinds that have one role wherever they stand.
    pub roles: &'static [(Role, &'static [K])],
    /// The kinds whose place gives them their role, as it does to names, numbers and literals. Any
    /// kind that is in neither list has the role `Other`.
    pub placed: &'static [K],
    /// The first that fits counts. Where none does, the role is `Other`.
    pub places: &'static [(Role, Place<K>)],
    /// Where the name of a type is no use of that type.
    pub type_names: &'static [Place<K>],

    /// The binary operators, the loosest first.
    pub levels: &'static [Level],
    pub lists: &'static [(ListStyle, &'static [K])],

    /// The other names that `is` takes, for all nodes of a role.
    pub supertypes: &'static [(&'static str, Role)],
    /// The kinds that may do something, whatever their children are.
    pub effects: &'static [K],
    /// The kinds that do nothing, whatever their children are.
    pub inert: &'static [K],
    /// Code for the checker to put in holes. The first is a block.
    pub samples: &'static [Sample],

    /// Makes a file of the inside of a block.
    pub statements: Frame<K>,
    /// A sort may have several, which are tried in order.
    pub quote_frames: &'static [QuoteFrame<K>],
}

/// Enough about tokens to tell code from comments and literals.
pub struct Lexicon {
    pub line_comment: &'static str,
    /// How it opens and closes. It does not nest.
    pub block_comment: Option<(&'static str, &'static str)>,
    /// The first that fits counts.
    pub literals: &'static [LiteralForm],
    /// The marks that the source may have and values leave out, such as parentheses, separators and
    /// optional terminators.
    pub unvalued_marks: &'static [u8],
    /// What a line starts with if it goes on from the one above.
    pub continuing_marks: &'static [u8],
}

pub struct LiteralForm {
    /// Stands at both ends.
    pub quote: &'static str,
    /// A backslash keeps the next character from ending it.
    pub has_escapes: bool,
    pub spans_lines: bool,
}

/// Some of the children of some nodes.
pub struct Place<K: 'static> {
    /// Any, if it is empty.
    pub parents: &'static [K],
    /// Any, if it is empty.
    pub fields: &'static [&'static str],
}

impl<K> Place<K> {
    pub const fn within(parents: &'static [K]) -> Self {
        Self::fields_of(parents, &[])
    }

    pub const fn fields(fields: &'static [&'static str]) -> Self {
        Self::fields_of(&[], fields)
    }

    pub const fn fields_of(parents: &'static [K], fields: &'static [&'static str]) -> Self {
        Self { parents, fields }
    }
}

/// The operators that bind equally tightly, and how each is written.
pub struct Level {
    pub grouping: Grouping,
    pub operators: &'static [(Operator, &'static str)],
}

impl Level {
    pub const fn left(operators: &'static [(Operator, &'static str)]) -> Self {
        let grouping = Grouping::Left;
        Self {
            grouping,
            operators,
        }
    }
}

/// Which operand may be of its operator's own level without parentheses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Grouping {
    Left,
    Right,
    Neither,
}

/// The text that makes a file of something less.
#[derive(Clone, Copy)]
pub struct Frame<K: 'static> {
    pub before: &'static str,
    pub after: &'static str,
    /// The nodes that lead from the file to the one whose children were framed.
    pub path: &'static [K],
}

/// How a quote of one sort is read.
pub struct QuoteFrame<K: 'static> {
    pub sort: Sort,
    pub frame: Frame<K>,
    pub count: Count,
}

impl<K> QuoteFrame<K> {
    pub const fn new(sort: Sort, frame: Frame<K>, count: Count) -> Self {
        Self { sort, frame, count }
    }
}

/// How many nodes a quote may be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Count {
    One,
    Any,
}

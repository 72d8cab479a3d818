//! What every language shares: the way from a tree-sitter grammar to values, quotes and sorts.
//!
//! A language is a `Table` of facts, and four traits of hooks, each of which builds on the one
//! before. All but two hooks have defaults.
//!
//! | Trait | Its hooks |
//! |---|---|
//! | `Grammar` | The table, the parser, and the lexing of comments and literals |
//! | `Parsing` | What the parser is shown, and where the value differs from its tree |
//! | `Splitting` | Cutting a file into items, and parsing those on demand |
//! | `Quoting` | What stands in for a hole, and how a quote of each sort is read |
//!
//! With these it has `Reading` and `Vocabulary`, and with `SortedByTable` it has `Sorting`.

pub mod brackets;
mod builder;
mod depth;
mod frame;
mod gaps;
mod grammar;
mod index;
mod kind;
mod lexer;
mod map;
mod masked;
mod normalize;
mod parser;
pub mod queries;
pub mod quote;
mod reading;
mod shape;
mod sorting;
mod syntax_tree;
mod table;
#[cfg(test)]
pub mod table_check;
mod tree_builder;
mod vocabulary;

pub use builder::{Builder, extent, is_bare, placement_for};
pub use depth::DepthGauge;
pub use grammar::Grammar;
pub use index::IndexedTable;
pub use kind::GrammarKind;
pub(crate) use kind::grammar_kind;
pub use lexer::{Lexeme, Token, is_word_byte};
pub use map::{Parsing, map};
pub use masked::{Excerpt, Masked};
pub use normalize::{Branch, Leaf};
pub use parser::Parser;
pub use quote::Quoting;
pub use reading::Splitting;
pub use shape::Shape;
pub use sorting::SortedByTable;
#[cfg(test)]
pub use syntax_tree::SyntaxNode;
pub use syntax_tree::{Parsed, SyntaxTree};
pub use table::{Count, Frame, Grouping, Level, Lexicon, LiteralForm, Place, QuoteFrame, Table};
pub use tree_builder::{Field, Start, TreeBuilder};

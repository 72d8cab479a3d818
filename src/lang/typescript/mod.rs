//! Everything that is particular to TypeScript, JavaScript and JSX.
//!
//! They are one language with one set of labels, in three dialects. `lex` tells code from text,
//! `read` makes values of it with tree-sitter, and `write` makes text of values.

mod conditions;
mod config;
mod gaps;
mod kind;
mod language;
mod lex;
mod names;
mod precedence;
mod project;
mod quote;
mod read;
mod scoping;
mod strings;
mod table;
mod write;

pub use language::TypeScript;

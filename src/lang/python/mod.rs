//! Everything that is particular to Python, up to version 3.13.

mod kind;
mod language;
mod lex;
mod manifest;
mod names;
mod parse;
mod precedence;
mod project;
mod queries;
mod quote;
mod scoping;
mod strings;
mod table;
mod write;

pub use language::Python;

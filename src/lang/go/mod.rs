//! Everything that is particular to Go.
//!
//! `table` has the facts. `mask` shows tree-sitter the code with its semicolons, and `normalize`
//! gives each construct one value, however the grammar happened to read it.

mod ambiguity;
mod comments;
mod conditions;
mod jumps;
mod kind;
mod kinds;
mod language;
mod legalize;
mod lookahead;
mod mask;
mod mend;
mod names;
mod normalize;
mod parentheses;
mod project;
mod quote;
mod reading;
mod scoping;
mod spacing;
mod strings;
mod table;
mod tokens;
mod writing;

pub use language::Go;

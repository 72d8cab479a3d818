//! Everything that is particular to Rust.

mod arguments;
mod conditions;
mod disguise;
mod fragment;
mod gaps;
mod grammar;
mod holes;
mod imports;
mod kind;
mod legalize;
mod lexer;
mod manifest;
mod map;
mod mask;
mod names;
mod normalize;
mod operators;
mod parentheses;
mod precedence;
mod project;
mod queries;
mod quote;
mod quote_error;
mod quote_layout;
mod reading;
mod recast;
mod scoping;
mod shorthand;
mod spacing;
mod split;
mod standard;
mod surroundings;
mod validity;
mod variables;
mod vocabulary;
mod writing;

/// The language. `vocabulary`, `reading`, `writing` and `conditions` each implement one part.
pub struct Rust;

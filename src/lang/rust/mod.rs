//! Everything that is particular to Rust.

mod cargo_files;
mod comments;
mod conditions;
mod definitions;
mod doctests;
mod documentation;
mod embedded;
mod gaps;
mod imports;
mod inference;
mod keywords;
mod kind;
mod legalize;
mod lexer;
mod macro_definitions;
mod macro_matcher;
mod manifest;
mod names;
mod naming;
mod operators;
mod outline;
mod parentheses;
mod parse;
mod precedence;
mod project;
mod qualifiers;
mod queries;
mod quote;
mod reading;
mod recast;
mod rustfmt;
mod scoping;
mod settings;
mod shorthand;
mod spacing;
mod standard;
mod strings;
mod surroundings;
mod tokens;
mod validity;
mod variables;
mod vocabulary;
mod writing;

/// The language. `vocabulary`, `reading`, `writing` and `conditions` each implement one part.
pub struct Rust {
    /// Whether the bodies of `macro_rules!` are code.
    pub(super) reads_macro_bodies: bool,
}

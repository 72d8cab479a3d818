//! The types of Rust code, from rust-analyzer.
//!
//! `analyzer` takes the questions. `launch` and `settings` start a server for the files' projects,
//! and `session` talks to it. It shows a type as text, in a `hover`, which `type_text` reads as a
//! `ty`. Where it would show none, it is given a copy of the file with a `probe` in it. `table`
//! makes values of the types, with the other `names` that a pattern may use, and `spelling` finds
//! out how one is written at some place.

mod analyzer;
mod asking;
mod defaults;
mod fallback;
mod hover;
mod launch;
mod names;
mod probe;
mod session;
mod settings;
mod spelling;
mod surroundings;
mod table;
#[cfg(test)]
mod tests;
mod ty;
mod type_text;
mod typing;

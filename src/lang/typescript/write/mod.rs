//! From values to text, and what a compiler would reject there.
//!
//! `mend` respells each changed node for its children, and `validity` says what cannot be mended.
//! `finish` then goes down the whole file, for what depends on its habits or on the old text.

mod build;
mod context;
mod finish;
mod guard;
mod habits;
mod mend;
mod parentheses;
mod shorthand;
mod spacing;
mod validity;
mod writing;

pub use habits::Habits;

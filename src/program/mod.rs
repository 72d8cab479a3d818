//! A strategy file and its imports, as one graph of strategies.
//!
//! `load` reads the files, `elaborate` resolves names and applies combinators and `def`s, and
//! `lower` turns each rule into patterns. The result is the [`Program`] of `graph`. The checker and
//! the engine both read it, so a type is a statement about what runs.

mod align;
mod allowance;
mod binding;
mod builtin;
mod doc_comment;
mod elaborate;
mod facts;
mod graph;
mod id;
mod item;
mod library;
mod load;
mod lower;
mod own_language;
mod regexes;
mod replacement;
mod report;
mod rule;
mod run_steps;
mod scope;
mod silencing;
mod strategy;
mod symbols;
mod text_file;
mod type_paths;
mod using;

pub use binding::{Binding, Entry, Example, Meaning};
pub use builtin::names as builtin_names;
pub use facts::Facts;
pub use graph::Program;
pub use id::{RuleId, StrategyId};
pub use item::{ItemPurpose, QuotedItem};
pub use library::{LIBRARY, PRELUDE, bundled};
pub use load::{Input, Request};
pub use replacement::Replacement;
pub use report::{Aim, Fixers, Level, Report};
pub use rule::{Condition, FreshName, Rule, RuleKind};
pub use silencing::Steps;
pub use strategy::{Case, OnVariable, Primitive, Relative, Strategy, Traversal};
pub use symbols::{Declared, Mention, Symbol, Symbols};
pub use text_file::{ReadFile, Unreadable, read_text};
pub use type_paths::TypeUse;

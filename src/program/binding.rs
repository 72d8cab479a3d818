//! The ways into the graph: what a strategy file names, and its examples.

use super::id::StrategyId;
use crate::diagnostic::{Location, WarningKind};
use crate::lang::{Import, Sort};

#[derive(Clone, Debug)]
pub struct Binding {
    pub name: String,
    /// The comment above it, without its delimiters.
    pub doc: Option<String>,
    pub body: Location,
    pub meaning: Meaning,
    pub strategy: StrategyId,
    pub reach: Reach,
    /// Whether it is an error for it to have no trace: not so for an expression given to `eval`.
    pub must_succeed: bool,
}

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Strategy,
    /// A result. It is held as the strategy that gives that result from any input.
    Result,
    /// A combinator of this many strategies, held as its application to `Strategy::Parameter`s.
    Combinator(usize),
}

/// Where a binding is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// At the top level of the file that was asked for.
    Own,
    Imported,
    /// In a `let … in`.
    Local,
}

/// A strategy that can be applied to files.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub strategy: StrategyId,
    /// The same strategy under `everywhere`.
    pub everywhere: StrategyId,
    pub at: Location,
}

/// A top-level name that the file can see at its end.
#[derive(Clone)]
pub(super) struct Export {
    pub name: String,
    /// The error is what the name stands for, if not a strategy.
    pub entry: Result<Entry, Meaning>,
}

#[derive(Clone, Debug)]
pub struct Example {
    pub name: String,
    pub at: Location,
    pub entry: Entry,
    pub sort: Option<Sort>,
    /// The imports of the `using`s above it.
    pub usings: Vec<Import>,
    pub input: String,
    /// `None` for `unchanged`.
    pub output: Option<String>,
}

/// A warning that a comment above a binding allows.
#[derive(Clone, Copy, Debug)]
pub struct Allowance {
    pub kind: WarningKind,
    /// The body of the binding.
    pub body: Location,
    pub strategy: StrategyId,
}

//! What the engine needs from the file that a term belongs to.

use crate::lang::{Circumstance, FileTypes, Imported};
use crate::program::{Relative, StrategyId};
use crate::term::{ParseOnDemand, Term};

/// How a strategy ends on a term that it cannot change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoOp {
    Succeeds,
    Fails,
}

pub trait Host<'a>: ParseOnDemand<'a> {
    /// How `strategy` ends on `term`, if that is known without running it.
    fn predict(&self, strategy: StrategyId, term: Term<'a>) -> Option<NoOp>;
    /// The value of the source, before any step.
    fn file(&self) -> Term<'a>;
    /// Whether `test` succeeds on some file of the run, if they have been looked at.
    fn holds_in_any_file(&self, test: StrategyId) -> Option<bool>;
    fn text(&self, term: Term<'a>) -> &'a [u8];
    fn relative(&self, relative: Relative, term: Term<'a>) -> Option<Term<'a>>;
    fn holds(&self, circumstance: &Circumstance, term: Term<'a>) -> bool;
    /// What is known so far. `None` for code that is not compiled.
    fn types(&self) -> Option<&'a FileTypes>;
    /// Adds the statement `import` to a file or module that lacks it.
    fn ensure_import(&self, container: Term<'a>, import: Term<'a>) -> Imported<'a>;
}

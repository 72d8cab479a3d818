//! What the printer must know of a language in which line ends and indentation are syntax.

use super::writing::Context;
use crate::term::{Span, Term};

pub trait Offside: Sync {
    /// Whether a bracket is open there, so that a line may break.
    fn is_bracketed(&self, context: Context) -> bool;
    /// Whether a statement or clause must start a line, and nothing may follow it on its last.
    fn needs_own_lines(&self, term: Term) -> bool;
    /// Whether a line ends in `span` with no bracket open and nothing to join it to the next.
    fn has_loose_line_break(&self, text: &[u8], span: Span) -> bool;
    /// Whether grouping parentheses may stand round a child.
    fn takes_parentheses(&self, parent: Term, index: usize) -> bool;
    /// What stands between two statements on one line.
    fn statement_separator(&self) -> &'static str;
}

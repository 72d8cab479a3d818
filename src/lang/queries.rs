//! The questions that conditions ask.

use super::project::Project;
use super::vocabulary::NodeKind;
use crate::term::{Label, ParseOnDemand, Span, Term};

/// The questions that conditions ask.
pub trait Queries {
    fn is_kind(&self, term: Term, kind: NodeKind) -> bool;
    fn is_pure(&self, term: Term) -> bool;
    fn is_macro_arguments(&self, term: Term) -> bool;
    fn is_visibility(&self, label: Label) -> bool;
    /// Whether each of several replacements needs this attribute, rather than just the first.
    fn is_conditional_attribute(&self, attribute: Term) -> bool;
    fn attributes<'a>(&self, term: Term<'a>, source: &dyn ParseOnDemand<'a>) -> Vec<Term<'a>>;
    fn fold(&self, term: Term) -> Option<String>;
    /// The project for one run.
    fn project(&self) -> Box<dyn Project>;
    /// The format strings in `span` and the variables that they name.
    fn names_in_format_strings<'s>(&self, source: &'s [u8], span: Span) -> Vec<(&'s [u8], Span)>;
}

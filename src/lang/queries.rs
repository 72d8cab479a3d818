//! The questions that conditions ask.

use super::vocabulary::NodeKind;
use crate::term::{Arena, Label, ParseOnDemand, Span, Term};

pub enum Imported<'a> {
    /// The container with the import, and the place of the new line.
    Added(Term<'a>, Span),
    AlreadyThere,
    /// Another import or an item, at this place, has the name.
    Clashes(Span),
    NotAContainer,
}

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
    fn ensure_import<'a>(
        &self,
        term: Term<'a>,
        import: Term<'a>,
        source: &dyn ParseOnDemand<'a>,
        arena: &'a Arena,
    ) -> Imported<'a>;
    /// The format strings in `span` and the variables that they name.
    fn names_in_format_strings<'s>(&self, source: &'s [u8], span: Span) -> Vec<(&'s [u8], Span)>;
}

//! The questions that conditions ask.

use super::definitions::DefinitionReader;
use super::project::Project;
use super::vocabulary::NodeKind;
use crate::term::{Arena, Label, ParseOnDemand, Span, Term};

/// Other text for a part of a string's value.
pub struct StringEdit {
    pub old: Span,
    pub new: Vec<u8>,
}

/// The questions that conditions ask.
pub trait Queries {
    fn is_kind(&self, term: Term, kind: NodeKind) -> bool;
    /// The rest of `is_kind`, for the kinds that differ only in their text.
    fn is_written_as<'t>(&self, _kind: NodeKind, _text: &dyn Fn() -> &'t [u8]) -> bool {
        true
    }
    fn is_pure(&self, term: Term) -> bool;
    fn is_macro_arguments(&self, _term: Term) -> bool {
        false
    }
    fn is_visibility(&self, _label: Label) -> bool {
        false
    }
    /// Whether each of several replacements needs this attribute, rather than just the first.
    fn is_conditional_attribute(&self, _attribute: Term) -> bool {
        false
    }
    fn attributes<'a>(&self, _term: Term<'a>, _source: &dyn ParseOnDemand<'a>) -> Vec<Term<'a>> {
        Vec::new()
    }
    fn fold(&self, term: Term) -> Option<String>;
    /// The text of a string literal, without its quotes and escapes.
    fn string_value(&self, term: Term) -> Option<Vec<u8>>;
    /// A string literal, which is `written` so, with these edits. They are in order. `None` if it
    /// cannot hold the result.
    fn edited_string<'a>(
        &self,
        term: Term,
        written: &[u8],
        edits: &[StringEdit],
        arena: &'a Arena,
    ) -> Option<Term<'a>>;
    /// Whether a carriage return alone ends a line to its compiler. Here it never does.
    fn has_lone_returns(&self) -> bool {
        false
    }
    fn definition_reader(&self) -> DefinitionReader;
    /// The project for one run.
    fn project(&self) -> Box<dyn Project>;
    /// The format strings in `span` and the variables that they name.
    fn names_in_format_strings<'s>(&self, _source: &'s [u8], _span: Span) -> Vec<(&'s [u8], Span)> {
        Vec::new()
    }
}

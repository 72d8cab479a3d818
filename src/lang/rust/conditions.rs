//! Answers the questions that conditions ask about Rust.

use super::definitions::add_definitions;
use super::kind::Kind;
use super::project::CargoProject;
use super::strings::Literal;
use super::{Rust, queries};
use crate::lang::{DefinitionReader, NodeKind, Project, Queries, StringEdit, backend};
use crate::term::{Arena, Label, ParseOnDemand, Span, Term};

impl Queries for Rust {
    fn is_kind(&self, term: Term, kind: NodeKind) -> bool {
        queries::is_kind(term, kind.0)
    }

    fn is_pure(&self, term: Term) -> bool {
        backend::queries::is_pure::<Self>(term)
    }

    fn is_macro_arguments(&self, term: Term) -> bool {
        queries::is_macro_arguments(term)
    }

    fn is_visibility(&self, label: Label) -> bool {
        label == Kind::VisibilityModifier.label()
    }

    fn is_conditional_attribute(&self, attribute: Term) -> bool {
        queries::is_conditional_attribute(attribute)
    }

    fn attributes<'a>(&self, term: Term<'a>, source: &dyn ParseOnDemand<'a>) -> Vec<Term<'a>> {
        queries::attributes(term, source)
    }

    fn fold(&self, term: Term) -> Option<String> {
        queries::fold(term)
    }

    fn string_value(&self, term: Term) -> Option<Vec<u8>> {
        Some(Literal::read(term)?.value)
    }

    fn edited_string<'a>(
        &self,
        term: Term,
        _written: &[u8],
        edits: &[StringEdit],
        arena: &'a Arena,
    ) -> Option<Term<'a>> {
        Literal::read(term)?.edited(edits, arena)
    }

    fn definition_reader(&self) -> DefinitionReader {
        add_definitions
    }

    fn project(&self) -> Box<dyn Project> {
        Box::new(CargoProject::default())
    }

    fn names_in_format_strings<'s>(&self, source: &'s [u8], span: Span) -> Vec<(&'s [u8], Span)> {
        queries::names_in_format_strings(source, span)
    }
}

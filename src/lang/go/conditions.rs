//! Answers the questions that conditions ask about Go.

use super::kind::Kind::{self, *};
use super::kinds;
use super::language::Go;
use super::project::GoProject;
use super::strings::{self, Literal};
use crate::lang::backend::queries::{self, arithmetic, integer_value};
use crate::lang::{DefinitionReader, NodeKind, Project, Queries, StringEdit};
use crate::term::{Arena, Label, Node, Term};

impl Queries for Go {
    fn is_kind(&self, term: Term, NodeKind(name): NodeKind) -> bool {
        kinds::is_kind(term, name)
    }

    fn is_written_as<'t>(&self, NodeKind(name): NodeKind, text: &dyn Fn() -> &'t [u8]) -> bool {
        match name {
            kinds::RAW_STRING => text().starts_with(b"`"),
            kinds::INTERPRETED_STRING => text().starts_with(b"\""),
            _ => true,
        }
    }

    fn is_pure(&self, term: Term) -> bool {
        queries::is_pure::<Self>(term)
    }

    /// Constants have no size, but a result that no integer type holds is in doubt.
    fn fold(&self, term: Term) -> Option<String> {
        let operator = term.operator()?;
        let value = arithmetic(
            operator,
            integer(term.children[1])?,
            integer(term.children[2])?,
        )?;
        u64::try_from(value).ok().map(|value| value.to_string())
    }

    fn string_value(&self, term: Term) -> Option<Vec<u8>> {
        Some(Literal::read(string_token(term)?.text)?.value)
    }

    fn edited_string<'a>(
        &self,
        term: Term,
        written: &[u8],
        edits: &[StringEdit],
        arena: &'a Arena,
    ) -> Option<Term<'a>> {
        let literal = Literal::read(written).or_else(|| Literal::read(string_token(term)?.text))?;
        let spelling = arena.bytes(&literal.edited(edits));
        let token = arena.spelled_token(strings::canonical(spelling, arena), spelling);
        Some(arena.node(Node::list(StringLiteral.label(), arena.terms(&[token]))))
    }

    fn definition_reader(&self) -> DefinitionReader {
        super::names::add_definitions
    }

    fn project(&self) -> Box<dyn Project> {
        Box::new(GoProject::default())
    }
}

fn string_token(term: Term<'_>) -> Option<Term<'_>> {
    match (Kind::of(term), term.children) {
        (Some(StringLiteral), [token]) => Some(token),
        _ => None,
    }
}

fn integer(term: Term) -> Option<u128> {
    if term.label != Label::Number || !term.children.is_empty() {
        return None;
    }
    let text = str::from_utf8(term.text).ok()?;
    match term.text {
        // A leading zero alone means octal.
        [b'0', b'0'..=b'9' | b'_', ..] => integer_value(&format!("0o{text}")),
        _ => integer_value(text),
    }
}

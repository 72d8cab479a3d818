//! Answers the questions that conditions ask about TypeScript.

use super::kind::Kind::{self, *};
use super::language::TypeScript;
use super::project::TypeScriptProject;
use super::strings::{self, Literal};
use crate::lang::backend::SortedByTable;
use crate::lang::backend::queries::{self, arithmetic, integer_value};
use crate::lang::{DefinitionReader, NodeKind, Project, Queries, StringEdit};
use crate::term::{Arena, Label, LabelSet, Node, Operator, ParseOnDemand, Role, Term};

/// The largest integer up to which a number holds every one.
const MAX_SAFE_INTEGER: u128 = (1 << 53) - 1;

impl SortedByTable for TypeScript {
    fn irregular_kind(name: &str) -> Option<LabelSet> {
        match name {
            "binary_expression" | "intersection_type" | "union_type" => {
                Some(LabelSet::of([Label::Op]))
            }
            "undefined" => Some(LabelSet::of([Label::Name])),
            "_statement" => Some(LabelSet::all()),
            _ => None,
        }
    }
}

impl Queries for TypeScript {
    fn is_kind(&self, term: Term, NodeKind(name): NodeKind) -> bool {
        let is_type = term.placement.role == Role::Type;
        match name {
            "binary_expression" => term.label == Label::Op && !is_type,
            "intersection_type" => term.operator() == Some(Operator::BitAnd) && is_type,
            "union_type" => term.operator() == Some(Operator::BitOr) && is_type,
            "undefined" => term.label == Label::Name && term.text == b"undefined",
            "_statement" => term.placement.statement,
            "identifier" => {
                term.label == Label::Name && !is_type && term.placement.role != Role::Member
            }
            _ => queries::is_kind::<Self>(term, name),
        }
    }

    fn is_pure(&self, term: Term) -> bool {
        queries::is_pure::<Self>(term)
    }

    fn is_visibility(&self, label: Label) -> bool {
        label == Modifiers.label()
    }

    fn attributes<'a>(&self, term: Term<'a>, _source: &dyn ParseOnDemand<'a>) -> Vec<Term<'a>> {
        let (decoration, _) = term.split_decoration();
        let decorators = decoration.iter().filter(|it| Decorator.is(it));
        decorators
            .flat_map(|it| it.children.last())
            .copied()
            .collect()
    }

    fn fold(&self, term: Term) -> Option<String> {
        let operator = term.operator()?;
        let (left, right) = (integer(term.children[1])?, integer(term.children[2])?);
        let is_exact = operator != Operator::Div || left.checked_rem(right)? == 0;
        let value =
            arithmetic(operator, left, right).filter(|it| is_exact && *it <= MAX_SAFE_INTEGER)?;
        Some(value.to_string())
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

    fn has_lone_returns(&self) -> bool {
        true
    }

    fn definition_reader(&self) -> DefinitionReader {
        super::names::add_definitions
    }

    fn project(&self) -> Box<dyn Project> {
        Box::new(TypeScriptProject::default())
    }
}

fn string_token(term: Term<'_>) -> Option<Term<'_>> {
    match (Kind::of(term), term.children) {
        (Some(StringLiteral), [token]) => Some(token),
        _ => None,
    }
}

/// A leading zero alone may mean octal.
fn integer(term: Term) -> Option<u128> {
    let is_plain = term.label == Label::Number && !matches!(term.text, [b'0', b'0'..=b'9', ..]);
    integer_value(str::from_utf8(term.text).ok().filter(|_| is_plain)?)
        .filter(|it| *it <= MAX_SAFE_INTEGER)
}

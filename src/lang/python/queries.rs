//! Answers the questions that conditions ask about Python.

use super::kind::Kind::{self, *};
use super::kind::Unparsed;
use super::language::{Parses, Python, parsing};
use super::lex::{Line, detached_lines};
use super::parse;
use super::precedence::Precedence;
use super::project::PythonProject;
use super::strings;
use super::table::TABLE;
use crate::lang::backend::queries::{self, arithmetic, integer_value};
use crate::lang::backend::{Builder, SortedByTable};
use crate::lang::{DefinitionReader, NodeKind, Project, Queries, StringEdit};
use crate::term::{
    Arena, Label, LabelSet, Node, Operator, ParseOnDemand, Role, Span, Term, with_stack,
};

impl SortedByTable for Python {
    fn irregular_kind(name: &str) -> Option<LabelSet> {
        let labels = |kinds: &[Kind]| LabelSet::of(kinds.iter().map(|kind| kind.label()));
        Some(match name {
            "binary_operator" | "boolean_operator" => LabelSet::of([Label::Op]),
            "comparison_operator" => LabelSet::of([Label::Op, ComparisonOperator.label()]),
            "assignment" => labels(&[Assignment, AnnotatedAssignment]),
            "string" => labels(&[StringLiteral, FormatString]),
            "decorated_definition" | "expression_statement" => LabelSet::all(),
            _ => return None,
        })
    }
}

impl Queries for Python {
    fn is_kind(&self, term: Term, NodeKind(name): NodeKind) -> bool {
        let inner = term.undecorated();
        let is_comparison = Precedence::of(inner) == Precedence::of_operator(Operator::Eq);
        let is_boolean = matches!(inner.operator(), Some(Operator::And | Operator::Or));

        match name {
            "binary_operator" => inner.label == Label::Op && !is_comparison && !is_boolean,
            "boolean_operator" => is_boolean,
            "comparison_operator" => is_comparison,
            "assignment" => Assignment.is(inner) || AnnotatedAssignment.is(inner),
            "string" => StringLiteral.is(inner) || FormatString.is(inner),
            "decorated_definition" => term.label == Label::Decorated,
            "expression_statement" => {
                inner.placement.statement && inner.placement.role == Role::Expression
            }
            _ => queries::is_kind::<Self>(inner, name),
        }
    }

    fn is_pure(&self, term: Term) -> bool {
        match (Unparsed::of(term), Kind::of(term.undecorated())) {
            (Some(_), _) => is_pure_statement(term.text),
            (_, Some(kind)) if TABLE.effects.contains(&kind) => false,
            (_, Some(kind)) if TABLE.inert.contains(&kind) => true,
            _ => with_stack(|| term.children.iter().all(|child| self.is_pure(child))),
        }
    }

    /// The expression of each decorator.
    fn attributes<'a>(&self, term: Term<'a>, _: &dyn ParseOnDemand<'a>) -> Vec<Term<'a>> {
        let (decorators, _) = term.split_decoration();
        decorators
            .iter()
            .flat_map(|it| it.children.last())
            .copied()
            .collect()
    }

    /// A `/` gives a float, and is not folded.
    fn fold(&self, term: Term) -> Option<String> {
        let operator = term.operator()?;
        let (left, right) = (integer(term.children[1])?, integer(term.children[2])?);
        let value = match operator {
            Operator::Div => None,
            Operator::FloorDiv => left.checked_div(right),
            Operator::Pow => left.checked_pow(right.try_into().ok()?),
            _ => arithmetic(operator, left, right),
        };
        value.map(|value| value.to_string())
    }

    fn string_value(&self, term: Term) -> Option<Vec<u8>> {
        match term.children {
            [token] if StringLiteral.is(term) => strings::value_of(token.text),
            _ => None,
        }
    }

    fn edited_string<'a>(
        &self,
        term: Term,
        written: &[u8],
        edits: &[StringEdit],
        arena: &'a Arena,
    ) -> Option<Term<'a>> {
        // In a file that is not UTF-8, what is written is not the value.
        let canonical = term.children.first()?.text;
        let written = if strings::canonical(written) == canonical {
            written
        } else {
            canonical
        };

        let spelling = strings::edited(written, edits)?;
        let token = arena.spelled_token(arena.bytes(&strings::canonical(&spelling)), &spelling);
        Some(arena.node(Node::list(StringLiteral.label(), arena.terms(&[token]))))
    }

    fn has_lone_returns(&self) -> bool {
        true
    }

    fn definition_reader(&self) -> DefinitionReader {
        super::names::add_definitions
    }

    fn project(&self) -> Box<dyn Project> {
        Box::new(PythonProject::default())
    }
}

/// `text` lacks the indentation of its first line. A definition is not worth parsing.
fn is_pure_statement(text: &[u8]) -> bool {
    let lines = detached_lines(text, Span::new(0, text.len()));
    let is_definition = |line: &Line| matches!(line.first_word(text), b"def" | b"class");
    if text.starts_with(b"@") || lines.first().is_none_or(is_definition) {
        return true;
    }

    let arena = Arena::default();
    let build = parsing(Builder::new(Python::LANGUAGE, text, &arena), Parses::AtOnce);
    let whole = Span::new(0, text.len());
    let parsed =
        parse::statements(build, &lines, whole).or_else(|_| parse::cases(build, &lines, whole));
    parsed.is_ok_and(|statements| statements.iter().all(|it| Python::LANGUAGE.is_pure(it)))
}

fn integer(term: Term) -> Option<u128> {
    if term.label != Label::Number || !term.children.is_empty() {
        return None;
    }
    integer_value(str::from_utf8(term.text).ok()?)
}

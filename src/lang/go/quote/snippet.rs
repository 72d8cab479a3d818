//! Makes a file of an example's snippet.

use crate::lang::backend::Quoting;
use crate::lang::go::kind::Kind::{self, *};
use crate::lang::go::language::{Builder, Go};
use crate::lang::go::legalize::is_statement;
use crate::lang::{SnippetFrame, Sort};
use crate::term::{Arena, Role, Span, Term};

/// The sorts that a snippet without a prefix is tried as.
const GUESSES: [Sort; 5] = [
    Sort::Expression,
    Sort::Statement,
    Sort::Type,
    Sort::Pattern,
    Sort::Arm,
];

pub fn frame(snippet: &str, sort: Option<Sort>) -> Option<SnippetFrame> {
    let text = format!(" {snippet}\n");
    let span = Span::new(1, text.len() - 1);
    let arena = Arena::default();
    let build = Builder::new(Go, text.as_bytes(), &arena);

    let read_as = |sort| Some((sort, Go::elements(build, span, sort).ok()?));
    let (sort, elements) = match sort {
        Some(sort) => read_as(sort)?,
        None => GUESSES.into_iter().find_map(read_as)?,
    };
    let has = |kinds: &[Kind]| {
        elements
            .iter()
            .any(|it| kinds.iter().any(|kind| kind.is(it)))
    };
    let declares = |element: &Term| Kind::of(element).is_some_and(Kind::is_declaration);

    let (before, after) = match sort {
        _ if !elements.is_empty() && elements.iter().all(declares) => ("", "\n"),
        Sort::Expression | Sort::Name if !elements.iter().all(|it| is_statement(it)) => {
            ("func example() {\n_ =\n", "\n}\n")
        }
        Sort::Type => ("type Example =\n", "\n"),
        Sort::Pattern => ("func example(\n", ",\n)\n"),
        Sort::Arm => frame_of_cases(&elements),
        Sort::Field if has(&[MethodElem]) => ("type Example interface {\n", "\n}\n"),
        Sort::Field if has(&[FieldDeclaration]) => ("type Example struct {\n", "\n}\n"),
        Sort::Field => ("var _ = Example{\n", ",\n}\n"),
        _ => ("func example() {\n", "\n}\n"),
    };
    Some(SnippetFrame { before, after })
}

fn frame_of_cases(cases: &[Term]) -> (&'static str, &'static str) {
    let lists = cases.iter().filter(|case| CaseClause.is(case));
    let roles: Vec<_> = lists
        .map(|case| case.children[1].children[0].placement.role)
        .collect();
    let before = if roles.contains(&Role::Other) {
        "func example() {\nselect {\n"
    } else if roles.contains(&Role::Type) {
        "func example() {\nswitch x.(type) {\n"
    } else {
        "func example() {\nswitch x {\n"
    };
    (before, "\n}\n}\n")
}

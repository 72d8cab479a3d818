//! Makes a file of an example's snippet.

use crate::lang::backend::Quoting;
use crate::lang::typescript::kind::Kind::*;
use crate::lang::typescript::language::{Builder, Dialect, TypeScript};
use crate::lang::{SnippetFrame, Sort};
use crate::term::{Arena, Span};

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
    let arena = Arena::default();
    let language = TypeScript::of(Dialect::of_text(snippet.as_bytes())).at_once();
    let build = Builder::new(language, text.as_bytes(), &arena);

    let read_as = |sort| {
        Some((
            sort,
            TypeScript::elements(build, Span::new(1, text.len() - 1), sort).ok()?,
        ))
    };
    let (sort, elements) = match sort {
        Some(sort) => read_as(sort)?,
        None => GUESSES.into_iter().find_map(read_as)?,
    };
    let (before, after) = match sort {
        Sort::Expression | Sort::Name => ("example(\n", "\n);\n"),
        Sort::Type => ("type Example =\n", "\n;\n"),
        Sort::Pattern => ("function example(\n", "\n) {}\n"),
        Sort::Arm => ("switch (example) {\n", "\n}\n"),
        Sort::Field if elements.iter().any(|it| Pair.is(it)) => ("example({\n", "\n});\n"),
        Sort::Field => ("class Example {\n", "\n}\n"),
        _ => ("", "\n"),
    };
    Some(SnippetFrame { before, after })
}

//! Keeps a statement that has no semicolon apart from the next.

use super::parentheses;
use crate::lang::Context;
use crate::lang::backend::Grammar;
use crate::lang::typescript::kind::Kind;
use crate::lang::typescript::language::TypeScript;
use crate::term::{Label, NothingUnparsed, ParseOnDemand, Term};

/// Whether the element at `index` would go on from the line above.
pub fn runs_on<'a>(
    list: Term<'a>,
    index: usize,
    source: &[u8],
    parser: &dyn ParseOnDemand<'a>,
) -> bool {
    let [.., previous, statement] = list.children[..=index] else {
        return false;
    };
    let starts_like_operator = match first_bytes(statement, source) {
        [b'+', b'+', ..] | [b'-', b'-', ..] => false,
        [first, ..] => b"([`+-*/<".contains(first),
        [] => false,
    };
    // A type ends with its line.
    starts_like_operator && !Kind::ObjectType.is(list) && ends_openly(previous, parser)
}

/// Whether the element before `index` needs a line break after it.
pub fn needs_line_break(list: Term, index: usize) -> bool {
    let previous = list.children[index - 1];
    match previous.label {
        Label::Unparsed(_) => !previous.text.ends_with(b";") && !previous.text.ends_with(b"}"),
        _ => ends_openly(previous, &NothingUnparsed),
    }
}

/// Whether it ends in a semicolon that is not written.
fn ends_openly<'a>(statement: Term<'a>, parser: &dyn ParseOnDemand<'a>) -> bool {
    let mut term = match Kind::of_any(statement) {
        Some(_) => statement,
        None => parser.parsed(statement),
    };
    while let Some(last) = term.children.last()
        && TypeScript::style_of_list(term.label, &[]).is_none_or(|style| style.close.is_empty())
    {
        term = last;
    }
    term.is_token(";") && term.written_len() == 0
}

/// What a node will start with, parentheses included.
fn first_bytes<'t>(mut term: Term<'t>, source: &'t [u8]) -> &'t [u8] {
    let mut context = Context::default();
    loop {
        let delimiter = TypeScript::style_of_list(term.label, &[]).map(|style| style.of(term).open);
        let index = term.written_at(0);
        let Some(&child) = term
            .children
            .get(index)
            .filter(|_| delimiter.is_none_or(str::is_empty))
        else {
            return delimiter.map_or(term.text, str::as_bytes);
        };

        context = parentheses::context(term, index, context);
        let old = term.original().and_then(|it| it.children.get(index));
        let keeps_parentheses = old.is_some_and(|old| {
            let lost_their_job = parentheses::is_self_contained(child) && child.label != old.label;
            source.get(old.placement.span.start()) == Some(&b'(')
                && old.source_span() != Some(old.placement.span)
                && !lost_their_job
        });
        if keeps_parentheses || parentheses::are_needed(term, index, context) {
            return b"(";
        }
        term = child;
    }
}

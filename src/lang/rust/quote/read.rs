//! From the text of a quote to its pattern.

use super::convert::Converter;
use super::elements::{NOT_THIS_SORT, elements};
use super::function;
use super::stand_in::{QuotedGroup, fill};
use crate::lang::rust::parse::{Builder, is_misread, may_need_repair};
use crate::lang::{Filled, Quoted, ReadError, Sort};
use crate::term::{Arena, Pattern, Role, Span};

pub fn quote(code: &str, sort: Sort, depth_limit: usize) -> Result<Quoted, ReadError> {
    let completed = match sort {
        Sort::Function => {
            return function::quote(code, |item| quote(item, Sort::Item, depth_limit));
        }
        Sort::Attribute if !code.trim_start().starts_with('#') => format!("#[{code}]"),
        Sort::Import => {
            let path = code.trim().trim_start_matches("use ").trim_end_matches(';');
            format!("use {path};")
        }
        _ => code.to_owned(),
    };
    let group = match sort {
        Sort::Statement | Sort::Item => QuotedGroup::Statements,
        Sort::Arm => QuotedGroup::Arms,
        _ => QuotedGroup::Other,
    };

    let filled = fill(&completed, group);
    match pattern(&filled, sort, depth_limit) {
        Ok(pattern) => Ok(Quoted {
            pattern,
            holes: filled.holes,
        }),
        Err(ReadError::Syntax(at)) if completed == code => {
            Err(ReadError::Syntax(filled.offset_in_quote(code, at)))
        }
        Err(ReadError::Syntax(_)) => Err(NOT_THIS_SORT),
        Err(error) => Err(error),
    }
}

fn pattern(filled: &Filled, sort: Sort, depth_limit: usize) -> Result<Pattern, ReadError> {
    let arena = Arena::default();
    let build = Builder::new(&filled.text, &arena);
    let span = filled.span();

    let elements = elements(build, span, sort)?;
    if elements.iter().any(|element| is_misread(element)) || fits_another_sort(build, span, sort) {
        return Err(NOT_THIS_SORT);
    }

    let mut pattern = Converter::new(build, filled).whole(&elements, depth_limit)?;
    // A stand-in may have been read as less than a node, or as more.
    if pattern.slots().len() != filled.holes.len() {
        return Err(NOT_THIS_SORT);
    }

    if sort == Sort::Name {
        pattern.role = Role::Any;
    }
    Ok(pattern)
}

/// Whether the grammar needs repairs to read it as `sort`, and none for another sort. `S { a, .. }`
/// can be the left side of an assignment, but on its own it is a pattern.
fn fits_another_sort(build: Builder, span: Span, sort: Sort) -> bool {
    let reads_as = |sort| elements(build.without_repairs(), span, sort).is_ok();
    may_need_repair(build.source, span)
        && Sort::GUESSES.contains(&sort)
        && !reads_as(sort)
        && Sort::GUESSES.into_iter().any(reads_as)
}

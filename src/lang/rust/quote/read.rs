//! From the text of a quote to its pattern.

use super::elements::elements;
use super::function;
use super::function_forms::function_forms;
use super::snippet::snippet_frame;
use super::stand_in::{QuotedGroup, fill};
use crate::lang::backend::Quoting;
use crate::lang::backend::quote::{NOT_THIS_SORT, read_filled};
use crate::lang::rust::Rust;
use crate::lang::rust::parse::{
    Builder, Unparsed, is_misread, may_need_repair, parse_unparsed, read_arguments,
};
use crate::lang::{Filled, Quoted, ReadError, Sides, SnippetFrame, Sort};
use crate::term::{Slot, Span, Term};

impl Quoting for Rust {
    fn read_quote(self, code: &str, sort: Sort, depth_limit: usize) -> Result<Quoted, ReadError> {
        let completed = match sort {
            Sort::Function => {
                return function::quote(code, |item| {
                    self.read_quote(item, Sort::Item, depth_limit)
                });
            }
            Sort::Attribute if !code.trim_start().starts_with('#') => format!("#[{code}]"),
            Sort::Import => {
                let path = code.trim().trim_start_matches("use ").trim_end_matches(';');
                format!("use {path};")
            }
            _ => code.to_owned(),
        };

        // A quote's `$` is a hole, so it has no macro's body.
        match read_filled(Self::default(), &completed, sort, depth_limit) {
            Err(ReadError::Syntax(_)) if completed != code => Err(NOT_THIS_SORT),
            result => result,
        }
    }

    fn fill(code: &str, sort: Sort) -> Filled {
        let group = match sort {
            Sort::Statement | Sort::Item => QuotedGroup::Statements,
            Sort::Arm => QuotedGroup::Arms,
            _ => QuotedGroup::Other,
        };
        fill(code, group)
    }

    fn elements(build: Builder<'_>, span: Span, sort: Sort) -> Result<Vec<Term<'_>>, ReadError> {
        let elements = elements(build, span, sort)?;
        if elements.iter().any(|element| is_misread(element))
            || fits_another_sort(build, span, sort)
        {
            return Err(NOT_THIS_SORT);
        }
        Ok(elements)
    }

    /// Arguments with a hole in them are code, even those of a macro that takes data.
    fn parse_quoted<'a>(
        build: Builder<'a>,
        filled: &Filled,
        term: Term<'a>,
    ) -> Result<Term<'a>, ReadError> {
        let span = term.placement.span;
        let is_code = match (Unparsed::of(term), filled.holes_within(span)) {
            (Some(Unparsed::Data), [_, ..]) => true,
            (Some(Unparsed::ExpressionAndPattern), [only]) => only.list,
            _ => false,
        };
        if is_code {
            return read_arguments(build, Unparsed::Code, span);
        }
        parse_unparsed(build, term)
    }

    fn forms_of_function(written: &Sides, first_free: Slot) -> Option<Vec<Sides>> {
        function_forms(written, first_free)
    }

    fn frame_of_snippet(self, snippet: &str, sort: Option<Sort>) -> Option<SnippetFrame> {
        snippet_frame(snippet, sort)
    }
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

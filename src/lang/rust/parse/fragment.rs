//! Reads a part of a file on demand: an item, or the arguments of a macro or attribute.

use super::arguments::read_arguments;
use super::builder::Builder;
use super::excerpt::parse_excerpt;
use super::split;
use super::unparsed::Unparsed;
use crate::lang::ReadError;
use crate::lang::backend::Excerpt;
use crate::lang::rust::kind::{Kind, is_item};
use crate::lang::rust::lexer::start_of_code;
use crate::term::{Span, Term};

/// The part of `span` that can hold code.
fn code_in(source: &[u8], span: Span) -> Span {
    if span.start() == 0 {
        Span::new(start_of_code(&source[..span.end()]), span.end())
    } else {
        span
    }
}

pub fn split_into_items(build: Builder<'_>, span: Span) -> Vec<Term<'_>> {
    split::items(build, code_in(build.source, span))
}

pub fn parse_items(build: Builder<'_>, span: Span) -> Result<Term<'_>, ReadError> {
    let file = parse_excerpt(build, Excerpt::of_items(code_in(build.source, span)))?;
    Ok(build.node(Kind::SourceFile, file.children, span, file.placement))
}

pub fn parse_unparsed<'a>(build: Builder<'a>, term: Term<'a>) -> Result<Term<'a>, ReadError> {
    let (Some(unparsed), Some(span)) = (Unparsed::of(term), term.source_span()) else {
        return Ok(term);
    };
    if !matches!(unparsed, Unparsed::Item | Unparsed::Container) {
        return read_arguments(build, unparsed, span);
    }

    let excerpt = Excerpt {
        hides_body: unparsed == Unparsed::Container,
        ..Excerpt::of_items(span)
    };
    let is_whole_item = |item: Term| {
        item.placement.span == span && (is_item(item) || Kind::EmptyStatement.is(item))
    };
    match parse_excerpt(build, excerpt)?.children {
        [item] if is_whole_item(item) => Ok(item),
        // The cut was wrong.
        _ => Err(ReadError::Syntax(span.start())),
    }
}

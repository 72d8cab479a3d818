//! From the text of a quote to its pattern.

use super::convert::{Converter, NOT_THIS_SORT};
use crate::lang::backend::builder::Builder;
use crate::lang::backend::lexer::Lexeme;
use crate::lang::backend::map::Parsing;
use crate::lang::backend::reading::Splitting;
use crate::lang::backend::table::{Count, QuoteFrame};
use crate::lang::{Dollar, Filled, Quoted, ReadError, Sides, SnippetFrame, Sort, StandIn};
use crate::term::{Arena, Label, Pattern, Role, Slot, Span, Term};

type Elements<'a> = Result<Vec<Term<'a>>, ReadError>;

/// What stands in for a hole, and how a quote of each sort is read.
pub trait Quoting: Splitting {
    /// The offset of a syntax error is within `code`. It is 0 if no one place is at fault.
    fn read_quote(self, code: &str, sort: Sort, depth_limit: usize) -> Result<Quoted, ReadError> {
        read_filled(self, code, sort, depth_limit)
    }

    /// Gives each hole a stand-in. By default that is a name.
    fn fill(code: &str, _sort: Sort) -> Filled {
        fill_with_names::<Self>(code)
    }

    /// The nodes that `span` is, as code of one sort. There are none if it has no code.
    fn elements(build: Builder<'_, Self>, span: Span, sort: Sort) -> Elements<'_> {
        framed_elements(build, span, sort)
    }

    /// A node of a quote in parsed form.
    fn parse_quoted<'a>(
        build: Builder<'a, Self>,
        _filled: &Filled,
        term: Term<'a>,
    ) -> Result<Term<'a>, ReadError> {
        Self::parse_fragment(build, term)
    }

    /// See `Vocabulary::function_forms`. By default a function's quote leaves nothing out.
    fn forms_of_function(written: &Sides, _first_free: Slot) -> Option<Vec<Sides>> {
        Some(vec![written.clone()])
    }

    /// See `Vocabulary::other_forms`.
    fn forms_beside(_written: &Sides, _first_free: Slot) -> Vec<Sides> {
        Vec::new()
    }

    /// What makes a file of an example's snippet. By default it must be one already.
    fn frame_of_snippet(self, snippet: &str, _sort: Option<Sort>) -> Option<SnippetFrame> {
        let arena = Arena::default();
        let build = Builder::new(self, snippet.as_bytes(), &arena);
        let file = Self::parse_items(build, Span::new(0, snippet.len()));
        file.ok().map(|_| SnippetFrame {
            before: "",
            after: "\n",
        })
    }
}

pub fn fill_with_names<G: Parsing>(code: &str) -> Filled {
    let mut holes = Vec::new();
    let mut passed = 0;
    for token in G::code_tokens(code.as_bytes(), Span::new(0, code.len())) {
        let start = token.span.start();
        match Dollar::at(code, start).filter(|_| start >= passed) {
            Some(Dollar::Hole(hole)) => {
                passed = hole.span.end();
                holes.push((hole, StandIn::NAME));
            }
            Some(Dollar::Escape(end)) => passed = end,
            None => {}
        }
    }
    Filled::new(code, holes)
}

/// Fills the holes of `code`, and reads the result.
pub fn read_filled<G: Quoting>(
    language: G,
    code: &str,
    sort: Sort,
    depth_limit: usize,
) -> Result<Quoted, ReadError> {
    let filled = G::fill(code, sort);
    match pattern(language, &filled, sort, depth_limit) {
        Ok(pattern) => Ok(Quoted {
            pattern,
            holes: filled.holes,
        }),
        Err(ReadError::Syntax(at)) => Err(ReadError::Syntax(filled.offset_in_quote(code, at))),
        Err(error) => Err(error),
    }
}

fn pattern<G: Quoting>(
    language: G,
    filled: &Filled,
    sort: Sort,
    depth_limit: usize,
) -> Result<Pattern, ReadError> {
    let arena = Arena::default();
    let build = Builder::new(language, &filled.text, &arena);
    let elements = G::elements(build, filled.span(), sort)?;

    let converter = Converter::new(build, filled, G::parse_quoted);
    let mut pattern = converter.whole(&elements, depth_limit)?;
    // A stand-in may have been read as less than a node, or as more.
    if pattern.slots().len() != filled.holes.len() {
        return Err(NOT_THIS_SORT);
    }

    if sort == Sort::Name {
        pattern.role = Role::Any;
    }
    Ok(pattern)
}

/// Reads `span` in the first of the table's frames for `sort` that it fits.
pub fn framed_elements<G: Parsing>(build: Builder<'_, G>, span: Span, sort: Sort) -> Elements<'_> {
    if G::code_tokens(build.source, span).next().is_none() {
        return Ok(Vec::new());
    }

    let mut result = Err(NOT_THIS_SORT);
    for frame in G::table().quote_frames.iter().filter(|it| it.sort == sort) {
        result = result.or_else(|_| in_frame(build, span, frame));
    }
    result
}

fn in_frame<'a, G: Parsing>(
    build: Builder<'a, G>,
    span: Span,
    frame: &QuoteFrame<G::Kind>,
) -> Elements<'a> {
    let elements = frame.frame.read(build, span)?.children;
    let last = G::code_tokens(build.source, span).last();
    let ends_in_comma = last.is_some_and(|last| last.lexeme == Lexeme::Punctuation(b','));

    let fits = match (frame.sort, elements) {
        (Sort::Name, [name]) => name.label == Label::Name && !ends_in_comma,
        _ => frame.count == Count::Any || (elements.len() == 1 && !ends_in_comma),
    };
    fits.then(|| elements.to_vec()).ok_or(NOT_THIS_SORT)
}

//! Reads the arguments of a macro or attribute, as far as they are code.

use super::builder::Builder;
use super::group::Group;
use super::parts::{read_in_parts, read_inner_group};
use super::unparsed::Unparsed;
use crate::lang::ReadError;
use crate::lang::backend::extent;
use crate::lang::rust::kind::Kind;
use crate::lang::rust::lexer::{Lexeme, Lexer, is_word_byte};
use crate::term::{Label, Span, Term};

/// `span` includes the delimiters. Arguments that are data are one token.
pub fn read_arguments(
    build: Builder<'_>,
    unparsed: Unparsed,
    span: Span,
) -> Result<Term<'_>, ReadError> {
    let group = Group::new(build, span);
    let Some(code) = group.top.code else {
        return Ok(group.with(&[]));
    };

    let as_code = || otherwise(group.as_code(), || read_in_parts(build, span));
    let read = match unparsed {
        Unparsed::Code => as_code(),
        Unparsed::Braces => read_inner_group(build, span),
        Unparsed::Operand => otherwise(group.as_operand(), as_code),
        Unparsed::ExpressionAndPattern => group.as_expression_and_pattern(),
        Unparsed::AttributeArguments => group.as_attribute_arguments(),
        _ => Err(group.error()),
    };
    otherwise(read, || Ok(group.with(&[build.data(code)])))
}

fn otherwise<'a>(
    read: Result<Term<'a>, ReadError>,
    next: impl FnOnce() -> Result<Term<'a>, ReadError>,
) -> Result<Term<'a>, ReadError> {
    match read {
        Err(ReadError::Syntax(_)) => next(),
        read => read,
    }
}

/// The runs of tokens in `parsed` that might have been code. Strings and mere punctuation are not.
pub fn unread_parts(unparsed: Term, parsed: Term) -> Vec<Span> {
    let mut runs = Vec::new();
    if Unparsed::of(unparsed).is_some_and(Unparsed::is_code_in_macro) {
        add_runs(parsed, &mut runs);
    }
    runs
}

/// `parts` limits how deep these nodes nest.
fn add_runs(term: Term, runs: &mut Vec<Span>) {
    if !Kind::of(term).is_some_and(|kind| kind.is_macro_list() || kind == Kind::MacroTokens) {
        return;
    }

    let is_string = |token: Term| {
        let whole = Span::new(0, token.text.len());
        Lexer::new(token.text, whole)
            .all(|one| matches!(one.lexeme, Lexeme::String | Lexeme::RawString))
    };
    let is_unread = |child: &Term| match child.label {
        Label::Token => !is_string(child),
        _ => Kind::Metavariable.is(child),
    };
    let has_word = |child: &Term| child.text.iter().copied().any(is_word_byte);
    for run in term.children.split(|child| !is_unread(child)) {
        if run.iter().any(has_word) {
            runs.push(extent(run));
        }
    }
    for child in term.children {
        add_runs(child, runs);
    }
}

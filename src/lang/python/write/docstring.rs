//! Keeps a docstring first in its body, where a rule puts code above it or round it.

use crate::lang::python::kind::Kind::{self, *};
use crate::lang::python::kind::Unparsed;
use crate::lang::python::lex::{Lexeme, Lexer};
use crate::term::{Arena, Span, Term, with_stack};

fn is_string(statement: Term) -> bool {
    let mut tokens = Lexer::new(statement.text, Span::new(0, statement.text.len())).code();
    match Unparsed::of(statement) {
        Some(_) => tokens.all(|token| token.lexeme == Lexeme::String),
        None => StringLiteral.is(statement),
    }
}

/// `definition` is of a function or a class.
pub fn with_docstring_first<'a>(definition: Term<'a>, arena: &'a Arena) -> Option<Term<'a>> {
    let (body, head) = definition.children.split_last()?;
    let old = definition
        .layout_source()
        .filter(|old| old.label == definition.label)?;
    let docstring = *old
        .children
        .last()?
        .children
        .first()
        .filter(|it| is_string(it))?;
    if body.children.first().is_some_and(|it| is_string(it)) {
        return None;
    }

    let rest = without(body, docstring.source_span()?, arena)?;
    let body = arena.edited(rest, &[&[docstring], rest.children].concat());
    Some(arena.edited(definition, &[head, &[body]].concat()))
}

/// `None` unless a rule has put the statement at `span` into `term`.
fn without<'a>(term: Term<'a>, span: Span, arena: &'a Arena) -> Option<Term<'a>> {
    let is_own_scope = matches!(Kind::of(term), Some(FunctionDefinition | ClassDefinition));
    if term.original().is_some() || is_own_scope {
        return None;
    }

    let mut children = term.children.to_vec();
    let is_it = |child: &Term| Block.is(term) && child.source_span() == Some(span);
    if let Some(index) = children
        .iter()
        .position(is_it)
        .filter(|_| children.len() > 1)
    {
        children.remove(index);
    } else {
        let mut inner = children.iter().enumerate();
        let (index, rest) = inner
            .find_map(|(index, it)| Some((index, with_stack(|| without(it, span, arena))?)))?;
        children[index] = rest;
    }
    Some(arena.edited(term, &children))
}

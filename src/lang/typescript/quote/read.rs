//! From the text of a quote to its pattern.

use super::{function, snippet, stand_in};
use crate::lang::backend::quote::{NOT_THIS_SORT, framed_elements, read_filled};
use crate::lang::backend::{Quoting, is_bare};
use crate::lang::typescript::kind::Kind::{self, *};
use crate::lang::typescript::language::{Builder, Dialect, TypeScript};
use crate::lang::{Filled, Quoted, ReadError, Sides, SnippetFrame, Sort};
use crate::term::{Label, Node, Origin, Role, Slot, Span, Term};

const TAG: [&str; 2] = ["<a ", " />"];

impl Quoting for TypeScript {
    fn read_quote(self, code: &str, sort: Sort, depth_limit: usize) -> Result<Quoted, ReadError> {
        let read = |code: &str, sort| {
            let language = Self::of(Dialect::of_text(code.as_bytes())).at_once();
            read_filled(language, code, sort, depth_limit)
        };
        match sort {
            Sort::Attribute => read(&code.replacen('@', " ", 1), sort),
            Sort::Field if is_attribute(code) => {
                attribute_of(read(&TAG.join(code), Sort::Expression).or(Err(NOT_THIS_SORT))?)
            }
            _ => read(code, sort),
        }
    }

    fn fill(code: &str, sort: Sort) -> Filled {
        stand_in::fill(code, sort)
    }

    fn elements(build: Builder<'_>, span: Span, sort: Sort) -> Result<Vec<Term<'_>>, ReadError> {
        let elements = framed_elements(build, span, sort)?;
        match elements.iter().all(|element| is_of_sort(element, sort)) {
            true => Ok(elements),
            false => Err(NOT_THIS_SORT),
        }
    }

    fn parse_quoted<'a>(
        build: Builder<'a>,
        filled: &Filled,
        term: Term<'a>,
    ) -> Result<Term<'a>, ReadError> {
        let hole_in = |node: Term<'a>| {
            let first = *node.children.first()?;
            Some((
                first,
                filled.holes[filled.hole_at(first.placement.span)?].list,
            ))
        };
        let element =
            |&child: &Term<'a>| match (Kind::of(child), hole_in(child), child.children.len()) {
                // `$members...;` means `$members...`.
                (Some(PublicFieldDefinition), Some((hole, true)), 2) => {
                    build.in_role(hole, Role::Other)
                }
                // In `let $x;` the capture is a name, and takes no value with it.
                (Some(VariableDeclarator), Some((_, false)), 1) => {
                    let origin = Origin::Source(Span::at(child.placement.span.start()));
                    build.arena.node(Node { origin, ..*child })
                }
                _ => child,
            };
        let children = build
            .arena
            .terms(&Vec::from_iter(term.children.iter().map(element)));
        Ok(build.arena.node(Node { children, ..*term }))
    }

    fn forms_of_function(written: &Sides, first_free: Slot) -> Option<Vec<Sides>> {
        function::forms(written, first_free)
    }

    fn frame_of_snippet(self, snippet: &str, sort: Option<Sort>) -> Option<SnippetFrame> {
        snippet::frame(snippet, sort)
    }
}

/// An attribute has no space round its `=`, unlike a field.
fn is_attribute(code: &str) -> bool {
    code.trim().split_once('=').is_some_and(|(name, value)| {
        !name.contains([' ', ':', '(']) && value.starts_with(['"', '\'', '{', '$'])
    })
}

fn attribute_of(mut element: Quoted) -> Result<Quoted, ReadError> {
    let opening = element.pattern.children().first().ok_or(NOT_THIS_SORT)?;
    let [_name, attribute] = opening.children() else {
        return Err(NOT_THIS_SORT);
    };
    let mut pattern = attribute.clone();
    pattern.gap = None;
    for hole in &mut element.holes {
        hole.span = Span::new(
            hole.span.start() - TAG[0].len(),
            hole.span.end() - TAG[0].len(),
        );
    }
    Ok(Quoted { pattern, ..element })
}

/// The frames take more than they should.
fn is_of_sort(element: Term, sort: Sort) -> bool {
    let inner = element.undecorated();
    match (sort, Kind::of(inner)) {
        // With a name, it is a declaration, unless it has parentheses.
        (Sort::Expression | Sort::Elements, Some(Class | FunctionExpression)) => {
            !is_bare(element) || inner.children.iter().all(|it| it.label != Label::Name)
        }
        (Sort::Expression | Sort::Elements, Some(Module)) => false,
        (Sort::Type, _) => element.placement.role == Role::Type,
        (Sort::Function, kind) => matches!(kind, Some(FunctionDeclaration | MethodDefinition)),
        (Sort::Import, kind) => kind == Some(ImportStatement),
        _ => true,
    }
}

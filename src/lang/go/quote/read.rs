//! From the text of a quote to its pattern.

use super::{forms, function, snippet, stand_in};
use crate::lang::backend::quote::{NOT_THIS_SORT, framed_elements, read_filled};
use crate::lang::backend::{Quoting, placement_for};
use crate::lang::go::kind::Kind::{self, *};
use crate::lang::go::language::{Builder, Go};
use crate::lang::{Filled, Quoted, ReadError, Sides, SnippetFrame, Sort};
use crate::term::{Form, Label, Pattern, Role, Slot, Span, Term};

impl Quoting for Go {
    fn read_quote(self, code: &str, sort: Sort, depth_limit: usize) -> Result<Quoted, ReadError> {
        let mut quoted = match sort {
            Sort::Import => {
                let read = read_filled(self, &whole_import(code), sort, depth_limit);
                read.or(Err(NOT_THIS_SORT))?
            }
            _ => read_filled(self, code, sort, depth_limit)?,
        };
        if sort == Sort::Function {
            function::add_keyword(&mut quoted.pattern);
        }
        quoted.pattern.walk_mut(&mut close_up_spread);
        Ok(quoted)
    }

    fn fill(code: &str, sort: Sort) -> Filled {
        stand_in::fill(code, sort)
    }

    fn elements(build: Builder<'_>, span: Span, sort: Sort) -> Result<Vec<Term<'_>>, ReadError> {
        let elements = framed_elements(build, span, sort)?;
        match (sort, &elements[..]) {
            (Sort::Pattern, [name]) if name.label == Label::Name => {
                Ok(vec![build.in_role(name, Role::Pattern)])
            }
            _ if elements.iter().all(|element| is_of_sort(element, sort)) => Ok(elements),
            _ => Err(NOT_THIS_SORT),
        }
    }

    /// In `$first..., x int`, the capture is parameters, and no name that shares a type with `x`.
    fn parse_quoted<'a>(
        build: Builder<'a>,
        filled: &Filled,
        term: Term<'a>,
    ) -> Result<Term<'a>, ReadError> {
        if !ParameterList.is(term) {
            return Ok(term);
        }
        let is_list_hole = |name: &Term| {
            let hole = filled.hole_at(name.placement.span);
            hole.is_some_and(|index| filled.holes[index].list)
        };

        let mut parameters = Vec::new();
        for &parameter in term.children {
            if let (Some(ParameterDeclaration), &[names, of]) =
                (Kind::of(parameter), parameter.children)
                && let [earlier @ .., _] = names.children
                && let Some(last_hole) = earlier.iter().rposition(is_list_hole)
            {
                let (holes, own) = names.children.split_at(last_hole + 1);
                let own = build.joined(NameList, own, names.placement);
                parameters.extend(holes.iter().map(|hole| build.in_role(hole, Role::Type)));
                let placement = placement_for(Role::Other);
                parameters.push(build.joined(ParameterDeclaration, &[own, of], placement));
            } else {
                parameters.push(parameter);
            }
        }
        Ok(build.with_children(term, &parameters))
    }

    fn forms_of_function(written: &Sides, first_free: Slot) -> Option<Vec<Sides>> {
        function::forms(written, first_free)
    }

    fn forms_beside(written: &Sides, first_free: Slot) -> Vec<Sides> {
        forms::other_forms(written, first_free)
    }

    fn frame_of_snippet(self, snippet: &str, sort: Option<Sort>) -> Option<SnippetFrame> {
        snippet::frame(snippet, sort)
    }
}

/// The keyword may be left out, and so may the quotes round a path that has no name before it.
fn whole_import(code: &str) -> String {
    let spec = code.trim();
    let spec = spec.strip_prefix("import ").unwrap_or(spec);
    if spec.contains(['"', '`', ' ']) {
        format!("import {spec}")
    } else {
        format!("import \"{spec}\"")
    }
}

/// The frames take more than they should.
fn is_of_sort(element: Term, sort: Sort) -> bool {
    let kind = Kind::of(element);
    match sort {
        Sort::Type => element.placement.role == Role::Type,
        Sort::Pattern => matches!(
            kind,
            Some(ParameterDeclaration | VariadicParameterDeclaration)
        ),
        // A lone name is the stand-in for a hole.
        Sort::Item => kind.is_some_and(Kind::is_declaration) || element.label == Label::Name,
        Sort::Function => matches!(kind, Some(FunctionDeclaration | MethodDeclaration)),
        Sort::Import => matches!(element.children, [_, spec] if ImportSpec.is(spec)),
        _ => true,
    }
}

/// `$xs ...` needs its space only to tell it from a list capture.
fn close_up_spread(pattern: &mut Pattern) {
    if let Form::Node(node) = &mut pattern.form
        && node.label == VariadicArgument.label()
        && let Some(dots) = node.children.last_mut()
    {
        dots.gap = None;
    }
}

//! A function quote, which may leave out the `def` and the body, and the ordinary patterns that a
//! rule between two of them stands for.

use crate::lang::backend::quote::NOT_THIS_SORT;
use crate::lang::backend::{extent, placement_for};
use crate::lang::python::kind::Kind;
use crate::lang::python::language::Build;
use crate::lang::python::lex::Line;
use crate::lang::python::parse::{self, Cursor, outer_tokens};
use crate::lang::{ReadError, Sides};
use crate::term::{Form, Label, Node, Pattern, PatternNode, Role, Slot, Span, Term};

/// A definition, or one that lacks its block.
pub fn declaration<'a>(
    build: Build<'a>,
    lines: &[Line],
    span: Span,
) -> Result<Term<'a>, ReadError> {
    if let Ok([whole]) = parse::statements(build, lines, span).as_deref()
        && Kind::FunctionDefinition.is(whole.undecorated())
    {
        return Ok(whole);
    }

    let (header, decorators) = lines.split_last().ok_or(NOT_THIS_SORT)?;
    let function = header_alone(build, *header)?;
    if decorators.is_empty() {
        return Ok(function);
    }

    let mut children = parse::lone_clauses(build, decorators, span.end())?;
    if !children.iter().all(|it| Kind::Decorator.is(it)) {
        return Err(NOT_THIS_SORT);
    }
    children.push(function);
    let placement = placement_for(Role::Other);
    Ok(build.labelled(Label::Decorated, &children, extent(&children), placement))
}

fn header_alone(build: Build<'_>, line: Line) -> Result<Term<'_>, ReadError> {
    let tokens = outer_tokens(build.source, line.code)?;
    let tokens = match &tokens[..] {
        [before @ .., last] if last.is(b':') => before,
        all => all,
    };

    let mut cursor = Cursor::new(build, tokens, line.code.start());
    cursor.optional("async");
    if !cursor.optional("def") {
        let missing = build.token(Span::at(cursor.code()?.start()));
        let text = b"def";
        cursor
            .children
            .push(build.arena.node(Node { text, ..*missing }));
    }
    parse::signature(&mut cursor)?;

    let children = cursor.finish()?;
    Ok(parse::node(
        build,
        Kind::FunctionDefinition,
        &children,
        extent(&children),
    ))
}

/// The parts of a function, in the order in which they are written.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Async,
    /// With the `def` before it.
    Name,
    TypeParameters,
    Parameters,
    /// With the `->` before it.
    Result,
    Body,
}

const PARTS: [Part; 6] = [
    Part::Async,
    Part::Name,
    Part::TypeParameters,
    Part::Parameters,
    Part::Result,
    Part::Body,
];

/// Each part that the left side leaves out gets a capture, which the right side has too unless it
/// writes that part. `None` if only the left side has a body.
pub fn form(written: &Sides, Slot(mut next_slot): Slot) -> Option<Sides> {
    let mut form = written.clone();
    let (left, right) = (function_in(&mut form.left)?, function_in(&mut form.right)?);
    let (old, new) = (parts(left), parts(right));

    for part in PARTS {
        let (mut old, mut new) = (of_part(&old, part), of_part(&new, part));
        if part == Part::Body && new.is_empty() && !old.is_empty() {
            return None;
        }
        if old.is_empty() {
            let capture = if part == Part::Body {
                Form::Capture
            } else {
                Form::Splice
            };
            old.push(capture(Slot(next_slot)).into());
            next_slot += 1;
            if new.is_empty() {
                new.clone_from(&old);
            }
        }
        left.children.extend(old);
        right.children.extend(new);
    }
    Some(form)
}

fn of_part(parts: &[(Part, Pattern)], wanted: Part) -> Vec<Pattern> {
    let same = parts.iter().filter(|(part, _)| *part == wanted);
    same.map(|(_, pattern)| pattern.clone()).collect()
}

/// Takes the children out of a function.
fn parts(function: &mut PatternNode) -> Vec<(Part, Pattern)> {
    let mut part = Part::Async;
    let mut parts = Vec::new();
    for mut child in std::mem::take(&mut function.children) {
        let token = child.node().filter(|node| node.label == Label::Token);
        part = match (
            token.map(|it| &*it.text),
            child.label().and_then(Kind::of_label),
        ) {
            (Some(b"def"), _) => Part::Name,
            (Some(b"->"), _) => Part::Result,
            (_, Some(Kind::TypeParameters)) => Part::TypeParameters,
            (_, Some(Kind::Parameters)) => Part::Parameters,
            (_, Some(Kind::Block)) => Part::Body,
            _ => part,
        };
        // The quote may lack the `def`, and the spaces beside it.
        if part == Part::Name {
            child.gap = None;
        }
        parts.push((part, child));
    }
    parts
}

/// The function that `pattern` is, under any decorators.
fn function_in(pattern: &mut Pattern) -> Option<&mut PatternNode> {
    let Form::Node(node) = &mut pattern.form else {
        return None;
    };
    if node.label == Label::Decorated {
        return function_in(node.children.last_mut()?);
    }
    (node.label == Kind::FunctionDefinition.label()).then_some(node)
}

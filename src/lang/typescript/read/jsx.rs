//! The values of elements. The parser is not shown their text, which is read here.

use super::leaf::token_with;
use crate::lang::backend::{extent, placement_for};
use crate::lang::typescript::kind::Kind::*;
use crate::lang::typescript::kind::is_intrinsic_tag;
use crate::lang::typescript::language::Builder;
use crate::term::{Label, Role, Span, Term};
use crate::text::has_line_break;

/// The opening, the children, the name again if there is one, and the last `>`.
pub fn element<'a>(build: Builder<'a>, parts: &[Term<'a>]) -> Option<Term<'a>> {
    let [opening_tag, written @ .., closing_tag] = parts else {
        return None;
    };
    let (start, opening) = opening_tag.children.split_last()?;
    let (end, closing) = closing_tag.children.split_first()?;

    let mut children = Vec::new();
    let mut after = start.placement.span.end();
    for &child in written.iter().chain([end]) {
        children.extend(text(build, Span::new(after, child.placement.span.start())));
        children.extend((child.label != Label::Token).then_some(child));
        after = child.placement.span.end();
    }

    let children = build.node(
        JsxChildren,
        &children,
        extent(&[start, end]),
        placement_for(Role::Other),
    );
    let mut parts = vec![opening_element(build, opening), children];
    parts.extend(closing.iter().map(|it| tag_name(build, it)));
    Some(build.joined(JsxElement, &parts, placement_for(Role::Expression)))
}

pub fn self_closing_element<'a>(build: Builder<'a>, parts: &[Term<'a>]) -> Option<Term<'a>> {
    let (end, opening) = parts.split_last()?;
    let parts = [opening_element(build, opening), end];
    Some(build.joined(
        JsxSelfClosingElement,
        &parts,
        placement_for(Role::Expression),
    ))
}

/// `parts` starts with the `<`.
fn opening_element<'a>(build: Builder<'a>, parts: &[Term<'a>]) -> Term<'a> {
    let mut elements = parts[1..].to_vec();
    match elements[..] {
        [name, arguments, ..] if TypeArguments.is(arguments) => {
            let instance = build.joined(
                InstantiationExpression,
                &[name, arguments],
                placement_for(Role::Other),
            );
            elements.splice(..2, [instance]);
        }
        [name, ..] => elements[0] = tag_name(build, name),
        [] => {}
    }
    build.node(
        JsxOpeningElement,
        &elements,
        extent(parts),
        placement_for(Role::Other),
    )
}

fn tag_name<'a>(build: Builder<'a>, name: Term<'a>) -> Term<'a> {
    match name.label == Label::Name && is_intrinsic_tag(name.text) {
        true => build.in_role(name, Role::Member),
        false => name,
    }
}

/// White space with a line break in it means nothing at the ends of a text, and a space within it.
fn text(build: Builder<'_>, gap: Span) -> Option<Term<'_>> {
    let written = &build.source[gap.range()];
    let leading = &written[..written.len() - written.trim_ascii_start().len()];
    let trailing = &written[written.trim_ascii_end().len()..];
    let meaningless = |space: &[u8]| {
        if has_line_break(space) {
            space.len()
        } else {
            0
        }
    };
    let (start, end) = (
        gap.start() + meaningless(leading),
        gap.end() - meaningless(trailing),
    );
    if start >= end {
        return None;
    }

    let span = Span::new(start, end);
    let mut value = &build.source[span.range()];
    if has_line_break(value) {
        let mut lines: Vec<_> = value.split(|&it| it == b'\n').collect();
        let last = lines.len() - 1;
        for (index, line) in lines.iter_mut().enumerate() {
            *line = if index > 0 {
                line.trim_ascii_start()
            } else {
                line
            };
            *line = if index < last {
                line.trim_ascii_end()
            } else {
                line
            };
        }
        lines.retain(|line| !line.is_empty());
        value = build.arena.bytes(&lines.join(&b' '));
    }
    Some(build.node(
        JsxText,
        &[token_with(build, value, span)],
        span,
        placement_for(Role::Other),
    ))
}

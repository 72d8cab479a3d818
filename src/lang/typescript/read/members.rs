//! Where tree-sitter's tree is not the one that a programmer sees: members, decorators, modifiers
//! and signatures.

use super::leaf::token_with;
use crate::lang::backend::{extent, placement_for};
use crate::lang::typescript::kind::Kind::{self, *};
use crate::lang::typescript::language::Builder;
use crate::term::{Label, Placement, Role, Span, Term};
use crate::text::has_line_break;

const MODIFIERS: [&str; 9] = [
    "abstract",
    "accessor",
    "declare",
    "override",
    "private",
    "protected",
    "public",
    "readonly",
    "static",
];

/// Each with its decorators and its terminator, which the grammar has beside it.
pub fn members<'a>(build: Builder<'a>, children: &[Term<'a>]) -> Vec<Term<'a>> {
    let mut members = Vec::new();
    let mut parts = Vec::new();
    for (index, &child) in children.iter().enumerate() {
        let Some(kind) = Kind::of(child) else {
            members.extend((child.label == Label::Decorated).then_some(child));
            continue;
        };
        if kind == Decorator {
            parts.push(child);
            continue;
        }

        parts.extend(child.children);
        let has_body = matches!(kind, MethodDefinition | ClassStaticBlock)
            && parts.last().and_then(|it| Kind::of_any(it)) == Some(StatementBlock);
        if !has_body {
            parts.push(terminator(build, child, children.get(index + 1).copied()));
        }
        let placement = Placement {
            statement: true,
            ..child.placement
        };
        let member = build.joined(kind, &std::mem::take(&mut parts), placement);
        members.push(if kind == ClassStaticBlock {
            member
        } else {
            decorated(build, member)
        });
    }
    members
}

/// A comma counts as a semicolon, and so does nothing.
fn terminator<'a>(build: Builder<'a>, member: Term<'a>, next: Option<Term<'a>>) -> Term<'a> {
    let end = member.placement.span.end();
    let written = next
        .filter(|it| it.is_token(";") || it.is_token(","))
        .map(|it| it.placement.span);
    let on_its_line = written.filter(|it| !has_line_break(&build.source[end..it.start()]));
    token_with(build, b";", on_its_line.unwrap_or(Span::at(end)))
}

/// `node`, with the decorators and modifiers that it starts with round it.
pub fn decorated<'a>(build: Builder<'a>, node: Term<'a>) -> Term<'a> {
    let is_decoration =
        |it: &&Term| Decorator.is(it) || MODIFIERS.iter().any(|word| it.is_token(word));
    let (prefix, rest) = node
        .children
        .split_at(node.children.iter().take_while(is_decoration).count());
    // An abstract class is another kind of thing, whoever may see it.
    let stays = usize::from(
        ClassDeclaration.is(node) && prefix.last().is_some_and(|it| it.label == Label::Token),
    );
    let (prefix, rest) = node
        .children
        .split_at(node.children.len() - rest.len() - stays);

    let inner = match rest {
        _ if prefix.is_empty() || rest.is_empty() => return node,
        [pattern] if RequiredParameter.is(node) => pattern,
        _ => build.labelled(node.label, rest, extent(rest), node.placement),
    };
    with_decoration(build, prefix, inner)
}

/// `prefix` has decorators and the words of modifiers.
pub fn with_decoration<'a>(build: Builder<'a>, prefix: &[Term<'a>], node: Term<'a>) -> Term<'a> {
    let is_word = |it: &Term| it.label == Label::Token;
    let mut children = Vec::new();
    for run in prefix.chunk_by(|left, right| is_word(left) && is_word(right)) {
        children.push(match is_word(&run[0]) {
            true => build.joined(Modifiers, run, placement_for(Role::Other)),
            false => run[0],
        });
    }

    let (decoration, inner) = node.split_decoration();
    children.extend(decoration);
    children.push(inner);
    build.labelled(
        Label::Decorated,
        &children,
        extent(&children),
        inner.placement,
    )
}

/// The children of a function or a method, with all between its name and its body as one.
pub fn with_signature<'a>(build: Builder<'a>, children: &[Term<'a>]) -> Vec<Term<'a>> {
    let Some(parameters) = children.iter().position(|it| FormalParameters.is(it)) else {
        return children.to_vec();
    };
    let earlier = children[..parameters].iter().rev();
    let start = parameters
        - earlier
            .take_while(|it| TypeParameters.is(it) || it.is_token("?"))
            .count();
    let has_result = children
        .get(parameters + 1)
        .is_some_and(|it| it.is_token(":"));
    let end = (parameters + if has_result { 3 } else { 1 }).min(children.len());

    let signature = build.joined(Signature, &children[start..end], placement_for(Role::Other));
    [&children[..start], &[signature], &children[end..]].concat()
}

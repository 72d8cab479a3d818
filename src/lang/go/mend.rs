//! Respells what a rule built, where Go writes the same thing differently in its new position.

use super::kind::Kind::{self, *};
use crate::term::{Arena, INDENTED_LINE, Label, Node, Placement, Role, Term};

pub fn mended<'a>(term: Term<'a>, arena: &'a Arena) -> Term<'a> {
    let is_deleted = |child: Term| matches!(child.run(), Some([]));
    let is_emptied = |list: Term| {
        let had_some = list.original().is_some_and(|old| !old.children.is_empty());
        SpecList.is(list) && list.children.is_empty() && had_some
    };

    match (Kind::of(term), term.children) {
        (Some(DeferStatement | GoStatement), &[_, call]) if is_deleted(call) => {
            deleted(term, arena)
        }
        (Some(kind), &[_, specs]) if kind.is_declaration() && is_emptied(specs) => {
            deleted(term, arena)
        }
        (Some(IfStatement), [rest @ .., keyword, last])
            if keyword.is_token("else") && is_deleted(last) =>
        {
            mended(arena.rebuilt(term, term.label, rest), arena)
        }
        (Some(IfStatement), _) => with_braces(term, arena),
        _ => term,
    }
}

fn deleted<'a>(term: Term<'a>, arena: &'a Arena) -> Term<'a> {
    arena.node(Node {
        placement: term.placement,
        ..Node::list(Label::Run, &[])
    })
}

/// An `if` takes a block, and its `else` a block or another `if`.
fn with_braces<'a>(statement: Term<'a>, arena: &'a Arena) -> Term<'a> {
    let mut children = statement.children.to_vec();
    let keyword = children.iter().position(|it| it.is_token("else"));
    let consequence = keyword.unwrap_or(children.len()).saturating_sub(1);
    let alternative = keyword
        .map(|at| at + 1)
        .filter(|&at| children.get(at).is_some_and(|it| !IfStatement.is(it)));

    let mut bare = Vec::from_iter(alternative.into_iter().chain([consequence]));
    bare.retain(|&at| {
        children
            .get(at)
            .is_some_and(|it| !Block.is(it) && it.label != Label::Token)
    });
    if bare.is_empty() {
        return statement;
    }
    for at in bare {
        children[at] = block_of(children[at], arena);
    }
    arena.edited(statement, &children)
}

fn block_of<'a>(code: Term<'a>, arena: &'a Arena) -> Term<'a> {
    let on_own_line = |statement: &Term<'a>| {
        let placement = Placement {
            statement: true,
            gap: Some(&INDENTED_LINE),
            ..statement.placement
        };
        arena.with_placement(statement, placement)
    };
    let statements = code.run().unwrap_or(std::slice::from_ref(&code));
    arena.node(Node {
        placement: Placement {
            span: code.placement.span,
            role: Role::Other,
            ..Placement::default()
        },
        ..Node::list(
            Block.label(),
            arena.terms(&Vec::from_iter(statements.iter().map(on_own_line))),
        )
    })
}

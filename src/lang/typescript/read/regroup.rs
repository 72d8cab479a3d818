//! Mends the operators that the grammar groups wrongly.
//!
//! It reads `a && b!.c` as `(a && b)!.c`, `await f<T>(x)` as `(await f)<T>(x)`, and
//! `readonly A[] | B` as `readonly (A[] | B)`. In each, an operand binds more loosely than its
//! place allows, and has no parentheses. So the two nodes change places.

use crate::lang::backend::is_bare;
use crate::lang::typescript::language::Builder;
use crate::lang::typescript::precedence::{Precedence, first_operand, last_operand};
use crate::term::{Placement, Term, with_stack};

/// The children of `node` are grouped rightly already. `None` if no grouping is right.
pub fn regroup<'a>(build: Builder<'a>, node: Term<'a>) -> Option<Term<'a>> {
    let is_loose = |&index: &usize| {
        let child = node.children[index];
        !child.children.is_empty()
            && is_bare(child)
            && Precedence::of(child) < Precedence::at(node, index)
    };
    // The operand, and its own operand that stands next to the rest of `node`.
    let on_left = first_operand(node)
        .filter(is_loose)
        .and_then(|it| Some((it, last_operand(node.children[it])?)));
    let on_right = || {
        last_operand(node)
            .filter(is_loose)
            .and_then(|it| Some((it, first_operand(node.children[it])?)))
    };
    let Some((index, inner_index)) = on_left.or_else(on_right) else {
        return Some(node);
    };

    let loose = node.children[index];
    // As in `-a = b`, where each would have to be outside the other.
    if Precedence::of(node) < Precedence::at(loose, inner_index) {
        return None;
    }
    let inner = with_child(build, node, index, loose.children[inner_index]);
    let inner = with_stack(|| regroup(build, inner))?;
    let outer = with_child(build, loose, inner_index, inner);
    with_stack(|| regroup(build, outer))
}

fn with_child<'a>(build: Builder<'a>, node: Term<'a>, index: usize, child: Term<'a>) -> Term<'a> {
    let mut children = node.children.to_vec();
    children[index] = child;
    let (first, last) = (children[node.written_at(0)], children[children.len() - 1]);
    let placement = Placement {
        role: node.placement.role,
        ..Placement::default()
    };
    build.labelled(
        node.label,
        &children,
        first.placement.span.join(last.placement.span),
        placement,
    )
}

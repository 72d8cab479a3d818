//! Mends the operators that tree-sitter groups wrongly.
//!
//! It reads `a & b ^ c` as `a & (b ^ c)`, `*f(x)` as `(*f)(x)`, `x := a if b else c` as
//! `(x := a) if b else c`, and more of the kind. Each leaves an operand that binds too loosely for
//! its place, and a rotation of the tree puts that right.

use crate::lang::ReadError;
use crate::lang::backend::{is_bare, placement_for};
use crate::lang::python::language::Build;
use crate::lang::python::precedence::Precedence;
use crate::term::{Label, Term, with_stack};

#[derive(Clone, Copy)]
enum Edge {
    Left,
    Right,
}

impl Edge {
    fn opposite(self) -> Self {
        match self {
            Self::Left => Self::Right,
            Self::Right => Self::Left,
        }
    }

    /// The index of the child that is written at this edge.
    fn of(self, term: Term) -> usize {
        match self {
            Self::Left => term.written_at(0),
            Self::Right => term.children.len() - 1,
        }
    }
}

/// The children of `term` are grouped rightly already.
pub fn regrouped<'a>(build: Build<'a>, term: Term<'a>) -> Result<Term<'a>, ReadError> {
    if term.children.is_empty() || !is_bare(term) {
        return Ok(term);
    }
    for edge in [Edge::Left, Edge::Right] {
        let index = edge.of(term);
        let operand = term.children[index];
        let least = Precedence::of_operand(term, index);
        if is_bare(operand) && least.is_some_and(|least| Precedence::of(operand) < least) {
            return with_stack(|| rotated(build, term, edge));
        }
    }
    Ok(term)
}

/// The operand at `edge` becomes the parent, and leaves `term` its own nearest operand.
fn rotated<'a>(build: Build<'a>, term: Term<'a>, edge: Edge) -> Result<Term<'a>, ReadError> {
    let loose = term.children[edge.of(term)];
    let nearest = loose.children[edge.opposite().of(loose)];
    if nearest.label == Label::Token {
        return Err(ReadError::Syntax(loose.placement.span.start()));
    }

    let inner = regrouped(build, with_operand(build, term, edge, nearest))?;
    Ok(with_operand(build, loose, edge.opposite(), inner))
}

fn with_operand<'a>(build: Build<'a>, term: Term<'a>, edge: Edge, operand: Term<'a>) -> Term<'a> {
    let mut children = term.children.to_vec();
    children[edge.of(term)] = operand;

    let [first, last] = [Edge::Left, Edge::Right].map(|edge| children[edge.of(term)]);
    let span = first.placement.span.join(last.placement.span);
    build.labelled(
        term.label,
        &children,
        span,
        placement_for(term.placement.role),
    )
}

//! Marks the expressions that are types, which `` type`…` `` matches.

use crate::lang::python::kind::Kind::{self, *};
use crate::lang::python::language::Build;
use crate::term::{Node, Operator, Placement, Term, with_stack};

/// With the types within it.
pub fn as_type<'a>(build: Build<'a>, term: Term<'a>) -> Term<'a> {
    let last_name = |base: Term<'a>| base.children.last().unwrap_or(&base).text;
    let inner = |child: &Term<'a>| with_stack(|| as_type(build, child));

    let children = match (Kind::of(term), term.children) {
        (Some(Subscript), [base, values]) if last_name(base) == b"Literal" => {
            vec![inner(base), values]
        }
        (Some(Subscript | Indices | List | Tuple | ListSplat), all) => {
            all.iter().map(inner).collect()
        }
        (_, [bar, left, right]) if term.operator() == Some(Operator::BitOr) => {
            vec![bar, inner(left), inner(right)]
        }
        (_, all) => all.to_vec(),
    };
    build.arena.node(Node {
        children: build.arena.terms(&children),
        placement: Placement {
            may_be_type: true,
            ..term.placement
        },
        ..*term
    })
}

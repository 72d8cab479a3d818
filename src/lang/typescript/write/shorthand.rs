//! The `port` of `{ port }` is both a key and a variable. Its value has one child, so a traversal
//! visits the long form `port: port`, in which either can change alone.

use super::build::{token, wrapper};
use crate::lang::typescript::kind::Kind::{AssignmentPattern, Pair};
use crate::term::{Arena, Label, Node, Placement, Role, Term};

/// That of `port` or `port = 80`.
fn name_of(value: Term<'_>) -> Option<Term<'_>> {
    let name = if AssignmentPattern.is(value) {
        value.children.first()?
    } else {
        value
    };
    (name.label == Label::Name).then_some(name)
}

fn with_key<'a>(key: Term<'a>, value: Term<'a>, pair: Term<'a>, arena: &'a Arena) -> Term<'a> {
    // The key is not the source's word, which refers to the variable.
    let placement = Placement {
        role: Role::Member,
        anchor: None,
        ..key.placement
    };
    let key = arena.node(Node {
        placement,
        ..Node::leaf(Label::Name, key.text)
    });
    wrapper(Pair, &[key, token(":", pair, arena), value], pair, arena)
}

/// `None` if the pair is written in full already.
pub fn long_form<'a>(pair: Term<'a>, arena: &'a Arena) -> Option<Term<'a>> {
    let &[value] = pair.children else {
        return None;
    };
    Some(with_key(name_of(value)?, value, pair, arena))
}

/// `long`, which was made from `pair`, in shorthand again if its two names still agree.
pub fn short_form<'a>(pair: Term<'a>, long: Term<'a>, arena: &'a Arena) -> Term<'a> {
    match *long.children {
        [key, _, value]
            if key.label == Label::Name && name_of(value).is_some_and(|it| it.text == key.text) =>
        {
            arena.edited(pair, &[value])
        }
        _ => long,
    }
}

/// A shorthand whose variable has become an expression keeps its key.
pub fn expanded<'a>(pair: Term<'a>, arena: &'a Arena) -> Option<Term<'a>> {
    let (&[value], &[old]) = (pair.children, pair.original()?.children) else {
        return None;
    };
    name_of(value)
        .is_none()
        .then(|| Some(with_key(name_of(old)?, value, pair, arena)))?
}

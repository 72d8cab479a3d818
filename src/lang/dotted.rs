//! Paths that are written as fields are: `a.b.c`.

use super::path::{ItemPath, Name, PathRoot, PathStart};
use crate::term::{Arena, Label, Node, Placement, Role, Term};

pub fn path_of(mut term: Term, label: Label) -> Option<ItemPath> {
    let mut segments = Vec::new();
    while let [prefix, _dot, last] = term.children
        && term.label == label
        && last.label == Label::Name
    {
        segments.push(Name::new(last.text));
        term = prefix;
    }

    segments.push(Name::new(term.text));
    segments.reverse();
    let root = PathRoot::Scope;
    (term.label == Label::Name).then_some(ItemPath { root, segments })
}

/// Without a prefix, there must be a segment.
pub fn path_term<'a>(
    start: PathStart<'a>,
    segments: &[Name],
    label: Label,
    placement: Placement<'a>,
    arena: &'a Arena,
) -> Term<'a> {
    let inner = |role| Placement {
        span: placement.span,
        role,
        ..Placement::default()
    };
    let leaf = |label, text: &[u8], role| {
        arena.node(Node {
            placement: inner(role),
            ..Node::leaf(label, arena.bytes(text))
        })
    };

    let (mut path, rest) = match start {
        PathStart::Prefix(prefix) => (prefix, segments),
        PathStart::Root(_) => (
            leaf(Label::Name, segments[0].as_bytes(), Role::Any),
            &segments[1..],
        ),
    };
    for name in rest {
        let children = [
            arena.with_placement(path, inner(Role::Expression)),
            leaf(Label::Token, b".", Role::Other),
            leaf(Label::Name, name.as_bytes(), Role::Member),
        ];
        path = arena.node(Node::list(label, arena.terms(&children)));
    }
    arena.with_placement(path, placement)
}

pub fn show(segments: &[Name]) -> String {
    let words: Vec<_> = segments.iter().map(Name::as_str).collect();
    words.join(".")
}

/// Whether a single dot comes before `offset`.
pub fn follows_dot(source: &[u8], offset: usize) -> bool {
    let before = source[..offset].trim_ascii_end();
    before.ends_with(b".") && !before.ends_with(b"...")
}

//! The values of the nodes whose inside tree-sitter does not give.

use crate::lang::backend::{Leaf, Shape, placement_for};
use crate::lang::typescript::kind::Kind::{self, *};
use crate::lang::typescript::language::Builder;
use crate::lang::typescript::strings;
use crate::term::{Label, Node, Placement, Role, Span, Term};

pub fn value<'a>(build: Builder<'a>, leaf: &Leaf<'a, '_, Kind>) -> Term<'a> {
    let Leaf {
        span, placement, ..
    } = *leaf;
    let written = &build.source[span.range()];
    match (leaf.shape, written) {
        (Shape::Node(kind), [b'{', ..]) if leaf.is_opaque => {
            let unparsed = Node::leaf(Label::Unparsed(kind.fragment()), written);
            build.arena.node(
                Node {
                    placement,
                    ..unparsed
                }
                .read_at(span),
            )
        }
        _ if leaf.is_opaque => imported_module(build, span),
        (Shape::Atom(StringLiteral), [b'/', ..]) => build.atom(Regex, span, placement),
        (Shape::Atom(StringLiteral), _)
            if leaf.parent == Shape::Node(JsxAttribute) && differs_in_code(written) =>
        {
            build.atom(JsxString, span, placement)
        }
        (Shape::Atom(StringLiteral), [b'"' | b'\'', _, ..]) => string(build, span, placement),
        _ => build.plain_leaf(leaf),
    }
}

/// A token whose value is not its text.
pub fn token_with<'a>(build: Builder<'a>, text: &'a [u8], span: Span) -> Term<'a> {
    let placement = placement_for(Role::Other);
    build.arena.node(
        Node {
            placement,
            ..Node::leaf(Label::Token, text)
        }
        .read_at(span),
    )
}

fn string<'a>(build: Builder<'a>, span: Span, placement: Placement<'a>) -> Term<'a> {
    let value = strings::canonical(&build.source[span.range()], build.arena);
    build.node(
        StringLiteral,
        &[token_with(build, value, span)],
        span,
        placement,
    )
}

/// An attribute's string has entities and line breaks, and no escapes.
fn differs_in_code(written: &[u8]) -> bool {
    let has_entity = written.contains(&b'&') && written.contains(&b';');
    has_entity || written.iter().any(|it| b"\\\n".contains(it))
}

/// `import("m")`.
fn imported_module(build: Builder<'_>, span: Span) -> Term<'_> {
    let mut lexer = build.language.lexer(build.source, span);
    let [keyword, open, module] = [(); 3].map(|()| lexer.next_code().map_or(span, |it| it.span));

    let (other, expression) = (placement_for(Role::Other), placement_for(Role::Expression));
    let list = Span::new(open.start(), span.end());
    let arguments = build.node(Arguments, &[string(build, module, expression)], list, other);
    build.joined(
        CallExpression,
        &[build.atom(Import, keyword, other), arguments],
        expression,
    )
}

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
        _ if leaf.is_opaque && written.ends_with(b")") => imported_module(build, span),
        _ if leaf.is_opaque => path(build, span, placement.role),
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
    has_entity
        || written[1..written.len() - 1].contains(&b'"')
        || written.iter().any(|it| b"\\\n".contains(it))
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

/// `a.b.c`, as a type or an expression.
fn path(build: Builder<'_>, span: Span, role: Role) -> Term<'_> {
    let role = if role == Role::Type {
        role
    } else {
        Role::Expression
    };
    let inner = placement_for(if role == Role::Type {
        Role::Other
    } else {
        role
    });
    let mut lexer = build.language.lexer(build.source, span);
    let mut next_span = || lexer.next_code().map(|it| it.span);

    let mut path = build.leaf(Label::Name, next_span().unwrap_or(span), inner);
    while let (Some(dot), Some(name)) = (next_span(), next_span()) {
        let name = build.leaf(Label::Name, name, placement_for(Role::Member));
        path = build.joined(MemberExpression, &[path, build.token(dot), name], inner);
    }
    build.in_role(path, role)
}

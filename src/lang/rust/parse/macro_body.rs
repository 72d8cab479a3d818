//! The nodes that only the rules of a `macro_rules!` have.

use super::builder::Builder;
use super::unparsed::Unparsed;
use crate::lang::backend::Shape;
use crate::lang::backend::placement_for;
use crate::lang::rust::kind::Kind;
use crate::lang::rust::lexer::Lexer;
use crate::term::{Placement, Role, Span, Term};

/// A macro's rules, with their delimiters. They are data, but for the bodies if those are read.
pub fn rules(build: Builder<'_>, span: Span) -> Term<'_> {
    if !build.language.reads_macro_bodies {
        return build.token(span);
    }

    let mut parts = Vec::new();
    let mut data = Span::new(span.start(), span.start() + 1);
    let mut lexer = Lexer::new(build.source, Span::new(data.end(), span.end()));
    while let Some(token) = lexer.next_code() {
        let is_group = token.opens() && lexer.skip_group(token);
        let tree = Span::new(token.start, lexer.at);
        if is_group && build.source[data.range()].ends_with(b"=>") {
            parts.extend([build.token(data), build.unparsed(Unparsed::Code, tree)]);
            data = Span::at(tree.end());
        } else if data.is_empty() {
            data = tree;
        } else {
            data = data.join(tree);
        }
    }
    parts.push(build.token(data));
    build.node(Kind::MacroTokens, &parts, span, placement_for(Role::Other))
}

/// A `$x` or `$(…)*`, whose stand-in the parser read as `shape`.
pub fn opaque<'a>(
    build: Builder<'a>,
    shape: Shape<Kind>,
    span: Span,
    placement: Placement<'a>,
) -> Term<'a> {
    // As an attribute, it goes with what follows.
    if shape == Shape::Node(Kind::AttributeItem) {
        return build.node(
            Kind::AttributeItem,
            &[among_tokens(build, span)],
            span,
            placement,
        );
    }
    opaque_node(build, span, placement)
}

/// A `$x` or `$(…)*` in no place that the grammar knows.
pub fn among_tokens(build: Builder<'_>, span: Span) -> Term<'_> {
    opaque_node(build, span, placement_for(Role::Other))
}

fn opaque_node<'a>(build: Builder<'a>, span: Span, placement: Placement<'a>) -> Term<'a> {
    let dollar = Span::new(span.start(), span.start() + 1);
    let mut lexer = Lexer::new(build.source, Span::new(dollar.end(), span.end()));
    let Some(opening) = lexer.next_code().filter(|token| token.opens()) else {
        return build.atom(Kind::Metavariable, span, placement);
    };

    lexer.skip_group(opening);
    let group = Span::new(opening.start, lexer.at);
    let suffix_start = lexer.next_code().map_or(group.end(), |first| first.start);
    let suffix = Span::new(suffix_start, span.end());

    let inside = build.source[opening.end..group.end() - 1].trim_ascii_end();
    let is_delimited = matches!(build.source[suffix.range()], [b',' | b';', ..])
        || matches!(inside, [.., b',' | b';' | b'}']);
    let unparsed = if is_delimited {
        Unparsed::Code
    } else {
        Unparsed::Operand
    };

    let children = [
        build.token(dollar),
        build.unparsed(unparsed, group),
        build.data(suffix),
    ];
    let placement = Placement {
        role: Role::Repetition,
        ..placement
    };
    build.node(Kind::MacroRepetition, &children, span, placement)
}

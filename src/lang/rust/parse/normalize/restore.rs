//! Gives a node the kind that it would have had without a stand-in.

use crate::lang::backend::placement_for;
use crate::lang::rust::kind::Kind;
use crate::lang::rust::lexer::Lexer;
use crate::lang::rust::parse::builder::Builder;
use crate::term::{Label, Placement, Role, Span, Term};

/// `None` for a node that no stand-in made.
pub fn node<'a>(
    build: Builder<'a>,
    kind: Kind,
    children: &[Term<'a>],
    span: Span,
    placement: Placement<'a>,
) -> Option<Term<'a>> {
    use Kind::*;
    Some(match (kind, children) {
        (YieldExpression, [dots, ..]) if dots.text.starts_with(b"..") => {
            build.node(RangeExpression, children, span, placement)
        }
        (ReturnExpression, [keyword, value @ ..]) if keyword.text.starts_with(b"break") => {
            let mut children = break_and_label(build, keyword.placement.span);
            children.extend_from_slice(value);
            build.node(BreakExpression, &children, span, placement)
        }
        // The `;` of `struct S where T: Copy;`.
        (FieldDeclarationList, _) if span.len() == 1 => build.token(span),
        _ => return None,
    })
}

fn break_and_label(build: Builder<'_>, span: Span) -> Vec<Term<'_>> {
    let mut lexer = Lexer::new(build.source, span);
    let keyword = lexer.next_code().map(|word| build.token(word.span()));
    let label = lexer
        .next_code()
        .map(|label| build.atom(Kind::LoopLabel, label.span(), placement_for(Role::Other)));
    keyword.into_iter().chain(label).collect()
}

/// An integer, or a negative number that the parser was shown as one.
pub fn number<'a>(build: Builder<'a>, span: Span, placement: Placement<'a>) -> Term<'a> {
    let mut lexer = Lexer::new(build.source, span);
    let sign = lexer.next_code().filter(|sign| sign.is(b'-'));
    let (Some(sign), Some(first)) = (sign, lexer.next_code()) else {
        return build.leaf(Label::Number, span, placement);
    };

    let digits = Span::new(first.start, span.end());
    let literal = if is_float(&build.source[digits.range()]) {
        build.atom(Kind::FloatLiteral, digits, placement)
    } else {
        build.leaf(Label::Number, digits, placement)
    };

    // A generic argument has the role of a type.
    let (kind, role) = match placement.role {
        Role::Expression | Role::Type => (Kind::UnaryExpression, Role::Expression),
        _ => (Kind::NegativeLiteral, Role::Pattern),
    };
    let children = [build.token(sign.span()), literal];
    build.node(kind, &children, span, placement_for(role))
}

fn is_float(number: &[u8]) -> bool {
    let has_exponent = number
        .windows(2)
        .any(|pair| matches!(pair, [b'0'..=b'9', b'e' | b'E']));
    number.contains(&b'.') || (has_exponent && !number.starts_with(b"0x"))
}

//! The values of names, numbers and strings, which the mask hides from the parser.

use super::expression::{expression, node};
use crate::lang::ReadError;
use crate::lang::backend::{Leaf, Shape};
use crate::lang::python::kind::Kind;
use crate::lang::python::language::Build;
use crate::lang::python::lex::{Encoding, Field, Lexer, Quoting, Token, fields_of};
use crate::lang::python::strings;
use crate::term::{Label, Node, Placement, Role, Span, Term};

/// A string that cannot be read is an `Error`, which its parent reports.
pub fn leaf<'a>(build: Build<'a>, leaf: &Leaf<'a, '_, Kind>) -> Term<'a> {
    let text = &build.source[leaf.span.range()];
    match leaf.shape {
        Shape::Name(_) => name(build, leaf.span, leaf.placement),
        Shape::Number if Quoting::of(text).is_some() => {
            strings(build, leaf.span).unwrap_or_else(|_| node(build, Kind::Error, &[], leaf.span))
        }
        Shape::Number if is_float(text) => build.atom(Kind::Float, leaf.span, leaf.placement),
        _ => build.plain_leaf(leaf),
    }
}

pub fn name<'a>(build: Build<'a>, span: Span, placement: Placement<'a>) -> Term<'a> {
    let name = build.leaf(Label::Name, span, placement);
    if name.text.is_ascii() {
        return name;
    }
    with_text(build, name, &Encoding::decoded(build.source, name.text))
}

fn with_text<'a>(build: Build<'a>, leaf: Term<'a>, text: &[u8]) -> Term<'a> {
    if leaf.text == text {
        return leaf;
    }
    let text = build.arena.bytes(text);
    build.arena.node(Node { text, ..*leaf })
}

/// An imaginary number counts as one.
fn is_float(number: &[u8]) -> bool {
    !matches!(number, [b'0', b'x' | b'X', ..]) && number.iter().any(|it| b".eEjJ".contains(it))
}

/// One literal, or several side by side.
fn strings(build: Build<'_>, span: Span) -> Result<Term<'_>, ReadError> {
    let tokens: Vec<_> = Lexer::new(build.source, span).code().collect();
    let quotings = tokens
        .iter()
        .flat_map(|it| Quoting::of(it.text(build.source)));
    let quotings: Vec<_> = quotings.collect();

    if quotings
        .iter()
        .any(|it| it.is_bytes != quotings[0].is_bytes)
    {
        return Err(ReadError::Syntax(span.start()));
    }
    if !quotings.iter().any(|it| it.is_format) {
        return Ok(plain_string(build, span));
    }

    let mut parts = Vec::new();
    for (token, quoting) in tokens.iter().zip(quotings) {
        parts.push(match quoting.is_format {
            true => format_string(build, *token, quoting)?,
            false => plain_string(build, token.span()),
        });
    }
    if let [only] = parts[..] {
        return Ok(only);
    }
    // A part is no expression: nothing but a string could take its place.
    let parts: Vec<_> = parts
        .iter()
        .map(|it| build.in_role(it, Role::Other))
        .collect();
    Ok(node(build, Kind::ConcatenatedString, &parts, span))
}

fn plain_string(build: Build<'_>, span: Span) -> Term<'_> {
    let token = build.token(span);
    let written = Encoding::decoded(build.source, token.text);
    let token = with_text(build, token, &strings::canonical(&written));
    node(build, Kind::StringLiteral, &[token], span)
}

fn format_string(build: Build<'_>, token: Token, quoting: Quoting) -> Result<Term<'_>, ReadError> {
    let span = token.span();
    let text = Text {
        span,
        content: Span::new(
            span.start() + quoting.opening_length(),
            span.end() - quoting.quotes().len(),
        ),
        quoting,
    };
    text.with_fields(build, Kind::FormatString, &fields_of(build.source, span))
}

/// An f-string, or the specifier of one of its fields.
#[derive(Clone, Copy)]
struct Text {
    span: Span,
    /// Without the quotes, or the colon.
    content: Span,
    quoting: Quoting,
}

impl Text {
    /// The stretches of text are tokens. The first has what opens the whole, and the last what
    /// closes it.
    fn with_fields<'a>(
        self,
        build: Build<'a>,
        kind: Kind,
        fields: &[Field],
    ) -> Result<Term<'a>, ReadError> {
        let mut children = Vec::new();
        let mut at = self.span.start();
        for field in fields {
            children.extend(self.stretch(build, Span::new(at, field.span.start())));
            children.push(self.interpolation(build, field)?);
            at = field.span.end();
        }
        children.extend(self.stretch(build, Span::new(at, self.span.end())));
        Ok(node(build, kind, &children, self.span))
    }

    fn stretch(self, build: Build<'_>, span: Span) -> Option<Term<'_>> {
        if span.is_empty() {
            return None;
        }
        let content = Span::new(
            span.start().max(self.content.start()),
            span.end().min(self.content.end()),
        );
        let written = Encoding::decoded(build.source, build.spelling(content));
        let value = strings::canonical_text(&written, self.quoting);
        Some(with_text(build, build.token(span), &value))
    }

    fn interpolation<'a>(self, build: Build<'a>, field: &Field) -> Result<Term<'a>, ReadError> {
        let (start, end) = (field.span.start(), field.span.end());
        let tokens = Lexer::new(build.source, field.expression).code();
        let code = tokens.map(Token::span).reduce(Span::join);
        let code = code.ok_or(ReadError::Syntax(start))?;

        let mut children = vec![build.token(Span::new(start, start + 1))];
        children.push(expression(build, code)?);
        children.extend(field.equals.map(|span| build.token(span)));
        children.extend(field.conversion.map(|span| build.token(span)));
        if let Some(span) = field.specifier {
            let specifier = Self {
                span,
                content: Span::new(span.start() + 1, span.end()),
                ..self
            };
            let fields = &field.in_specifier;
            children.push(specifier.with_fields(build, Kind::FormatSpecifier, fields)?);
        }
        children.push(build.token(Span::new(end - 1, end)));
        Ok(node(build, Kind::Interpolation, &children, field.span))
    }
}

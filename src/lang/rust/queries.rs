//! What conditions ask about a Rust node.

use super::keywords::is_primitive;
use super::kind::Kind;
use super::lexer::{Lexeme, Lexer};
use super::parse::Unparsed;
use super::variables::placeholders;
use crate::lang::backend::queries::{arithmetic, integer_value, is_named, is_parenthesized};
use crate::term::{Label, ParseOnDemand, Role, Span, Term};

/// The integer types, with the largest value that each certainly holds.
const INTEGERS: [(&str, u128); 12] = [
    ("u8", u8::MAX as u128),
    ("u16", u16::MAX as u128),
    ("u32", u32::MAX as u128),
    ("u64", u64::MAX as u128),
    ("u128", u128::MAX),
    ("usize", u32::MAX as u128),
    ("i8", i8::MAX as u128),
    ("i16", i16::MAX as u128),
    ("i32", i32::MAX as u128),
    ("i64", i64::MAX as u128),
    ("i128", i128::MAX as u128),
    ("isize", i32::MAX as u128),
];

/// Whether tree-sitter would call this node `name`.
pub fn is_kind(term: Term, name: &str) -> bool {
    let inner = term.undecorated();
    match name {
        "_expression" => inner.placement.role == Role::Expression,
        "_type" => inner.placement.role == Role::Type,
        "_pattern" => inner.placement.role == Role::Pattern,
        "_literal" => inner.label == Label::Number || Kind::of(inner).is_some_and(Kind::is_literal),
        "type_parameter" if inner.placement.role == Role::Parameter => true,
        "enum_variant" if inner.placement.role == Role::Variant => true,
        "parenthesized_expression" => {
            inner.placement.role == Role::Expression && is_parenthesized(inner)
        }
        _ => match (tree_sitter_name(inner), Kind::of(inner)) {
            (Some(own), _) => own == name,
            (None, Some(kind)) => is_named(kind, name),
            (None, None) => false,
        },
    }
}

/// The kind of a node whose label is not simply tree-sitter's.
fn tree_sitter_name(term: Term) -> Option<&'static str> {
    let role = term.placement.role;
    Some(match (term.label, Kind::of(term)) {
        (Label::Op, _) => "binary_expression",
        (Label::Number, _) => "integer_literal",
        (Label::Name, _) => match (term.text, role) {
            (b"self", _) => "self",
            (b"super", _) => "super",
            (b"crate", _) => "crate",
            (name, Role::Type) if is_primitive(name) => "primitive_type",
            (_, Role::Type | Role::TypeName | Role::Parameter) => "type_identifier",
            (_, Role::Member) => "field_identifier",
            _ => "identifier",
        },
        (_, Some(Kind::MethodCall)) => "call_expression",
        (_, Some(Kind::ArrayRepeat)) => "array_expression",
        (_, Some(Kind::LabeledBlock)) => "block",
        (_, Some(Kind::LoopLabel)) => "label",
        (_, Some(Kind::TupleExpression)) if term.children.is_empty() => "unit_expression",
        (_, Some(Kind::TupleType)) if term.children.is_empty() => "unit_type",
        (_, Some(Kind::ScopedIdentifier)) if role == Role::Type => "scoped_type_identifier",
        (_, Some(Kind::Field))
            if term
                .children
                .last()
                .is_some_and(|value| value.placement.role == Role::Type) =>
        {
            "field_declaration"
        }
        (_, Some(Kind::Field)) => "field_initializer",
        (_, Some(kind)) if kind.is_macro_list() || kind == Kind::MacroRepeat => "token_tree",
        _ => return None,
    })
}

pub fn is_macro_arguments(term: Term) -> bool {
    Unparsed::of(term).is_some_and(|it| it.is_code_in_macro() || it == Unparsed::Data)
        || Kind::of(term).is_some_and(|kind| kind.is_macro_list() || kind == Kind::MacroRepeat)
}

fn attribute_of<'a>(item: Term<'a>) -> Option<Term<'a>> {
    item.children
        .iter()
        .copied()
        .find(|child| Kind::Attribute.is(child))
}

pub fn is_conditional_attribute(item: Term) -> bool {
    attribute_of(item)
        .and_then(|attribute| attribute.children.first())
        .is_some_and(|name| name.text == b"cfg")
}

/// The outer attributes, and the inner ones at the start of a file or of an item's body.
pub fn attributes<'a>(term: Term<'a>, source: &dyn ParseOnDemand<'a>) -> Vec<Term<'a>> {
    let (outer, inner) = term.split_decoration();
    let body = match Kind::of(inner) {
        Some(Kind::SourceFile) => inner.children,
        Some(kind) if kind.is_item() => inner.children.last().map_or(&[][..], |body| body.children),
        _ => &[],
    };
    let is_inner = |child: &&Term| {
        Kind::InnerAttributeItem.is(child)
            || (Unparsed::of(child).is_some() && child.text.starts_with(b"#!"))
    };
    let items = outer.iter().chain(body.iter().take_while(is_inner));
    items
        .filter_map(|item| attribute_of(source.parsed(item)))
        .collect()
}

/// The value of a literal, and its suffix.
fn integer(term: Term<'_>) -> Option<(u128, Option<(&'static str, u128)>)> {
    if term.label != Label::Number || !term.children.is_empty() {
        return None;
    }
    let text = str::from_utf8(term.text).ok()?;
    let suffix = INTEGERS
        .iter()
        .copied()
        .find(|integer| text.ends_with(integer.0));
    let digits = &text[..text.len() - suffix.map_or(0, |suffix| suffix.0.len())];
    Some((integer_value(digits)?, suffix))
}

/// Without a suffix the type may be the default `i32`, so a larger result is in doubt, as is a
/// negative one.
pub fn fold(term: Term) -> Option<String> {
    let operator = term.operator()?;
    let ((left, left_type), (right, right_type)) =
        (integer(term.children[1])?, integer(term.children[2])?);
    if left_type
        .zip(right_type)
        .is_some_and(|(left, right)| left != right)
    {
        return None;
    }
    let (suffix, largest) = left_type.or(right_type).unwrap_or(("", i32::MAX as u128));
    let value = arithmetic(operator, left, right)?;
    (value.max(left).max(right) <= largest).then(|| format!("{value}{suffix}"))
}

/// The `port` of `"{port}"` and the `width` of `"{:width$}"`, in strings that are macro arguments.
pub fn names_in_format_strings(source: &[u8], span: Span) -> Vec<(&[u8], Span)> {
    let mut names = Vec::new();
    let mut lexer = Lexer::new(source, span);
    let (mut macro_end, mut before) = (0, [None; 2]);
    while let Some(token) = lexer.next_code() {
        if token.opens()
            && token.start >= macro_end
            && before == [Some(Lexeme::Word), Some(Lexeme::Punctuation(b'!'))]
        {
            let mut after = lexer.clone();
            after.skip_group(token);
            macro_end = after.at;
        } else if token.start < macro_end
            && matches!(token.lexeme, Lexeme::String | Lexeme::RawString)
        {
            let spans = placeholders(source, token.span()).into_iter();
            names.extend(spans.map(|span| (&source[span.range()], span)));
        }
        before = [before[1], Some(token.lexeme)];
    }
    names
}

//! Spaces, line breaks and separators between tokens.

use super::kind::Kind::{self, *};
use super::table::TABLE;
use super::tokens::may_end_statement;
use crate::lang::backend::is_word_byte;
use crate::lang::{Line, Separator};
use crate::term::{Label, Term};

pub fn separator_after(list: Term, index: usize) -> Separator {
    match Kind::of(list) {
        _ if index + 1 < list.children.len() => Separator::Required,
        Some(ExpressionList | NameList | ReturnStatement) => Separator::Forbidden,
        _ => Separator::Optional,
    }
}

/// Statements on one line need a semicolon, and an element that ends a line needs a comma.
pub fn mark_at(list: Term, position: usize, line: Line) -> Option<&'static str> {
    let style = TABLE.list_style(Kind::of(list)?).filter(|_| position > 0)?;
    let is_at_end = position == list.children.len();
    match line {
        Line::GoesOn => (style.is_block() && !is_at_end).then_some(";"),
        Line::Breaks => style.separator().filter(|_| !style.close.is_empty()),
    }
}

/// A line may not end where a semicolon would be put in.
pub fn may_break_before(parent: Term, position: usize) -> bool {
    match Kind::of(parent) {
        Some(ReturnStatement) => position > 0,
        Some(kind) if TABLE.list_style(kind).is_some() => true,
        _ => position.checked_sub(1).is_some_and(|previous| {
            let previous = parent.children[parent.written_at(previous)];
            match previous.label {
                Label::Token => !may_end_statement(previous.text),
                label => label == Label::Custom,
            }
        }),
    }
}

/// As gofmt spaces them, near enough. Only nodes that no quote spells come here.
pub fn space_before(parent: Term, position: usize) -> bool {
    let left = parent.children[parent.written_at(position - 1)];
    let right = parent.children[parent.written_at(position)];
    let is_among = |term: Term, tokens: &[&str]| tokens.iter().any(|it| term.is_token(it));
    if is_among(right, &[";", ":", ".", "++", "--", ")", "]"])
        || is_among(left, &[".", "...", "(", "["])
    {
        return false;
    }

    match (Kind::of(parent), Kind::of(right)) {
        (Some(ChannelType), _) => right.label != Label::Token,
        (Some(MethodDeclaration), _) if position == 1 => true,
        (_, Some(ParameterList)) => ParameterList.is(left),
        (_, Some(CaseBody | TypeParameterList)) => false,
        (Some(InterfaceType | StructType), _) => right.children.len() > 1,
        (Some(kind), _) => !is_written_tight(kind),
        (None, _) => true,
    }
}

fn is_written_tight(kind: Kind) -> bool {
    kind.is_prefix_type()
        || matches!(
            kind,
            CallExpression
                | CompositeLiteral
                | ImplicitLengthArrayType
                | IndexExpression
                | SliceExpression
                | UnaryExpression
                | VariadicArgument
        )
}

/// Whether the end of `before` and the start of `after` would be read as other tokens.
pub fn would_fuse(before: &[u8], after: &[u8]) -> bool {
    let ([.., last], [first, ..]) = (before, after) else {
        return false;
    };
    match (*last, *first) {
        (b'+', b'+') | (b'-', b'-') | (b'|', b'|') | (b'>', b'>') => true,
        (b'&', b'&' | b'^') | (b'<', b'<' | b'-') | (b'/', b'/' | b'*') => true,
        (last, b'=') => b":=!<>+-*/%^&|".contains(&last),
        (_, b'.') => ends_in_integer(before),
        (last, first) => is_word_byte(last) && is_word_byte(first),
    }
}

fn ends_in_integer(text: &[u8]) -> bool {
    let length = text
        .iter()
        .rev()
        .take_while(|&&it| is_word_byte(it))
        .count();
    let (before, word) = text.split_at(text.len() - length);
    let is_float = before.ends_with(b".") || (!word.starts_with(b"0x") && word.contains(&b'e'));
    word.first().is_some_and(u8::is_ascii_digit) && !is_float
}

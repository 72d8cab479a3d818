//! Spaces, line breaks and separators between tokens.

use crate::lang::Separator;
use crate::lang::typescript::kind::Kind::{self, *};
use crate::lang::typescript::lex::words::is_word_byte;
use crate::lang::typescript::table::TABLE;
use crate::term::{Label, Term};

pub fn separator_after(list: Term, index: usize) -> Separator {
    let is_rest = |it: Term| {
        RestPattern.is(it)
            || it
                .children
                .first()
                .is_some_and(|first| RestPattern.is(first))
    };
    match Kind::of(list) {
        Some(JsxChildren | JsxOpeningElement) => Separator::Forbidden,
        _ if index + 1 < list.children.len() => Separator::Required,
        Some(Declarators | SequenceExpression | TypeArguments | Types) => Separator::Forbidden,
        Some(ArrayPattern | FormalParameters | ObjectPattern) if is_rest(list.children[index]) => {
            Separator::Forbidden
        }
        _ => Separator::Optional,
    }
}

fn written(parent: Term<'_>, position: usize) -> Term<'_> {
    parent.children[parent.written_at(position)]
}

fn is_among(term: Term, tokens: &[&str]) -> bool {
    tokens.iter().any(|it| term.is_token(it))
}

/// A line may not end where a semicolon would be put in, or where a space is text.
pub fn may_break_before(parent: Term, position: usize) -> bool {
    let text_at = |index: Option<usize>| {
        let text = parent.children.get(index?).filter(|it| JsxText.is(it))?;
        Some(text.children.first()?.text)
    };
    match Kind::of(parent) {
        Some(JsxChildren) => {
            let before = text_at(position.checked_sub(1)).and_then(<[u8]>::last);
            let after = text_at(Some(position)).and_then(<[u8]>::first);
            !before.into_iter().chain(after).any(u8::is_ascii_whitespace)
        }
        Some(JsxOpeningElement) => position > 0,
        Some(kind) if TABLE.list_style(kind).is_some() => true,
        Some(ArrayType | LookupType | NonNullExpression | UpdateExpression) => false,
        _ if position == 0 || position >= parent.children.len() => true,
        _ => {
            let ends_there = [
                "async", "break", "continue", "return", "throw", "type", "yield",
            ];
            !is_among(written(parent, position - 1), &ends_there)
                && !is_among(
                    written(parent, position),
                    &["=>", "as", "satisfies", ";", "is", "extends"],
                )
        }
    }
}

/// As prettier spaces them, near enough. Only nodes that no quote spells come here.
pub fn space_before(parent: Term, position: usize) -> bool {
    let (left, right) = (written(parent, position - 1), written(parent, position));
    let is_keyword =
        left.label == Label::Token && left.text.last().is_some_and(u8::is_ascii_alphabetic);
    match (Kind::of(parent), Kind::of_any(right)) {
        (None | Some(ConditionalType | TernaryExpression), _) => true,
        (Some(JsxSelfClosingElement), _) => true,
        (
            Some(JsxAttribute | JsxElement | JsxExpression | TemplateLiteralType | TemplateString),
            _,
        ) => false,
        _ if is_among(
            right,
            &[
                ";", ",", ":", ".", "?.", "?", "!", ")", "]", "+?:", "-?:", "?:",
            ],
        ) =>
        {
            false
        }
        _ if is_among(left, &[".", "?.", "...", "(", "[", "@"]) => false,
        (
            _,
            Some(
                Arguments | CaseBody | FormalParameters | Signature | TypeArguments
                | TypeParameters,
            ),
        ) => is_keyword,
        (Some(UnaryExpression | UpdateExpression | TypeAssertion), _) => is_keyword,
        (Some(ArrayType | CallExpression | LookupType | SubscriptExpression), _) => false,
        _ => true,
    }
}

/// Whether the end of `before` and the start of `after` would be read as other tokens.
pub fn would_fuse(before: &[u8], after: &[u8]) -> bool {
    let ([.., last], [first, ..]) = (before, after) else {
        return false;
    };
    match (*last, *first) {
        (b'+', b'+') | (b'-', b'-') | (b'/', b'/' | b'*') => true,
        (last, first) => is_word_byte(last) && is_word_byte(first),
    }
}

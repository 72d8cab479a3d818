//! Spaces and separators between tokens.

use super::kind::{Kind, is_block_like, is_keyword};
use super::lexer::is_word_byte;
use crate::lang::Separator;
use crate::term::{Label, Term};

pub fn separator_after(list: Term, index: usize) -> Separator {
    let element = list.children[index].undecorated();
    let is_last = index + 1 == list.children.len();
    let is_tuple = matches!(
        Kind::of(list),
        Some(Kind::TupleExpression | Kind::TuplePattern | Kind::TupleType)
    );
    match Kind::of(element) {
        Some(Kind::MatchArm)
            if element
                .children
                .last()
                .is_some_and(|value| is_block_like(value)) =>
        {
            Separator::Optional
        }
        _ if !is_last => Separator::Required,
        _ if Kind::TraitBounds.is(list) => Separator::Forbidden,
        Some(Kind::BaseFieldInitializer) => Separator::Forbidden,
        Some(Kind::RemainingFieldPattern) if Kind::FieldPatterns.is(list) => Separator::Forbidden,
        Some(Kind::RemainingFieldPattern) => Separator::Optional,
        _ if is_tuple && index == 0 => Separator::Required,
        _ => Separator::Optional,
    }
}

/// As rustfmt spaces them, near enough. Only nodes built in core syntax come here.
pub fn space_before(parent: Term, position: usize) -> bool {
    use Kind::*;
    let (left, right) = (
        parent.children[parent.written_at(position - 1)],
        parent.children[parent.written_at(position)],
    );
    let after_word = left.label == Label::Token && is_keyword(left.text);
    let is_any = |term: Term, tokens: &[&str]| tokens.iter().any(|token| term.is_token(token));
    let hugs = matches!(
        Kind::of(right),
        Some(
            Arguments
                | OrderedFieldDeclarationList
                | Parameters
                | PatternArguments
                | TraitBounds
                | TypeArguments
                | TypeParameters
        )
    );
    match Kind::of(parent) {
        _ if hugs
            || is_any(right, &[";", ",", ":", "?", "]", ")"])
            || is_any(left, &["[", "("]) =>
        {
            false
        }
        Some(ArrayRepeat | ArrayType | MacroRepeat) => true,
        Some(
            PointerType | ReferenceExpression | ReferencePattern | ReferenceType | SelfParameter,
        ) => position > 1,
        Some(MacroInvocation) => MacroBraces.is(right),
        Some(VisibilityModifier) => left.is_token("in"),
        Some(Attribute) => left.is_token("=") || right.is_token("="),
        Some(
            AttributeItem | AwaitExpression | BaseFieldInitializer | BracketedType
            | FieldExpression | ForLifetimes | GenericFunction | GenericPattern | GenericType
            | IndexExpression | InnerAttributeItem | MethodCall | NegativeLiteral | RangeExpression
            | RangePattern | RemovedTraitBound | ScopedIdentifier | ScopedUseList | UnaryExpression
            | UseBounds | UseWildcard,
        ) => left.is_token(",") || (after_word && right.label != Label::Token),
        _ => true,
    }
}

pub fn would_fuse(before: &[u8], after: &[u8]) -> bool {
    let (Some((&last, earlier)), Some(&first)) = (before.split_last(), after.first()) else {
        return false;
    };
    let ends_operand = |text: &[u8]| {
        text.trim_ascii_end()
            .last()
            .is_some_and(|&byte| is_word_byte(byte) || b")]}?\"'".contains(&byte))
    };
    match (last, first) {
        (b'"' | b'\'', _) if is_word_byte(first) => true,
        (_, b'"' | b'\'' | b'#') => is_word_byte(last),
        // `&&x` is two borrows, but `a &&b` is not `a & &b`.
        (b'&', b'&') => ends_operand(earlier),
        (b'/', b'/' | b'*') | (b'<', b'-') | (b'.', b'.') | (b':', b':') | (b'=' | b'-', b'>') => {
            true
        }
        (b'|', b'|') | (b'<', b'<') => ends_operand(earlier),
        (b'.', b'=') => true,
        (_, b'=') => b"=!<>+-*/%^&|".contains(&last),
        _ => is_word_byte(last) && is_word_byte(first),
    }
}

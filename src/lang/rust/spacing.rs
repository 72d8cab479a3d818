//! Spaces and separators between tokens.

use super::keywords::is_keyword;
use super::kind::{Kind, is_block_like};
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
        _ if brings_own_comma(list, index) => Separator::Forbidden,
        _ if !is_last => Separator::Required,
        _ if Kind::TraitBounds.is(list) => Separator::Forbidden,
        Some(Kind::BaseFieldInitializer) => Separator::Forbidden,
        Some(Kind::RemainingFieldPattern) if Kind::FieldPatterns.is(list) => Separator::Forbidden,
        Some(Kind::RemainingFieldPattern) => Separator::Optional,
        // It may expand to nothing.
        Some(Kind::MacroRepetition) if list.original().is_none() => Separator::Forbidden,
        Some(Kind::MacroRepetition) => Separator::Optional,
        _ if is_tuple && index == 0 => Separator::Required,
        _ => Separator::Optional,
    }
}

/// Whether a repetition has the comma after this element, as in `$($x,)* z` and `a $(, $x)*`.
fn brings_own_comma(list: Term, index: usize) -> bool {
    // An arm with a block needs no comma.
    let ends_with_comma = |inside: &[u8]| {
        inside.ends_with(b",") || (Kind::MatchBlock.is(list) && inside.ends_with(b"}"))
    };
    let next = list.children.get(index + 1);
    next.is_some_and(|next| repeated_text(next).starts_with(b","))
        || (next.is_some() && ends_with_comma(repeated_text(list.children[index])))
}

/// What the source has between the parentheses of a `$(…)*`. Of any other node, nothing.
fn repeated_text(term: Term<'_>) -> &[u8] {
    let original = term.undecorated().original();
    match original
        .filter(|term| Kind::MacroRepetition.is(term))
        .map(|term| term.children)
    {
        Some([_dollar, group, _suffix]) => group.text[1..group.text.len() - 1].trim_ascii(),
        _ => b"",
    }
}

/// Rust allows a line break anywhere, but nobody writes one after `pub`.
pub fn may_break_before(parent: Term, position: usize) -> bool {
    let previous = position
        .checked_sub(1)
        .and_then(|previous| parent.children.get(previous));
    !previous.is_some_and(|previous| Kind::VisibilityModifier.is(previous))
}

/// As rustfmt spaces them, near enough. Only nodes that no quote spells come here.
pub fn space_before(parent: Term, position: usize) -> bool {
    use Kind::*;
    let left = parent.children[parent.written_at(position - 1)];
    let right = parent.children[parent.written_at(position)];
    if hugs_previous(right) || left.is_token("[") || left.is_token("(") {
        return false;
    }

    match Kind::of(parent) {
        Some(
            PointerType | ReferenceExpression | ReferencePattern | ReferenceType | SelfParameter,
        ) => !left.is_token("&") && !left.is_token("*"),
        Some(MacroInvocation) => MacroBraces.is(right),
        Some(VisibilityModifier) => left.is_token("in"),
        Some(Attribute) => left.is_token("=") || right.is_token("="),
        Some(kind) if is_written_tight(kind) => {
            let follows_keyword = left.label == Label::Token && is_keyword(left.text);
            left.is_token(",") || (follows_keyword && right.label != Label::Token)
        }
        _ => true,
    }
}

fn hugs_previous(term: Term) -> bool {
    use Kind::*;
    match Kind::of(term) {
        Some(Arguments | OrderedFieldDeclarationList | Parameters | PatternArguments) => true,
        Some(TraitBounds | TypeArguments | TypeParameters) => true,
        _ => [";", ",", ":", "?", "]", ")"]
            .iter()
            .any(|token| term.is_token(token)),
    }
}

fn is_written_tight(kind: Kind) -> bool {
    use Kind::*;
    matches!(
        kind,
        AttributeItem
            | AwaitExpression
            | BaseFieldInitializer
            | BracketedType
            | FieldExpression
            | ForLifetimes
            | GenericFunction
            | GenericPattern
            | GenericType
            | IndexExpression
            | InnerAttributeItem
            | MacroOperand
            | MacroRepetition
            | MethodCall
            | NegativeLiteral
            | RangeExpression
            | RangePattern
            | RemovedTraitBound
            | ScopedIdentifier
            | ScopedUseList
            | UnaryExpression
            | UseBounds
            | UseWildcard
    )
}

/// Whether the end of `before` and the start of `after` would be read as other tokens.
pub fn would_fuse(before: &[u8], after: &[u8]) -> bool {
    let ([earlier @ .., last], [first, ..]) = (before, after) else {
        return false;
    };

    match (*last, *first) {
        // A literal would gain a suffix or a prefix.
        (b'"' | b'\'', first) if is_word_byte(first) => true,
        (last, b'"' | b'\'' | b'#') => is_word_byte(last),
        // `&&x` is two borrows, but `a &&b` is not `a & &b`.
        (b'&', b'&') | (b'|', b'|') | (b'<', b'<') => ends_in_operand(earlier),
        // `<-` is one token, which only generic arguments take apart.
        (b'<', b'-') => !earlier.ends_with(b"::"),
        (b'/', b'/' | b'*') | (b'.', b'.') | (b':', b':') | (b'=' | b'-', b'>') => true,
        (last, b'=') => b".=!<>+-*/%^&|".contains(&last),
        (last, first) => is_word_byte(last) && is_word_byte(first),
    }
}

fn ends_in_operand(text: &[u8]) -> bool {
    let last = text.trim_ascii_end().last();
    last.is_some_and(|&byte| is_word_byte(byte) || b")]}?\"'".contains(&byte))
}

//! The spaces and separators of Python, where neither a quote nor the source decides.

use crate::lang::Separator;
use crate::lang::python::kind::Kind::{self, *};
use crate::lang::python::lex::is_word_byte;
use crate::term::Term;

pub fn space_before(parent: Term, position: usize) -> bool {
    let written = |position| parent.children[parent.written_at(position)];
    let (left, right) = (written(position - 1), written(position));

    match Kind::of(parent) {
        Some(Attribute | DottedName | RelativeImport | Slice | Decorator | UnaryOperator) => false,
        Some(FormatString | FormatSpecifier | Interpolation) => false,
        Some(KeywordArgument | KeywordPattern | DefaultParameter) => false,
        Some(ListSplat | DictionarySplat | SplatPattern) => false,
        Some(ListSplatPattern | DictionarySplatPattern) => false,
        _ => !opens(left) && !hugs_left(right),
    }
}

fn opens(term: Term) -> bool {
    term.is_token("[") || term.is_token("{")
}

fn hugs_left(term: Term) -> bool {
    match Kind::of(term) {
        Some(ArgumentList | Indices | Parameters | PatternArguments | TypeParameters) => true,
        Some(Block | MatchBlock) => true,
        Some(LambdaParameters) => term.children.is_empty(),
        _ => ["]", "}", ":", ",", "*"].iter().any(|it| term.is_token(it)),
    }
}

pub fn separator_after(list: Term, index: usize) -> Separator {
    let is_last = index + 1 == list.children.len();
    let is_alone = list.children.len() == 1;

    match Kind::of(list) {
        Some(Clauses | ConcatenatedString) => Separator::Forbidden,
        _ if !is_last => Separator::Required,
        Some(Tuple | TuplePattern) if is_alone => Separator::Required,
        // One would make a tuple of the index.
        Some(Indices) if is_alone => Separator::Forbidden,
        Some(ArgumentList) if is_alone && GeneratorExpression.is(list.children[0]) => {
            Separator::Forbidden
        }
        Some(ImportList | NameList | UnionPattern) => Separator::Forbidden,
        Some(ImportedNames | WithClause) if list.omits_delimiters() => Separator::Forbidden,
        _ => Separator::Optional,
    }
}

pub fn would_fuse(before: &[u8], after: &[u8]) -> bool {
    let (Some(&last), Some(&first)) = (before.last(), after.first()) else {
        return false;
    };
    let starts_word = is_word_byte(first) || matches!(first, b'"' | b'\'');
    let starts_float = matches!(after, [b'.', b'0'..=b'9', ..]);
    is_word_byte(last) && (starts_word || starts_float)
}

//! Quick looks at the text round a word, which say whether an outline is worth reading.

use memchr::{memmem, memrchr};

use crate::lang::rust::lexer::Lexer;
use crate::term::Span;

/// The word stands beside an `as`, or first on the right of a `type`.
pub fn may_be_aliased_at(source: &[u8], word: Span) -> bool {
    let mut after = Lexer::new(source, Span::new(word.end(), source.len()));
    let next = [after.next_code(), after.next_code(), after.next_code()];
    let is_before_alias = match next {
        [Some(first), ..] if first.text(source) == b"as" => true,
        // `a::{self as b}`
        [Some(first), _, Some(third)] => first.is(b':') && third.is(b'{'),
        _ => false,
    };

    let before = source[..word.start()].trim_ascii_end();
    let before = before
        .strip_suffix(b"r#")
        .unwrap_or(before)
        .trim_ascii_end();
    is_before_alias
        || before.ends_with(b"as")
        || before.ends_with(b"*/")
        || is_in_type_alias(before)
}

fn is_in_type_alias(before: &[u8]) -> bool {
    const LONGEST_HEADER: usize = 400;
    let near = &before[before.len().saturating_sub(LONGEST_HEADER)..];
    let statement = &near[memrchr(b';', near).map_or(0, |at| at + 1)..];
    memmem::find(statement, b"type ").is_some() && statement.contains(&b'=')
}

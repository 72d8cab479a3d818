//! Quick looks at the text round a word, which say whether an outline is worth reading.

use memchr::{memmem, memrchr3};

use crate::lang::rust::lexer::{Lexeme, Lexer, is_word_byte};
use crate::term::Span;

pub fn macro_names(source: &[u8]) -> Vec<Span> {
    const KEYWORD: &[u8] = b"macro_rules";
    let name_after = |start: usize| {
        let mut lexer = Lexer::new(source, Span::new(start + KEYWORD.len(), source.len()));
        lexer.next_code().filter(|token| token.is(b'!'))?;
        let name = lexer.next_code()?;
        (name.lexeme == Lexeme::Word).then(|| name.span())
    };
    let starts = memmem::find_iter(source, KEYWORD);
    starts.filter_map(name_after).collect()
}

/// The word stands beside an `as`, or before a group that may have `self as`.
pub fn may_be_aliased_at(source: &[u8], word: Span) -> bool {
    let after = source[word.end()..].trim_ascii_start();
    let before = text_before(source, word);
    let starts_group = after
        .strip_prefix(b"::")
        .is_some_and(|rest| rest.trim_ascii_start().starts_with(b"{"));
    starts_group
        || after
            .strip_prefix(b"as")
            .is_some_and(|rest| !rest.first().is_some_and(|&it| is_word_byte(it)))
        || after.starts_with(b"/")
        || last_word(before) == b"as"
        || before.ends_with(b"*/")
}

pub fn may_be_in_type_alias(source: &[u8], word: Span) -> bool {
    const LONGEST_HEADER: usize = 400;
    let near = &source[word.start().saturating_sub(LONGEST_HEADER)..word.start()];
    let statement = &near[memrchr3(b';', b'{', b'}', near).map_or(0, |at| at + 1)..];
    let after_keyword = memmem::rfind(statement, b"type ").map(|at| &statement[at..]);
    after_keyword.is_some_and(|header| header.contains(&b'='))
}

pub fn may_follow_type(source: &[u8], word: Span, is_type: &dyn Fn(&[u8]) -> bool) -> bool {
    let before = text_before(source, word);
    let Some(prefix) = before.strip_suffix(b"::").map(<[u8]>::trim_ascii_end) else {
        return before.ends_with(b"*/");
    };
    let owner = last_word(prefix);
    owner == b"Self" || is_type(owner) || prefix.ends_with(b"*/")
}

/// Up to the token before the word.
fn text_before(source: &[u8], word: Span) -> &[u8] {
    let before = &source[..word.start()];
    before
        .strip_suffix(b"r#")
        .unwrap_or(before)
        .trim_ascii_end()
}

fn last_word(text: &[u8]) -> &[u8] {
    let length = text
        .iter()
        .rev()
        .take_while(|&&byte| is_word_byte(byte))
        .count();
    &text[text.len() - length..]
}

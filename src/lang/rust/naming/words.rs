//! Quick looks at the text round a word, which say whether an outline is worth reading.

use std::sync::LazyLock;

use memchr::memmem::Finder;
use memchr::{memchr, memchr_iter, memchr2, memrchr, memrchr3};

use crate::lang::Qualifier;
use crate::lang::rust::keywords::is_keyword;
use crate::lang::rust::lexer::{Lexeme, Lexer, is_word_byte};
use crate::lang::rust::macro_definitions::MACRO_KEYWORD;
use crate::term::Span;

const LONGEST_HEADER: usize = 400;

pub fn macro_names(source: &[u8]) -> Vec<Span> {
    let name_after = |start: usize| {
        let mut lexer = Lexer::new(
            source,
            Span::new(start + MACRO_KEYWORD.needle().len(), source.len()),
        );
        lexer.next_code().filter(|token| token.is(b'!'))?;
        let name = lexer.next_code()?;
        (name.lexeme == Lexeme::Word).then(|| name.span())
    };
    let starts = MACRO_KEYWORD.find_iter(source);
    starts.filter_map(name_after).collect()
}

pub fn macro_calls(source: &[u8], region: Span) -> Vec<Span> {
    let name_before = |bang: usize| {
        let mut after = Lexer::new(source, Span::new(bang + 1, region.end()));
        let before = source[..bang].trim_ascii_end();
        let name = last_word(before);
        let is_call = !name.is_empty() && !is_keyword(name) && after.next_code()?.opens();
        is_call.then(|| Span::new(before.len() - name.len(), before.len()))
    };
    let bangs = memchr_iter(b'!', &source[region.range()]);
    bangs
        .filter_map(|at| name_before(region.start() + at))
        .collect()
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

/// An alias stands for the path that its right side starts with.
pub fn may_be_in_type_alias(source: &[u8], word: Span) -> bool {
    static KEYWORD: LazyLock<Finder> = LazyLock::new(|| Finder::new("type "));
    let is_in_path = |byte: &&u8| is_word_byte(**byte) || matches!(byte, b':' | b' ' | b'#');
    let before_path = source[..word.start()]
        .iter()
        .rev()
        .take(LONGEST_HEADER)
        .find(|it| !is_in_path(it));
    // After a line break or a comment, the path may go on from anything.
    if !matches!(
        before_path,
        None | Some(b'=' | b'/' | b'*' | b'!' | b'$' | b'\t'..=b'\r')
    ) {
        return false;
    }

    let header = header_before(source, word);
    memrchr(b'=', header).is_some_and(|at| KEYWORD.find(&header[..at]).is_some())
}

/// From the start of the item or statement that `word` is in. In doubt, all that is near.
fn header_before(source: &[u8], word: Span) -> &[u8] {
    let near = &source[word.start().saturating_sub(LONGEST_HEADER)..word.start()];
    let (earlier, header) = near.split_at(memrchr3(b';', b'{', b'}', near).map_or(0, |at| at + 1));

    let is_cut_in_array = header.iter().find(|byte| b"[]".contains(byte)) == Some(&b']');
    let is_cut_in_generics = matches!(header.trim_ascii_start(), [b'>' | b',', ..]);
    if is_cut_in_array || is_cut_in_generics || ends_in_plain_comment(earlier) {
        return near;
    }
    header
}

/// A doc comment stands only before an item, so never within a header.
fn ends_in_plain_comment(text: &[u8]) -> bool {
    let line = &text[memrchr(b'\n', text).map_or(0, |at| at + 1)..];
    let slash = memchr(b'/', line).map(|at| &line[at..]);
    slash.is_some_and(|rest| !rest.starts_with(b"///") && !rest.starts_with(b"//!"))
}

/// The word ends the path that comes after `impl`, its generics or its `for`, or is being declared.
pub fn may_be_implemented_at(source: &[u8], word: Span) -> bool {
    if source[word.end()..].starts_with(b"::") {
        return false;
    }
    let before = text_before(source, word);
    let follows_generics = before.ends_with(b">") && !before.ends_with(b"->");
    follows_generics
        || before.ends_with(b"::")
        || ends_in_plain_comment(before)
        || matches!(
            last_word(before),
            b"impl" | b"for" | b"dyn" | b"trait" | b"struct" | b"enum" | b"union"
        )
}

/// The word has no generic arguments, and starts no call.
pub fn may_be_module_at(source: &[u8], word: Span) -> bool {
    let is_in_path = |byte: &&u8| is_word_byte(**byte) || **byte == b':';
    let after_path = source[word.end()..]
        .iter()
        .take(LONGEST_HEADER)
        .find(|it| !is_in_path(it));
    !matches!(after_path, Some(b'(' | b'<' | b')' | b'>'))
}

/// Only a block or a macro declares anything within an expression.
pub fn may_declare(expression: &[u8]) -> bool {
    memchr2(b'{', b'!', expression).is_some()
}

pub fn qualifier_at(source: &[u8], word: Span) -> Qualifier<'_> {
    let before = text_before(source, word);
    let prefix = before.strip_suffix(b"::").map(<[u8]>::trim_ascii_end);
    if prefix.unwrap_or(before).ends_with(b"*/") {
        return Qualifier::Unknown;
    }
    match prefix.map(last_word) {
        Some(b"Self") => Qualifier::OwnType,
        Some(owner) => Qualifier::Named(owner),
        None => Qualifier::Nothing,
    }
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

//! The ways to a module's export that are no path: `m?.x`, `m["x"]`, `const { x } = m`, and an
//! `import()` or `require()` in an expression.

use std::sync::LazyLock;

use memchr::memmem;
use regex::bytes::{Captures, Match, Regex};
use rustc_hash::FxHashSet;

use super::imports::statement_at;
use super::tokens::Tokens;
use crate::lang::typescript::language::TypeScript;
use crate::lang::typescript::lex::Class;
use crate::lang::typescript::lex::words::is_word_byte;
use crate::lang::{ItemPath, Name, PathRoot};
use crate::term::Span;

/// In bytes, how far the end of a pattern or the start of a cast is looked for.
const REACH: usize = 4096;

pub fn is_looked_up_at(source: &[u8], word: Span) -> bool {
    let before = &source[..word.start()];
    // JSDoc has `import("m").T` too.
    let follows_import = matches!(before, [.., b'"' | b'\'', b')', b'.']);
    follows_import
        || before_subscript(source, word).is_some()
        || before_string(source, word).is_some_and(|it| it.ends_with(b",") || it.ends_with(b"|"))
        || after_pattern(source, word).is_some()
}

pub fn end_of_holder(source: &[u8], word: Span) -> Option<usize> {
    if let Some(value) = after_pattern(source, word).and_then(|it| it.strip_prefix(b"=")) {
        let value = value.trim_ascii_start();
        let is_in_path = |byte: &&u8| is_word_byte(**byte) || **byte == b'.';
        return Some(source.len() - value.len() + value.iter().take_while(is_in_path).count());
    }

    let before = source[..word.start()].trim_ascii_end();
    // As in `spyOn(m, "x")`.
    let before_argument = before_string(source, word).and_then(|it| it.strip_suffix(b","));
    let before = before_subscript(source, word)
        .or(before_argument)
        .or(before.strip_suffix(b"."))?;
    let marks = before
        .iter()
        .rev()
        .take_while(|it| b"?.!) \t\r\n".contains(it));
    let holder = &before[..before.len() - marks.count()];
    let is_in_parentheses = before[holder.len()..].contains(&b')');
    let cast = is_in_parentheses.then(|| start_of_cast(holder)).flatten();
    Some(cast.unwrap_or(holder.len()))
}

/// Of the ` as T` that `text` ends with.
fn start_of_cast(text: &[u8]) -> Option<usize> {
    let near = text.len().saturating_sub(REACH);
    let inside = memchr::memrchr(b'(', &text[near..]).map(|at| near + at)?;
    memmem::find(&text[inside..], b" as ").map(|at| inside + at)
}

/// What comes before `["word"]`.
fn before_subscript(source: &[u8], word: Span) -> Option<&[u8]> {
    before_string(source, word)?.strip_suffix(b"[")
}

/// What comes before `"word"`.
fn before_string(source: &[u8], word: Span) -> Option<&[u8]> {
    let [before @ .., quote @ (b'"' | b'\'' | b'`')] = &source[..word.start()] else {
        return None;
    };
    (source.get(word.end()) == Some(quote)).then(|| before.trim_ascii_end())
}

/// What follows the braces in which the word is a key, if they may be a pattern.
fn after_pattern(source: &[u8], word: Span) -> Option<&[u8]> {
    let rest = source[word.end()..].trim_ascii_start();
    let starts_entry = matches!(source[..word.start()].trim_ascii_end(), [.., b'{' | b',']);
    if !starts_entry || !matches!(rest, [b',' | b'}' | b':' | b'=', ..]) {
        return None;
    }

    let mut depth = 1;
    let closing = rest.iter().take(REACH).position(|&byte| {
        depth += i32::from(byte == b'{') - i32::from(byte == b'}');
        depth == 0
    })?;
    let after = rest[closing + 1..].trim_ascii_start();
    let ends_parameters =
        |rest: &[u8]| matches!(rest.trim_ascii_start(), [b'=', b'>', ..] | [b'{', ..]);
    match after {
        [b'=' | b':', ..] => Some(after),
        [b')', rest @ ..] if ends_parameters(rest) => Some(after),
        _ => None,
    }
}

/// Also those that a test mocks, a declaration augments, or JSDoc takes a type from.
pub fn loaded_modules(language: TypeScript, source: &[u8]) -> Vec<ItemPath> {
    static LOAD: LazyLock<Regex> = LazyLock::new(|| {
        let call = r"(?:import|require|\.(?:doM|m)ock|(?:import|require)Actual)\s*\(";
        let pattern = format!(r#"(?-u)(?:{call}|declare\s+module)\s*["']([^"'\n]+)["']"#);
        Regex::new(&pattern).expect("it is valid")
    });
    const WORDS: [&str; 5] = ["import(", "require(", "ock(", "Actual(", "declare module"];
    if WORDS
        .iter()
        .all(|it| memmem::find(source, it.as_bytes()).is_none())
    {
        return Vec::new();
    }

    let tokens = Tokens::of_file(language, source);
    let imports = (0..tokens.code.len()).filter_map(|at| statement_at(&tokens, at));
    let imported: FxHashSet<_> = imports.map(|it| it.module_span.start()).collect();
    let is_real = |load: &Captures| is_code_or_jsdoc(&tokens, load.get_match().start());
    let loads = LOAD.captures_iter(source).filter(is_real);
    let specifiers = loads.filter_map(|it| it.get(1));
    let path = |specifier: Match| ItemPath {
        root: PathRoot::Global,
        segments: vec![Name::new(specifier.as_bytes())],
    };
    specifiers
        .filter(|it| !imported.contains(&it.start()))
        .map(path)
        .collect()
}

fn is_code_or_jsdoc(tokens: &Tokens, offset: usize) -> bool {
    let code = tokens.code.partition_point(|it| it.span.end() <= offset);
    let comment = tokens
        .comments
        .partition_point(|it| it.span.end() <= offset);
    match tokens.comments.get(comment) {
        Some(comment) if comment.span.start() <= offset => comment.text.starts_with(b"/**"),
        _ => tokens
            .code
            .get(code)
            .is_some_and(|it| it.class == Class::Word || it.is_any(&[".", "?."])),
    }
}

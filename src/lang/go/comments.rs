//! Says what a comment is for.

use crate::lang::Documents;
use crate::term::Span;
use crate::text::without_bom;

/// So that a very long run of comments cannot make this quadratic.
const MOST_DOC_LINES: usize = 500;

/// Whether this line is the first of a top-level declaration, as gofmt lays those out.
pub fn starts_declaration(line: &[u8]) -> bool {
    let keywords = ["const ", "func ", "import ", "type ", "var "];
    keywords.iter().any(|it| line.starts_with(it.as_bytes()))
}

/// The comments right above a top-level declaration are its documentation, its directives, or the
/// C code of an `import "C"`. They go where it goes.
pub fn documents(source: &[u8], comment: Span) -> Documents {
    let before = without_bom(&source[..comment.start()]);
    if before.last().is_some_and(|&last| last != b'\n') {
        return Documents::Nothing;
    }

    let later_lines = source[comment.end()..].split(|&byte| byte == b'\n').skip(1);
    let mut nearby = later_lines.take(MOST_DOC_LINES);
    match nearby.find(|line| !line.starts_with(b"//")) {
        Some(line) if starts_declaration(line) => Documents::WhatFollows,
        _ => Documents::Nothing,
    }
}

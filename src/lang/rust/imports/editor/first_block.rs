//! Where the first import of a scope goes, and the blank lines around it.

use super::line_format::LineFormat;
use super::scope::{Block, Region, ScopeImports};
use crate::lang::rust::imports::comments;
use crate::lang::rust::imports::items::Item;
use crate::lang::rust::imports::whitespace::{
    gap_after, gap_before, has_blank_line, indentation, is_top_of_file, line_breaks,
};
use crate::lang::rust::lexer::{Token, start_of_code};
use crate::term::Span;

/// A comment with one of these words is about the file, even if it touches an item.
const LICENCE_WORDS: [&str; 4] = ["copyright", "license", "licence", "spdx"];

/// The whitespace of the new block.
struct Spacing {
    indent: Vec<u8>,
    before: Vec<u8>,
    between: Vec<u8>,
    after: Vec<u8>,
}

pub fn open_first_block(
    scope: &mut ScopeImports,
    source: &[u8],
    items: &[Item],
    format: &LineFormat,
) {
    let is_file = scope.span.start() == start_of_code(source);
    let preamble = preamble_end(source, scope.span, items);
    let start = match comments::trailing(source, scope.span).last() {
        Some(after_brace) if !is_file => preamble.unwrap_or(after_brace.end),
        _ => preamble.unwrap_or(scope.span.start()),
    };
    let gap = gap_before(source, start).join(gap_after(source, start));

    let mut spacing = if is_file {
        spacing_in_file(source, gap, format)
    } else {
        spacing_in_braces(source, scope.span, gap, format)
    };
    if preamble.is_some() {
        spacing.before = format.blank_line(&spacing.indent);
    }

    scope.regions.push(Region {
        span: gap,
        last_gap: spacing.after,
    });
    scope.blocks.push(Block {
        id: 0,
        region: 0,
        section: 0,
        gap_before: spacing.before,
        indent: spacing.indent,
        separator: spacing.between,
        statements: Vec::new(),
        closing: Vec::new(),
    });
}

fn spacing_in_file(source: &[u8], gap: Span, format: &LineFormat) -> Spacing {
    let is_last = gap.end() == source.len();
    Spacing {
        indent: Vec::new(),
        before: if is_top_of_file(source, gap.start()) {
            Vec::new()
        } else {
            format.blank_line(b"")
        },
        between: format.line_break(b""),
        after: if is_last {
            format.line_break(b"")
        } else {
            format.blank_line(b"")
        },
    }
}

fn spacing_in_braces(source: &[u8], scope: Span, gap: Span, format: &LineFormat) -> Spacing {
    let outer_indent = indentation(source, scope.start());
    let deeper = format.deeper(outer_indent);
    let on_own_lines = |indent: &[u8], after| Spacing {
        indent: indent.to_vec(),
        before: format.line_break(indent),
        between: format.line_break(indent),
        after,
    };

    if gap.end() >= scope.end() {
        on_own_lines(&deeper, format.line_break(outer_indent))
    } else if line_breaks(&source[gap.range()]) > 0 {
        let indent = indentation(source, gap.end());
        on_own_lines(indent, format.blank_line(indent))
    } else {
        // Code that goes on after its `{` stays on that line.
        Spacing {
            indent: deeper,
            before: vec![b' '],
            between: vec![b' '],
            after: vec![b' '],
        }
    }
}

/// The end of the inner attributes, inner docs, `extern crate`s and the file's own comment.
fn preamble_end(source: &[u8], scope: Span, items: &[Item]) -> Option<usize> {
    let length = items
        .iter()
        .take_while(|item| item.form.is_preamble())
        .count();
    let next = items
        .get(length)
        .map_or(scope.end(), |next| next.span.start());

    if let Some(last) = items[..length].last() {
        let trailing = comments::trailing(source, Span::new(last.span.end(), next));
        return Some(
            trailing
                .last()
                .map_or(last.span.end(), |comment| comment.end),
        );
    }
    if scope.start() != start_of_code(source) {
        return None;
    }

    let comments = comments::plain_comments(source, Span::new(scope.start(), next));
    let ends_paragraph = |token: &Token| {
        let gap = gap_after(source, token.end);
        gap.end() == source.len() || has_blank_line(&source[gap.range()])
    };
    let paragraphs = comments.split_inclusive(ends_paragraph).enumerate();
    let about_file = paragraphs.take_while(|&(index, paragraph)| {
        let is_detached = paragraph.last().is_some_and(ends_paragraph);
        (index == 0 && is_detached) || paragraph.iter().any(|&token| is_licence(source, token))
    });
    Some(about_file.last()?.1.last()?.end)
}

fn is_licence(source: &[u8], comment: Token) -> bool {
    let text = String::from_utf8_lossy(comment.text(source)).to_lowercase();
    LICENCE_WORDS.iter().any(|word| text.contains(word))
}

//! Finds the blocks of Rust in doc comments, as rustdoc does.

use std::ops::Range;

use memchr::{memchr, memrchr};
use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

use super::documentation::{Documentation, documentation_at, documentation_in};
use super::lexer::Lexer;
use crate::lang::{Doctest, DoctestLine};
use crate::term::Span;

pub fn in_file(source: &[u8]) -> Vec<Doctest> {
    within(source, documentation_in(source))
}

pub fn at(source: &[u8], offsets: &[usize]) -> Vec<Doctest> {
    within(source, documentation_at(source, offsets))
}

fn within(source: &[u8], found: Vec<Documentation>) -> Vec<Doctest> {
    let mut doctests = Vec::new();
    for documentation in found.iter().filter(|found| !found.is_incomplete) {
        Markdown::new(source, documentation).add_doctests(&mut doctests);
    }
    doctests
}

/// The text of some documentation, without the indentation that all its lines have.
struct Markdown<'d> {
    source: &'d [u8],
    documentation: &'d Documentation,
    text: Vec<u8>,
    lines: Vec<MarkdownLine>,
}

struct MarkdownLine {
    /// In `Markdown::text`.
    offset: usize,
    in_file: Span,
}

impl<'d> Markdown<'d> {
    fn new(source: &'d [u8], documentation: &'d Documentation) -> Self {
        let indent_of = |line: &Span| {
            let mut bytes = source[line.range()].iter();
            bytes.position(|byte| !byte.is_ascii_whitespace())
        };
        let indent = documentation.lines.iter().filter_map(indent_of).min();

        let mut text = Vec::new();
        let mut lines = Vec::new();
        for line in &documentation.lines {
            let start = line.end().min(line.start() + indent.unwrap_or(0));
            let in_file = Span::new(start, line.end());
            let offset = text.len();
            lines.push(MarkdownLine { offset, in_file });
            text.extend_from_slice(&source[in_file.range()]);
            text.push(b'\n');
        }
        Self {
            source,
            documentation,
            text,
            lines,
        }
    }

    fn add_doctests(&self, doctests: &mut Vec<Doctest>) {
        let Ok(text) = str::from_utf8(&self.text) else {
            return;
        };

        let mut current = None;
        let options = Options::ENABLE_TABLES | Options::ENABLE_FOOTNOTES;
        for (event, range) in Parser::new_ext(text, options).into_offset_iter() {
            match (event, &mut current) {
                (Event::Start(Tag::CodeBlock(kind)), _) => current = self.empty_doctest(&kind),
                (Event::Text(_), Some(doctest)) => self.add_code(range, doctest),
                (Event::End(TagEnd::CodeBlock), _) => {
                    let finished = current.take().filter(|doctest| !doctest.lines.is_empty());
                    doctests.extend(finished.map(terminated));
                }
                _ => {}
            }
        }
    }

    /// `None` for a block in another language.
    fn empty_doctest(&self, kind: &CodeBlockKind) -> Option<Doctest> {
        let info = match kind {
            CodeBlockKind::Fenced(info) => info,
            CodeBlockKind::Indented => "",
        };
        let tags = || info.split([',', ' ', '\t']).filter(|tag| !tag.is_empty());
        is_rust(tags()).then(|| Doctest {
            code: Vec::new(),
            lines: Vec::new(),
            comment: self.documentation.span,
            documents: self.documentation.documents,
            may_be_broken: tags().any(|tag| matches!(tag, "ignore" | "compile_fail")),
        })
    }

    fn add_code(&self, range: Range<usize>, doctest: &mut Doctest) {
        let source = self.source;
        let mut offset = range.start;
        for text in self.text[range].split_inclusive(|&byte| byte == b'\n') {
            let line = &self.lines[self.lines.partition_point(|line| line.offset <= offset) - 1];
            let end = line.in_file.end();
            let margin_end = end.min(line.in_file.start() + offset - line.offset);
            offset += text.len();

            let code = Span::new(
                margin_end + hiding_mark_length(&source[margin_end..end]),
                end,
            );
            let start = memrchr(b'\n', &source[..margin_end]).map_or(0, |at| at + 1);
            let after = memchr(b'\n', &source[end..]).map_or(source.len(), |at| end + at + 1);
            doctest.lines.push(DoctestLine {
                offset: doctest.code.len(),
                whole: Span::new(start, after),
                margin_end,
                code,
            });
            doctest.code.extend_from_slice(&source[code.range()]);
            doctest.code.push(b'\n');
        }
    }
}

/// A block is Rust unless it has a tag that rustdoc does not know, before any that it does.
fn is_rust<'t>(tags: impl Iterator<Item = &'t str>) -> bool {
    let mut is_rust = None;
    for tag in tags {
        let is_error_code = tag
            .strip_prefix('E')
            .is_some_and(|code| code.parse::<u16>().is_ok());
        let is_known = tag.starts_with("ignore-")
            || matches!(
                tag,
                "compile_fail"
                    | "ignore"
                    | "no_run"
                    | "should_panic"
                    | "standalone_crate"
                    | "test_harness"
            );
        match tag {
            "custom" => return false,
            "rust" => is_rust = Some(true),
            _ if tag.starts_with("edition") || tag.starts_with('{') || is_error_code => {}
            _ => is_rust = is_rust.or(Some(is_known)),
        }
    }
    is_rust.unwrap_or(true)
}

/// `# code` is hidden from readers, and `##` stands for one `#`.
fn hiding_mark_length(line: &[u8]) -> usize {
    let text = line.trim_ascii_start();
    let mark = match text {
        [b'#', b' ' | b'\t', ..] => "# ".len(),
        [b'#'] | [b'#', b'#', ..] => "#".len(),
        _ => return 0,
    };
    line.len() - text.len() + mark
}

/// A doc test may end with an expression, and a file may not.
fn terminated(mut doctest: Doctest) -> Doctest {
    let mut lexer = Lexer::new(&doctest.code, Span::new(0, doctest.code.len()));
    let last = std::iter::from_fn(|| lexer.next_code()).last();
    if last.is_some_and(|last| !last.is(b';') && !last.is(b'}')) {
        doctest.code.extend_from_slice(b";\n");
    }
    doctest
}

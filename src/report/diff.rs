//! Unified diffs that `git apply` and `patch` accept.

use std::io::Write;
use std::ops::Range;
use std::path::Path;

use anstyle::{AnsiColor, Style};

use super::changed_lines::{Block, ChangedLines};
use super::changed_words::ChangedWords;
use super::paths::header_name;
use crate::driver::Change;

const FILE_HEADER: Style = Style::new().bold();
const HUNK_HEADER: Style = AnsiColor::Cyan.on_default();
const REMOVED: Style = AnsiColor::Red.on_default();
const ADDED: Style = AnsiColor::Green.on_default();
const CHANGED_WORDS: Style = Style::new().invert();
/// anstyle can only reset everything, which would end the line's colour too.
const END_CHANGED_WORDS: &[u8] = b"\x1b[27m";

#[derive(Clone, Copy, Debug)]
pub struct DiffStyle {
    pub context: usize,
    pub colored: bool,
}

impl Default for DiffStyle {
    fn default() -> Self {
        Self {
            context: 3,
            colored: false,
        }
    }
}

pub fn diff(path: &Path, change: &Change, style: DiffStyle) -> Vec<u8> {
    [diff_header(path, style), diff_hunks(change, style)].concat()
}

pub fn diff_header(path: &Path, style: DiffStyle) -> Vec<u8> {
    let mut writer = DiffWriter::new(style);
    writer.file_header(&header_name("a/", path), &header_name("b/", path));
    writer.out
}

pub fn diff_hunks(change: &Change, style: DiffStyle) -> Vec<u8> {
    let mut writer = DiffWriter::new(style);
    writer.hunks(&ChangedLines::of_change(change));
    writer.out
}

/// The diff of a failing example.
pub fn example_diff(expected: &str, actual: &str, style: DiffStyle) -> Vec<u8> {
    let expected = format!("{expected}\n");
    let actual = format!("{actual}\n");

    let mut writer = DiffWriter::new(style);
    writer.file_header(b"expected", b"actual");
    writer.hunks(&ChangedLines::of_texts(
        expected.as_bytes(),
        actual.as_bytes(),
    ));
    writer.out
}

struct DiffWriter {
    out: Vec<u8>,
    style: DiffStyle,
}

impl DiffWriter {
    fn new(style: DiffStyle) -> Self {
        Self {
            out: Vec::new(),
            style,
        }
    }

    fn file_header(&mut self, old_name: &[u8], new_name: &[u8]) {
        self.header_line(FILE_HEADER, &[b"--- ", old_name].concat());
        self.header_line(FILE_HEADER, &[b"+++ ", new_name].concat());
    }

    /// Blocks whose context would meet share a hunk.
    fn hunks(&mut self, lines: &ChangedLines) {
        let length = |block: &Block| {
            let (old, new) = (block.old.clone(), block.new.clone());
            old.len() + new.len() + lines.old.text(old).len() + lines.new.text(new).len()
        };
        self.out
            .reserve(lines.blocks.iter().map(length).sum::<usize>() * 9 / 8);

        let reach = self.style.context.saturating_mul(2);
        for blocks in lines
            .blocks
            .chunk_by(|a, b| b.old.start - a.old.end <= reach)
        {
            self.hunk(lines, blocks);
        }
    }

    fn hunk(&mut self, lines: &ChangedLines, blocks: &[Block]) {
        let (Some(first), Some(last)) = (blocks.first(), blocks.last()) else {
            return;
        };
        let above = self.style.context.min(first.old.start);
        let below = self.style.context.min(lines.old.line_count - last.old.end);
        let old = first.old.start - above..last.old.end + below;
        let new = first.new.start - above..last.new.end + below;
        let header = format!("@@ -{} +{} @@", hunk_range(&old), hunk_range(&new));
        self.header_line(HUNK_HEADER, header.as_bytes());

        let mut next_line = old.start;
        for block in blocks {
            self.context(lines.old.text(next_line..block.old.start));
            self.replacement(
                lines.old.text(block.old.clone()),
                lines.new.text(block.new.clone()),
            );
            next_line = block.old.end;
        }
        self.context(lines.old.text(next_line..old.end));
    }

    fn context(&mut self, text: &[u8]) {
        self.lines(b' ', Style::new(), text, &[]);
    }

    fn replacement(&mut self, removed: &[u8], added: &[u8]) {
        let words = if self.style.colored {
            ChangedWords::new(removed, added)
        } else {
            ChangedWords::default()
        };
        self.lines(b'-', REMOVED, removed, &words.old);
        self.lines(b'+', ADDED, added, &words.new);
    }

    /// Writes each line of `text` after `sign`. `marked` are ranges of `text`, each within a line.
    fn lines(&mut self, sign: u8, style: Style, text: &[u8], marked: &[Range<usize>]) {
        let mut marked = marked.iter().peekable();
        let mut written = 0;
        for line in text.split_inclusive(|&byte| byte == b'\n') {
            let end = written + line.strip_suffix(b"\n").unwrap_or(line).len();
            self.start_style(style);
            self.out.push(sign);
            while let Some(words) = marked.next_if(|words| words.end <= end) {
                self.out.extend_from_slice(&text[written..words.start]);
                self.start_style(CHANGED_WORDS);
                self.out.extend_from_slice(&text[words.clone()]);
                self.out.extend_from_slice(END_CHANGED_WORDS);
                written = words.end;
            }
            self.out.extend_from_slice(&text[written..end]);
            self.end_style(style);
            self.out.push(b'\n');
            written = end + 1;

            if !line.ends_with(b"\n") {
                self.out
                    .extend_from_slice(b"\\ No newline at end of file\n");
            }
        }
    }

    fn header_line(&mut self, style: Style, text: &[u8]) {
        self.start_style(style);
        self.out.extend_from_slice(text);
        self.end_style(style);
        self.out.push(b'\n');
    }

    fn start_style(&mut self, style: Style) {
        if self.style.colored {
            let _ = write!(self.out, "{}", style.render());
        }
    }

    fn end_style(&mut self, style: Style) {
        if self.style.colored {
            let _ = write!(self.out, "{}", style.render_reset());
        }
    }
}

/// `START,LENGTH`, counted from 1. An empty range names the line before it.
fn hunk_range(lines: &Range<usize>) -> String {
    match lines.len() {
        0 => format!("{},0", lines.start),
        1 => format!("{}", lines.start + 1),
        length => format!("{},{length}", lines.start + 1),
    }
}

//! Unified diffs that `git apply` and `patch` accept.

use std::ops::Range;
use std::path::Path;

use similar::{Algorithm, DiffTag, capture_diff_slices};

use super::hunks::{Block, Lines, blocks};
use crate::driver::Change;
use crate::term::Span;

/// Larger blocks are coloured without marking their words.
const HIGHLIGHTED_BYTES: usize = 8 << 10;

const BOLD: &[u8] = b"\x1b[1m";
const CYAN: &[u8] = b"\x1b[36m";
const RED: &[u8] = b"\x1b[31m";
const GREEN: &[u8] = b"\x1b[32m";
const REVERSE: &[u8] = b"\x1b[7m";
const NOT_REVERSE: &[u8] = b"\x1b[27m";
const RESET: &[u8] = b"\x1b[0m";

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
    let (old, new) = (Lines::new(&change.old), Lines::new(&change.new));
    let blocks = blocks(
        &old,
        &new,
        change.edits.iter().map(|edit| (edit.old, edit.new)),
    );
    Writer {
        out: Vec::new(),
        style,
        old,
        new,
    }
    .file(
        [&header_name("a/", path), &header_name("b/", path)],
        &blocks,
    )
}

/// The diff of two whole texts, with these names.
pub fn diff_of_texts(names: [&str; 2], old: &str, new: &str, style: DiffStyle) -> Vec<u8> {
    let whole = (Span::new(0, old.len()), Span::new(0, new.len()));
    let (old, new) = (Lines::new(old.as_bytes()), Lines::new(new.as_bytes()));
    let blocks = blocks(&old, &new, std::iter::once(whole));
    Writer {
        out: Vec::new(),
        style,
        old,
        new,
    }
    .file(names.map(str::as_bytes), &blocks)
}

/// A path with `/` between its parts, as bytes.
pub fn path_bytes(path: &Path) -> Vec<u8> {
    let bytes = path.as_os_str().as_encoded_bytes().iter();
    bytes
        .map(|&byte| {
            if byte == std::path::MAIN_SEPARATOR as u8 {
                b'/'
            } else {
                byte
            }
        })
        .collect()
}

/// A name as git writes it: quoted if it has odd characters, and ended by a tab if it has spaces.
fn header_name(prefix: &str, path: &Path) -> Vec<u8> {
    let path = path_bytes(path);
    let name = [prefix.as_bytes(), path.strip_prefix(b"/").unwrap_or(&path)].concat();
    let is_odd = |byte: &u8| byte.is_ascii_control() || matches!(byte, b'"' | b'\\');
    if !name.iter().any(is_odd) && str::from_utf8(&name).is_ok() {
        return [&name[..], if name.contains(&b' ') { b"\t" } else { b"" }].concat();
    }
    let escaped = name.iter().flat_map(|&byte| match byte {
        b'"' | b'\\' => vec![b'\\', byte],
        b' '..=b'~' => vec![byte],
        _ => format!("\\{byte:03o}").into_bytes(),
    });
    [b'"'].into_iter().chain(escaped).chain([b'"']).collect()
}

struct Writer<'t> {
    out: Vec<u8>,
    style: DiffStyle,
    old: Lines<'t>,
    new: Lines<'t>,
}

impl Writer<'_> {
    fn paint(&mut self, color: &[u8]) {
        if self.style.colored {
            self.out.extend_from_slice(color);
        }
    }

    fn heading(&mut self, color: &[u8], text: &[u8]) {
        self.paint(color);
        self.out.extend_from_slice(text);
        self.paint(RESET);
        self.out.push(b'\n');
    }

    fn file(mut self, [old_name, new_name]: [&[u8]; 2], blocks: &[Block]) -> Vec<u8> {
        self.heading(BOLD, &[b"--- ", old_name].concat());
        self.heading(BOLD, &[b"+++ ", new_name].concat());
        let context = self.style.context;
        blocks
            .chunk_by(|a, b| b.old.start - a.old.end <= context.saturating_mul(2))
            .for_each(|hunk| self.hunk(hunk));
        self.out
    }

    fn hunk(&mut self, blocks: &[Block]) {
        let (first, last) = (&blocks[0], &blocks[blocks.len() - 1]);
        let (above, below) = (
            self.style.context.min(first.old.start),
            self.style.context.min(self.old.count - last.old.end),
        );
        let range = |start: usize, end: usize| match end + below - (start - above) {
            0 => format!("{start},0"),
            1 => format!("{}", start - above + 1),
            length => format!("{},{length}", start - above + 1),
        };
        self.heading(
            CYAN,
            format!(
                "@@ -{} +{} @@",
                range(first.old.start, last.old.end),
                range(first.new.start, last.new.end)
            )
            .as_bytes(),
        );
        let mut at = first.old.start - above;
        for block in blocks {
            self.lines(b' ', b"", self.old.text(at..block.old.start), &[]);
            let (removed, added) = (
                self.old.text(block.old.clone()),
                self.new.text(block.new.clone()),
            );
            let (old_words, new_words) = if self.style.colored {
                changed_words(removed, added)
            } else {
                Default::default()
            };
            self.lines(b'-', RED, removed, &old_words);
            self.lines(b'+', GREEN, added, &new_words);
            at = block.old.end;
        }
        self.lines(b' ', b"", self.old.text(at..at + below), &[]);
    }

    fn lines(&mut self, sign: u8, color: &[u8], text: &[u8], highlights: &[Range<usize>]) {
        let mut start = 0;
        for line in text.split_inclusive(|&byte| byte == b'\n') {
            let (mut at, end) = (
                start,
                start + line.strip_suffix(b"\n").unwrap_or(line).len(),
            );
            self.paint(color);
            self.out.push(sign);
            for words in highlights
                .iter()
                .filter(|words| start <= words.start && words.end <= end)
            {
                self.out.extend(
                    [
                        &text[at..words.start],
                        REVERSE,
                        &text[words.clone()],
                        NOT_REVERSE,
                    ]
                    .concat(),
                );
                at = words.end;
            }
            self.out.extend_from_slice(&text[at..end]);
            self.paint(if color.is_empty() { b"" } else { RESET });
            self.out.extend_from_slice(if line.ends_with(b"\n") {
                b"\n"
            } else {
                b"\n\\ No newline at end of file\n"
            });
            start += line.len();
        }
    }
}

/// The stretches of each text that the other lacks, word by word. None crosses a line end.
fn changed_words(old: &[u8], new: &[u8]) -> (Vec<Range<usize>>, Vec<Range<usize>>) {
    fn words(text: &[u8]) -> Vec<&[u8]> {
        let in_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_' || !byte.is_ascii();
        text.chunk_by(|a, b| in_word(a) && in_word(b)).collect()
    }
    fn stretches(
        words: &[&[u8]],
        changed: impl Iterator<Item = Range<usize>>,
    ) -> Vec<Range<usize>> {
        let starts: Vec<_> = words
            .iter()
            .scan(0, |at, word| Some(std::mem::replace(at, *at + word.len())))
            .collect();
        let mut stretches: Vec<Range<usize>> = Vec::new();
        for word in changed
            .flatten()
            .filter(|&word| !matches!(words[word], b"\n" | b"\r"))
        {
            let end = starts[word] + words[word].len();
            match stretches.last_mut() {
                Some(last) if last.end == starts[word] => last.end = end,
                _ => stretches.push(starts[word]..end),
            }
        }
        stretches
    }
    if old.is_empty() || new.is_empty() || old.len() + new.len() > HIGHLIGHTED_BYTES {
        return Default::default();
    }
    let (old, new) = (words(old), words(new));
    let operations = capture_diff_slices(Algorithm::Myers, &old, &new);
    let changed = || {
        operations
            .iter()
            .filter(|operation| operation.tag() != DiffTag::Equal)
    };
    (
        stretches(&old, changed().map(|operation| operation.old_range())),
        stretches(&new, changed().map(|operation| operation.new_range())),
    )
}

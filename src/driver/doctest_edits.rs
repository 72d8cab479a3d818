//! Turns the change of a doc test into edits of its file, and reads those back.

use std::ops::Range;

use super::change::{Change, NewText, TracedEdit};
use crate::lang::{Doctest, DoctestLine, Language};
use crate::term::Span;

/// Whole lines of a doc test, and the code that takes their place.
struct Hunk {
    lines: Range<usize>,
    /// In the new code.
    new: Span,
    firings: Vec<usize>,
}

/// `None` if the new code cannot be written in the comment, as with a `*/` in a block comment.
pub fn edits_in_file(
    language: &dyn Language,
    source: &[u8],
    doctest: &Doctest,
    change: &Change,
) -> Option<Vec<NewText>> {
    let mut replacements = Vec::new();
    for hunk in hunks(doctest, &change.edits)? {
        let old_lines = &doctest.lines[hunk.lines];
        let old = old_lines.first()?.whole.join(old_lines.last()?.whole);
        // An attribute or another comment stands between them.
        if old.len() != old_lines.iter().map(|line| line.whole.len()).sum::<usize>() {
            return None;
        }

        let text = commented(source, doctest, old_lines, &change.new[hunk.new.range()]);
        replacements.push(narrowed(source, old, &text, hunk.firings));
    }

    let added = doctest.code.len() - doctest.own_length();
    let intended = &change.new[..change.new.len() - added];
    reads_back(language, source, doctest, &replacements, intended).then_some(replacements)
}

fn hunks(doctest: &Doctest, edits: &[TracedEdit]) -> Option<Vec<Hunk>> {
    let mut hunks: Vec<Hunk> = Vec::new();
    for edit in edits {
        let first = doctest.line_of(edit.old.start());
        let last = doctest.line_of(edit.old.end());
        let before = edit.old.start() - doctest.lines[first].offset;
        // The edit must not reach what was added to make a file.
        let after = doctest.lines[last]
            .next_offset()
            .checked_sub(edit.old.end())?;
        let end = edit.new.end() + after;

        match hunks.last_mut().filter(|hunk| first < hunk.lines.end) {
            Some(hunk) => {
                hunk.lines.end = last + 1;
                hunk.new = Span::new(hunk.new.start(), end);
                hunk.firings.extend(&edit.firings);
            }
            None => hunks.push(Hunk {
                lines: first..last + 1,
                new: Span::new(edit.new.start() - before, end),
                firings: edit.firings.to_vec(),
            }),
        }
    }
    Some(hunks)
}

/// `code` as lines of the comment. A line that `old` has stays as it is. Any other is hidden from
/// readers if all that it may come from was.
fn commented(source: &[u8], doctest: &Doctest, old: &[DoctestLine], code: &[u8]) -> Vec<u8> {
    let code_of = |line: &DoctestLine| &source[line.code.range()];
    let new: Vec<_> = code.split_inclusive(|&byte| byte == b'\n').collect();
    let is_kept = |line: &&DoctestLine| {
        new.iter()
            .any(|new| new.strip_suffix(b"\n") == Some(code_of(line)))
    };

    // A blank line may lack the end of the margin.
    let written = |line: &&DoctestLine| !line.code.is_empty();
    let replaced = || old.iter().filter(written).filter(|line| !is_kept(line));
    let visible = replaced().find(|line| line.margin_end == line.code.start());
    let mut others = replaced().chain(old).chain(&doctest.lines).filter(written);
    let model = visible.or_else(|| others.next()).unwrap_or(&old[0]);
    let prefix = &source[model.whole.start()..model.code.start()];
    let line_break = &source[model.code.end()..model.whole.end()];

    let mut text = Vec::new();
    for line in &new {
        let line = line.strip_suffix(b"\n").unwrap_or(line);
        match old.iter().find(|old| code_of(old) == line) {
            Some(same) => text.extend_from_slice(&source[same.whole.range()]),
            None if line.is_empty() => text.extend([prefix.trim_ascii_end(), line_break].concat()),
            None => text.extend([prefix, line, line_break].concat()),
        }
    }
    text
}

/// Without the characters that the old and the new text start and end with alike.
fn narrowed(source: &[u8], old: Span, new: &[u8], firings: Vec<usize>) -> NewText {
    let old_text = String::from_utf8_lossy(&source[old.range()]);
    let new_text = String::from_utf8_lossy(new);
    let start = common_length(old_text.chars(), new_text.chars());
    let end = common_length(
        old_text[start..].chars().rev(),
        new_text[start..].chars().rev(),
    );
    NewText {
        old: Span::new(old.start() + start, old.end() - end),
        text: new[start..new.len() - end].to_vec(),
        firings,
    }
}

/// In bytes. It stops where a byte may not have been UTF-8.
fn common_length(left: impl Iterator<Item = char>, right: impl Iterator<Item = char>) -> usize {
    left.zip(right)
        .take_while(|&(left, right)| left == right && left != char::REPLACEMENT_CHARACTER)
        .map(|(same, _)| same.len_utf8())
        .sum()
}

fn reads_back(
    language: &dyn Language,
    source: &[u8],
    doctest: &Doctest,
    replacements: &[NewText],
    intended: &[u8],
) -> bool {
    let mut comment = Vec::new();
    let mut copied = doctest.comment.start();
    for NewText { old, text, .. } in replacements {
        comment.extend_from_slice(&source[copied.min(old.start())..old.start()]);
        comment.extend_from_slice(text);
        copied = old.end();
    }
    comment.extend_from_slice(&source[copied..doctest.comment.end().max(copied)]);

    // A blank line at the edge of an indented block is no part of it.
    let intended = intended.trim_ascii();
    let is_intended = |found: &Doctest| found.code[..found.own_length()].trim_ascii() == intended;
    intended.is_empty() || language.doctests(&comment).iter().any(is_intended)
}

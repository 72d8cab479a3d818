//! Puts back the comments that an edit would lose, next to the code they were written by.

use std::collections::BTreeSet;

use super::output::{Edit, Printed};
use crate::lang::{Comment, Documents, Verbatim};
use crate::source::Document;
use crate::source::text::{after_blanks, blanks_at, next_line_after_blanks, starts_line};
use crate::term::Span;

/// A comment from a quote, and the offset in the output that it follows.
pub struct Note {
    pub at: usize,
    pub text: Vec<u8>,
}

/// What the edit being made has done with the source.
#[derive(Default)]
pub struct Traces {
    /// Source that was copied, or deleted on purpose.
    pub covered: Vec<Span>,
    /// Source offsets at which something starts or ends, with the matching offset in the output.
    pub starts: Vec<(usize, usize)>,
    pub ends: Vec<(usize, usize)>,
    /// Source offsets of closing delimiters, with the end of the last element that is written for their list.
    pub list_ends: Vec<(usize, usize)>,
    /// Where the list elements start that nothing stands for.
    pub gone: BTreeSet<usize>,
    /// Where output lines end, outside literals.
    pub line_ends: Vec<usize>,
    pub notes: Vec<Note>,
}

impl Traces {
    pub fn clear(&mut self) {
        self.covered.clear();
        self.starts.clear();
        self.ends.clear();
        self.list_ends.clear();
        self.gone.clear();
        self.line_ends.clear();
        self.notes.clear();
    }
}

/// A comment that an edit has to find a place for. The offsets are in the output.
pub struct Orphan {
    text: Vec<u8>,
    ends_line: bool,
    own_line: bool,
    /// Where the code starts that it speaks of, if that follows it and is still there.
    before: Option<usize>,
    /// Where the code ends that it follows, if that is still there.
    after: Option<usize>,
    /// Where the nearest earlier code that is still there starts, for when it has to go above that.
    near: Option<usize>,
}

#[derive(Clone, Copy)]
pub struct Style<'s> {
    pub line_end: &'s [u8],
    pub unit: &'s [u8],
    /// The indentation of the edit, if all it does is remove whole lines.
    pub removed_lines: Option<&'s [u8]>,
}

/// Whether one of `spans`, which are in order and apart, holds `span`.
fn holds(spans: &[Span], span: Span) -> bool {
    spans[..spans.partition_point(|other| other.start() <= span.start())]
        .last()
        .is_some_and(|other| other.contains(span))
}

fn output_offset(anchors: &[(usize, usize)], source: usize) -> Option<usize> {
    anchors
        .get(anchors.partition_point(|anchor| anchor.0 < source))
        .filter(|anchor| anchor.0 == source)
        .map(|anchor| anchor.1)
}

/// The comments in `old` that the edit neither copied nor deleted, and those that quotes add.
pub fn orphans(
    document: &Document,
    old: Span,
    traces: &mut Traces,
    dropped: &[Span],
) -> Vec<Orphan> {
    let (source, language) = (document.text, document.language);
    let comments_in = |text, span| {
        let comment = |(span, kind)| {
            if let Verbatim::Comment(comment) = kind {
                Some((span, comment))
            } else {
                None
            }
        };
        language
            .verbatim(text, span)
            .into_iter()
            .filter_map(comment)
            .collect::<Vec<(Span, Comment)>>()
    };
    let comments = comments_in(source, old);
    let mut orphans = Vec::new();
    if !comments.is_empty() {
        traces.covered.sort_unstable();
        traces.covered.dedup_by(|next, merged| {
            merged
                .overlaps(*next)
                .then(|| *merged = merged.join(*next))
                .is_some()
        });
        traces.starts.sort_unstable();
        traces.ends.sort_unstable();
    }
    // Comments with only space between them have the same neighbours.
    for group in comments.chunk_by(|a, b| source[a.0.end()..b.0.start()].trim_ascii().is_empty()) {
        let code_before = source[..group[0].0.start()].trim_ascii_end();
        let next = language.next_token(
            source,
            Span::new(group[group.len() - 1].0.end(), source.len()),
        );
        let next = next.unwrap_or(Span::new(source.len(), source.len()));
        let is_next_gone = traces.gone.contains(&next.start())
            && output_offset(&traces.starts, next.start()).is_none();
        for &(span, comment) in group {
            let documents_nothing = comment.documents == Documents::WhatFollows
                && (is_next_gone || holds(dropped, next));
            if !(holds(&traces.covered, span) || holds(dropped, span) || documents_nothing) {
                orphans.push(traces.orphan(source, (span, comment), code_before, next.start()));
            }
        }
    }
    for Note { at, text } in &traces.notes {
        let ends_line = comments_in(text, Span::new(0, text.len()))
            .iter()
            .any(|comment| comment.1.ends_line);
        orphans.push(Orphan {
            text: text.clone(),
            ends_line,
            own_line: false,
            before: None,
            after: Some(*at),
            near: Some(*at),
        });
    }
    orphans
}

impl Traces {
    /// Ties a comment to the output. The code round it ends with `code_before` and goes on at `next`.
    fn orphan(
        &self,
        source: &[u8],
        (span, comment): (Span, Comment),
        code_before: &[u8],
        next: usize,
    ) -> Orphan {
        let follows = |bytes: &[u8]| code_before.last().is_some_and(|last| bytes.contains(last));
        let is_first_on_line = starts_line(source, span.start());
        let mut own_line = is_first_on_line && next_line_after_blanks(source, span.end()).is_some();
        let leads = is_first_on_line
            || comment.documents == Documents::WhatFollows
            || (follows(b",([{") && !comment.ends_line);
        let previous = code_before
            .strip_suffix(b",")
            .unwrap_or(code_before)
            .trim_ascii_end()
            .len();
        let (mut before, mut after) = (
            output_offset(&self.starts, next),
            output_offset(&self.ends, previous),
        );
        before = before.filter(|_| leads || (after.is_none() && !comment.ends_line));
        let (earlier, later) = self
            .starts
            .split_at(self.starts.partition_point(|start| start.0 <= span.start()));
        if own_line {
            after = self
                .list_ends
                .iter()
                .rfind(|end| end.0 == next)
                .map(|end| end.1);
        }
        // A comment between two elements of a list stays between those that are left, on a line of its own.
        if before.is_none() && after.is_none() && comment.ends_line && follows(b",;([{}") {
            own_line = true;
            before = later.first().map(|start| start.1);
            after = self.ends[..self.ends.partition_point(|end| end.0 <= span.start())]
                .last()
                .map(|end| end.1);
        }
        let near = earlier.last().map(|start| start.1);
        Orphan {
            text: source[span.range()].to_vec(),
            ends_line: comment.ends_line,
            own_line,
            before,
            after,
            near,
        }
    }
}

/// The comments that one edit has still to be given.
pub struct Owed<'a> {
    /// Which edit.
    pub edit: usize,
    pub orphans: Vec<Orphan>,
    /// Where the edit's lines end.
    pub line_ends: Vec<usize>,
    pub style: Style<'a>,
}

struct Placer<'p> {
    text: &'p [u8],
    /// The edit's own text.
    new: Span,
    line_ends: Vec<usize>,
    style: Style<'p>,
    insertions: Vec<(usize, Vec<u8>)>,
    at_line_ends: Vec<(usize, Vec<u8>)>,
}

/// Inserts the comments that edits owe. An edit may take in the closing tokens after it, to reach a line's end.
pub fn restore(draft: Printed, owed: Vec<Owed>) -> Printed {
    let (mut printed, mut copied) = (
        Printed {
            text: Vec::new(),
            edits: Vec::new(),
        },
        0,
    );
    let mut owed = owed.into_iter().peekable();
    for (index, &(mut edit)) in draft.edits.iter().enumerate() {
        let mut insertions = Vec::new();
        if let Some(Owed {
            orphans,
            mut line_ends,
            style,
            ..
        }) = owed.next_if(|owed| owed.edit == index)
        {
            let rest = &draft.text[edit.new.end()
                ..draft
                    .edits
                    .get(index + 1)
                    .map_or(draft.text.len(), |next| next.new.start())];
            let closers = rest
                .iter()
                .take_while(|byte| b")],;? {".contains(byte))
                .count();
            let reaches_line_end = matches!(rest[closers..], [b'\n', ..] | [b'\r', b'\n', ..])
                || edit.new.end() + closers == draft.text.len();
            line_ends.extend(reaches_line_end.then_some(edit.new.end() + closers));
            let mut placer = Placer {
                text: &draft.text,
                new: edit.new,
                line_ends,
                style,
                insertions,
                at_line_ends: Vec::new(),
            };
            orphans.iter().for_each(|orphan| placer.place(orphan));
            // What goes at the end of a line comes after anything else at the same offset.
            insertions = [placer.insertions, placer.at_line_ends].concat();
            insertions.sort_by_key(|insertion| insertion.0);
            let taken = insertions
                .last()
                .map_or(0, |last| last.0.saturating_sub(edit.new.end()));
            edit.old = Span::new(edit.old.start(), edit.old.end() + taken);
            edit.new = Span::new(edit.new.start(), edit.new.end() + taken);
        }
        printed
            .text
            .extend_from_slice(&draft.text[copied..edit.new.start()]);
        let start = printed.text.len();
        copied = edit.new.start();
        for (offset, bytes) in insertions.into_iter().chain([(edit.new.end(), Vec::new())]) {
            printed
                .text
                .extend_from_slice(&draft.text[copied..offset.max(copied)]);
            printed.text.extend(bytes);
            copied = offset.max(copied);
        }
        printed.edits.push(Edit {
            new: Span::new(start, printed.text.len()),
            ..edit
        });
    }
    printed.text.extend_from_slice(&draft.text[copied..]);
    printed
}

impl Placer<'_> {
    fn place(&mut self, orphan: &Orphan) {
        if let Some(indent) = self.style.removed_lines {
            return self.insertions.push((
                self.new.start(),
                [indent, &orphan.text, self.style.line_end].concat(),
            ));
        }
        let Orphan {
            ends_line,
            own_line,
            before,
            after,
            near,
            ..
        } = *orphan;
        let from = after.or(near).unwrap_or(self.new.start());
        let line_end = self
            .line_ends
            .get(self.line_ends.partition_point(|&end| end < from))
            .copied();
        match (before, line_end) {
            (Some(at), _) if (own_line || ends_line) && starts_line(self.text, at) => {
                self.above(at, orphan)
            }
            (Some(at), _) if !ends_line => self
                .insertions
                .push((at, [&orphan.text[..], b" "].concat())),
            _ if !ends_line && !own_line => {
                self.within_line(after.unwrap_or(self.new.end()), orphan)
            }
            (None, Some(end)) if after.is_some() || (!own_line && near.is_some()) => {
                self.at_line_end(end, orphan)
            }
            _ => match (
                self.code_start_of_line(before.or(near).unwrap_or(from)),
                line_end,
            ) {
                (Some(at), _) => self.above(at, orphan),
                (None, Some(end)) => self.at_line_end(end, orphan),
                (None, None) => self.breaking_line(before.unwrap_or(self.new.end()), orphan),
            },
        }
    }

    fn within_line(&mut self, at: usize, orphan: &Orphan) {
        let is_first = self.text[..at]
            .last()
            .is_none_or(|last| b" \t\n([".contains(last));
        let is_followed = is_first
            && self
                .text
                .get(at)
                .is_some_and(|next| !b" \t\r\n)],;".contains(next));
        self.insertions.push((
            at,
            [space_if(!is_first), &orphan.text, space_if(is_followed)].concat(),
        ));
    }

    /// The last resort, for an edit that lies within one line which goes on after it.
    fn breaking_line(&mut self, at: usize, orphan: &Orphan) {
        let space = space_if(!self.text[..at].ends_with(b" "));
        self.insertions.push((
            at,
            [
                space,
                &orphan.text,
                self.style.line_end,
                self.indent(at),
                self.style.unit,
            ]
            .concat(),
        ));
    }

    fn line_start(&self, offset: usize) -> usize {
        memchr::memrchr(b'\n', &self.text[..offset]).map_or(0, |at| at + 1)
    }

    fn indent(&self, offset: usize) -> &[u8] {
        // The line of `offset` may start inside a literal.
        let after_break =
            self.line_ends[..self.line_ends.partition_point(|&end| end < offset)].last();
        blanks_at(
            self.text,
            after_break.map_or_else(
                || self.line_start(self.new.start()),
                |end| end + self.style.line_end.len(),
            ),
        )
    }

    /// Where the code on the line of `offset` starts, if that is within the edit.
    fn code_start_of_line(&self, offset: usize) -> Option<usize> {
        match self.line_ends[..self.line_ends.partition_point(|&end| end < offset)].last() {
            Some(end) => Some(after_blanks(
                self.text,
                (end + self.style.line_end.len()).min(self.text.len()),
            )),
            None => starts_line(self.text, self.new.start()).then_some(self.new.start()),
        }
    }

    fn above(&mut self, at: usize, orphan: &Orphan) {
        self.insertions.push((
            at,
            [&orphan.text, self.style.line_end, self.indent(at)].concat(),
        ));
    }

    fn at_line_end(&mut self, end: usize, orphan: &Orphan) {
        const NEARBY: usize = 256;
        let line = &self.text[self.line_start(end)..end];
        // A second comment on the line would become part of the first.
        let is_taken = self
            .at_line_ends
            .iter()
            .rev()
            .take(NEARBY)
            .any(|taken| taken.0 == end)
            || line.windows(2).any(|pair| orphan.text.starts_with(pair));
        let lead = match (
            line.trim_ascii().is_empty() && !is_taken,
            orphan.own_line || is_taken,
        ) {
            (true, _) => Vec::new(),
            (false, true) => [self.style.line_end, self.indent(end)].concat(),
            (false, false) => b" ".to_vec(),
        };
        self.at_line_ends
            .push((end, [lead, orphan.text.clone()].concat()));
    }
}

fn space_if(wanted: bool) -> &'static [u8] {
    if wanted { b" " } else { b"" }
}

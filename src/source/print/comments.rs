//! Puts back the comments that an edit would lose, next to the code they were written by.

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
    /// Where output lines end, outside literals.
    pub line_ends: Vec<usize>,
    pub notes: Vec<Note>,
}

impl Traces {
    pub fn clear(&mut self) {
        self.covered.clear();
        self.starts.clear();
        self.ends.clear();
        self.line_ends.clear();
        self.notes.clear();
    }
}

pub struct Orphan {
    text: Vec<u8>,
    ends_line: bool,
    own_line: bool,
    /// Whether it speaks of what follows rather than of what precedes.
    leads: bool,
    /// The output offsets of the code after and before it, where that code is still there.
    before: Option<usize>,
    after: Option<usize>,
    /// The end of the nearest earlier code that is still there.
    near: Option<usize>,
    /// Nothing that followed it is still there.
    is_last: bool,
}

#[derive(Clone, Copy)]
pub struct Style<'s> {
    pub line_end: &'s [u8],
    pub unit: &'s [u8],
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
pub fn orphans(document: &Document, old: Span, traces: &mut Traces, dropped: &[Span]) -> Vec<Orphan> {
    let (source, language) = (document.text, document.language);
    let comments_in = |text, span| {
        let comment =
            |(span, kind)| if let Verbatim::Comment(comment) = kind { Some((span, comment)) } else { None };
        language.verbatim(text, span).into_iter().filter_map(comment).collect::<Vec<(Span, Comment)>>()
    };
    let comments = comments_in(source, old);
    let mut orphans = Vec::new();
    if !comments.is_empty() {
        traces.covered.sort_unstable();
        traces
            .covered
            .dedup_by(|next, merged| merged.overlaps(*next).then(|| *merged = merged.join(*next)).is_some());
        traces.starts.sort_unstable();
        traces.ends.sort_unstable();
    }
    // Comments with only space between them have the same neighbours.
    for group in comments.chunk_by(|a, b| source[a.0.end()..b.0.start()].trim_ascii().is_empty()) {
        let code_before = source[..group[0].0.start()].trim_ascii_end();
        let follows_opening = code_before.last().is_some_and(|last| b",([{".contains(last));
        let previous = code_before.strip_suffix(b",").unwrap_or(code_before).trim_ascii_end().len();
        let next = language.next_token(source, Span::new(group[group.len() - 1].0.end(), source.len()));
        for &(span, comment) in group {
            let documents_dropped =
                comment.documents == Documents::WhatFollows && next.is_some_and(|next| holds(dropped, next));
            if holds(&traces.covered, span) || holds(dropped, span) || documents_dropped {
                continue;
            }
            let own_line = starts_line(source, span.start());
            orphans.push(Orphan {
                text: source[span.range()].to_vec(),
                ends_line: comment.ends_line,
                own_line,
                leads: own_line
                    || comment.documents == Documents::WhatFollows
                    || (follows_opening && !comment.ends_line),
                before: next.and_then(|next| output_offset(&traces.starts, next.start())),
                after: output_offset(&traces.ends, previous),
                near: traces.ends[..traces.ends.partition_point(|end| end.0 <= span.start())]
                    .last()
                    .map(|end| end.1),
                is_last: traces.starts.last().is_none_or(|start| start.0 < span.start()),
            });
        }
    }
    for Note { at, text } in &traces.notes {
        let ends_line = comments_in(text, Span::new(0, text.len())).iter().any(|comment| comment.1.ends_line);
        let (after, near) = (Some(*at), Some(*at));
        orphans.push(Orphan {
            text: text.clone(),
            ends_line,
            own_line: false,
            leads: false,
            before: None,
            after,
            near,
            is_last: false,
        });
    }
    orphans
}

struct Placer<'p> {
    text: &'p [u8],
    start: usize,
    line_ends: Vec<usize>,
    style: Style<'p>,
    insertions: Vec<(usize, Vec<u8>)>,
    at_line_ends: Vec<(usize, Vec<u8>)>,
}

/// Inserts `orphans` into the edit that `text` ends with, from `start`. `next` is the source that follows.
/// Gives how many bytes of `next` it took over, to reach the end of the line.
pub fn restore(
    document: &Document,
    text: &mut Vec<u8>,
    start: usize,
    next: Span,
    orphans: &[Orphan],
    traces: &Traces,
    style: Style,
) -> usize {
    let (source, own_end) = (document.text, text.len());
    let closers = source[next.range()].iter().take_while(|byte| b")],;? {".contains(byte)).count();
    let reaches_line_end = next_line_after_blanks(source, next.start() + closers).is_some();
    let taken = if reaches_line_end && orphans.iter().any(|orphan| orphan.ends_line) { closers } else { 0 };
    text.extend_from_slice(&source[next.start()..next.start() + taken]);
    let line_ends = traces.line_ends.iter().copied().chain(reaches_line_end.then_some(text.len())).collect();
    let mut placer =
        Placer { text, start, line_ends, style, insertions: Vec::new(), at_line_ends: Vec::new() };
    orphans.iter().for_each(|orphan| placer.place(orphan, own_end));
    // What goes at the end of a line comes after anything else at the same offset.
    let mut insertions = [placer.insertions, placer.at_line_ends].concat();
    insertions.sort_by_key(|insertion| insertion.0);
    let tail = text.split_off(start);
    let mut at = 0;
    for (offset, bytes) in insertions {
        text.extend_from_slice(&tail[at..offset - start]);
        text.extend(bytes);
        at = offset - start;
    }
    text.extend_from_slice(&tail[at..]);
    taken
}

impl Placer<'_> {
    fn place(&mut self, orphan: &Orphan, own_end: usize) {
        let leading = orphan.before.filter(|_| orphan.leads || (orphan.after.is_none() && !orphan.ends_line));
        let near = orphan.after.or(orphan.near).unwrap_or(self.start);
        let line_end = self.line_ends.get(self.line_ends.partition_point(|&end| end < near)).copied();
        match (leading, line_end) {
            (Some(at), _) if (orphan.own_line || orphan.ends_line) && starts_line(self.text, at) => {
                self.above(at, orphan)
            }
            (Some(at), _) if !orphan.ends_line => {
                self.insertions.push((at, [&orphan.text[..], b" "].concat()))
            }
            _ if !orphan.ends_line && !orphan.own_line => {
                let at = orphan.after.unwrap_or(own_end);
                let space = if self.text[..at].last().is_none_or(|last| b" \t\n([".contains(last)) {
                    &b""[..]
                } else {
                    b" "
                };
                self.insertions.push((at, [space, &orphan.text].concat()));
            }
            (None, Some(end)) if !orphan.own_line || (orphan.is_last && self.ends_statement(end)) => {
                self.at_line_end(end, orphan)
            }
            _ => match (self.code_start_of_line(leading.unwrap_or(near)), line_end) {
                (Some(at), _) => self.above(at, orphan),
                (None, Some(end)) => self.at_line_end(end, orphan),
                // The edit lies within one line, which goes on. That line has to be broken.
                (None, None) => {
                    let at = leading.unwrap_or(own_end);
                    let space = if self.text[..at].ends_with(b" ") { &b""[..] } else { b" " };
                    self.insertions.push((
                        at,
                        [space, &orphan.text, self.style.line_end, self.indent(at), self.style.unit].concat(),
                    ));
                }
            },
        }
    }

    fn ends_statement(&self, line_end: usize) -> bool {
        self.text[..line_end].last().is_some_and(|last| b";}".contains(last))
    }

    fn line_start(&self, offset: usize) -> usize {
        memchr::memrchr(b'\n', &self.text[..offset]).map_or(0, |at| at + 1)
    }

    fn indent(&self, offset: usize) -> &[u8] {
        blanks_at(self.text, self.line_start(offset))
    }

    /// Where the code on the line of `offset` starts, if that is within the edit.
    fn code_start_of_line(&self, offset: usize) -> Option<usize> {
        match self.line_ends[..self.line_ends.partition_point(|&end| end < offset)].last() {
            Some(end) => {
                Some(after_blanks(self.text, (end + self.style.line_end.len()).min(self.text.len())))
            }
            None => starts_line(self.text, self.start).then_some(self.start),
        }
    }

    fn above(&mut self, at: usize, orphan: &Orphan) {
        self.insertions.push((at, [&orphan.text, self.style.line_end, self.indent(at)].concat()));
    }

    fn at_line_end(&mut self, end: usize, orphan: &Orphan) {
        const NEARBY: usize = 256;
        let line = &self.text[self.line_start(end)..end];
        // A second comment on the line would become part of the first.
        let is_taken = self.at_line_ends.iter().rev().take(NEARBY).any(|taken| taken.0 == end)
            || line.windows(2).any(|pair| orphan.text.starts_with(pair));
        let lead = match (line.trim_ascii().is_empty() && !is_taken, orphan.own_line || is_taken) {
            (true, _) => Vec::new(),
            (false, true) => [self.style.line_end, self.indent(end)].concat(),
            (false, false) => b" ".to_vec(),
        };
        self.at_line_ends.push((end, [lead, orphan.text.clone()].concat()));
    }
}

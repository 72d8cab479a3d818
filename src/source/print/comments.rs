//! Puts back the comments that an edit would lose, next to the code they were written by.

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
    /// The start of that code.
    near_start: Option<usize>,
    /// It has a line of its own at the end of a list.
    is_last: bool,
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
    let end_of_elements = |closer: Option<Span>| {
        traces.list_ends.iter().find(|end| Some(end.0) == closer.map(Span::start)).map(|end| end.1)
    };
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
            let is_first_on_line = starts_line(source, span.start());
            let own_line = is_first_on_line && next_line_after_blanks(source, span.end()).is_some();
            let is_last = own_line && next.is_some_and(|next| b")]}".contains(&source[next.start()]));
            let earlier = traces.ends[..traces.ends.partition_point(|end| end.0 <= span.start())]
                .last()
                .map(|end| end.1);
            orphans.push(Orphan {
                text: source[span.range()].to_vec(),
                ends_line: comment.ends_line,
                own_line,
                leads: is_first_on_line
                    || comment.documents == Documents::WhatFollows
                    || (follows_opening && !comment.ends_line),
                before: next.and_then(|next| output_offset(&traces.starts, next.start())),
                after: output_offset(&traces.ends, previous).filter(|_| !is_last),
                near: if is_last { end_of_elements(next).or(earlier) } else { earlier },
                near_start: traces.starts[..traces.starts.partition_point(|start| start.0 <= span.start())]
                    .last()
                    .map(|start| start.1),
                is_last,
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
            near_start: near,
            is_last: false,
        });
    }
    orphans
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
    let (mut printed, mut copied) = (Printed { text: Vec::new(), edits: Vec::new() }, 0);
    let mut owed = owed.into_iter().peekable();
    for (index, &(mut edit)) in draft.edits.iter().enumerate() {
        let mut insertions = Vec::new();
        if let Some(Owed { orphans, mut line_ends, style, .. }) = owed.next_if(|owed| owed.edit == index) {
            let rest = &draft.text[edit.new.end()
                ..draft.edits.get(index + 1).map_or(draft.text.len(), |next| next.new.start())];
            let closers = rest.iter().take_while(|byte| b")],;? {".contains(byte)).count();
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
            let taken = insertions.last().map_or(0, |last| last.0.saturating_sub(edit.new.end()));
            edit.old = Span::new(edit.old.start(), edit.old.end() + taken);
            edit.new = Span::new(edit.new.start(), edit.new.end() + taken);
        }
        printed.text.extend_from_slice(&draft.text[copied..edit.new.start()]);
        let start = printed.text.len();
        copied = edit.new.start();
        for (offset, bytes) in insertions.into_iter().chain([(edit.new.end(), Vec::new())]) {
            printed.text.extend_from_slice(&draft.text[copied..offset.max(copied)]);
            printed.text.extend(bytes);
            copied = offset.max(copied);
        }
        printed.edits.push(Edit { new: Span::new(start, printed.text.len()), ..edit });
    }
    printed.text.extend_from_slice(&draft.text[copied..]);
    printed
}

impl Placer<'_> {
    fn place(&mut self, orphan: &Orphan) {
        if let Some(indent) = self.style.removed_lines {
            return self
                .insertions
                .push((self.new.start(), [indent, &orphan.text, self.style.line_end].concat()));
        }
        let own_end = self.new.end();
        let leading = orphan.before.filter(|_| orphan.leads || (orphan.after.is_none() && !orphan.ends_line));
        let near = orphan.after.or(orphan.near).unwrap_or(self.new.start());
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
                let is_first = self.text[..at].last().is_none_or(|last| b" \t\n([".contains(last));
                let is_followed =
                    is_first && self.text.get(at).is_some_and(|next| !b" \t\r\n)],;".contains(next));
                let space = |wanted: bool| &b" "[..usize::from(wanted)];
                self.insertions.push((at, [space(!is_first), &orphan.text, space(is_followed)].concat()));
            }
            (None, Some(end))
                if (!orphan.own_line || orphan.is_last) && orphan.after.or(orphan.near).is_some() =>
            {
                self.at_line_end(end, orphan)
            }
            _ => match (self.code_start_of_line(leading.or(orphan.near_start).unwrap_or(near)), line_end) {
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

    fn line_start(&self, offset: usize) -> usize {
        memchr::memrchr(b'\n', &self.text[..offset]).map_or(0, |at| at + 1)
    }

    fn indent(&self, offset: usize) -> &[u8] {
        // The line of `offset` may start inside a literal.
        let after_break = self.line_ends[..self.line_ends.partition_point(|&end| end < offset)].last();
        blanks_at(
            self.text,
            after_break
                .map_or_else(|| self.line_start(self.new.start()), |end| end + self.style.line_end.len()),
        )
    }

    /// Where the code on the line of `offset` starts, if that is within the edit.
    fn code_start_of_line(&self, offset: usize) -> Option<usize> {
        match self.line_ends[..self.line_ends.partition_point(|&end| end < offset)].last() {
            Some(end) => {
                Some(after_blanks(self.text, (end + self.style.line_end.len()).min(self.text.len())))
            }
            None => starts_line(self.text, self.new.start()).then_some(self.new.start()),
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

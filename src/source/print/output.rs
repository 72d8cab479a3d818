//! The new text as it grows: what is kept, what is moved, and the edits between them.

use super::comments::{self, Note, Owed, Traces};
use crate::lang::Verbatim;
use crate::source::Document;
use crate::source::text::{blanks_at, has_line_break, is_blank, next_line_after_blanks};
use crate::term::{Gap, Span};

/// One stretch of the old text, and what stands for it in the new.
#[derive(Clone, Copy, Debug)]
pub struct Edit {
    pub old: Span,
    pub new: Span,
    /// The places of the nodes whose change this is.
    pub place: Span,
}

pub struct Printed {
    pub text: Vec<u8>,
    pub edits: Vec<Edit>,
}

/// A line of the output, by its start.
#[derive(Clone, Copy)]
pub struct Line(usize);

/// Re-indents moved text: what was as deep as the source line at `from` becomes as deep as `to`.
#[derive(Clone, Copy)]
pub struct Shift {
    pub from: usize,
    pub to: Line,
}

pub struct Output<'a, 'd> {
    document: &'d Document<'a>,
    text: Vec<u8>,
    edits: Vec<Edit>,
    line: Line,
    /// The source up to here is dealt with.
    kept_to: usize,
    /// The output from here on belongs to the edit being made.
    edit_start: usize,
    place: Option<Span>,
    traces: Traces,
    owed: Vec<Owed<'a>>,
    dropped: Vec<Span>,
    /// Where the last bytes written end in the source, if they came from there.
    source_end: Option<usize>,
    unit: Option<&'a [u8]>,
}

impl<'a, 'd> Output<'a, 'd> {
    pub fn new(document: &'d Document<'a>, mut dropped: Vec<Span>) -> Self {
        dropped.sort_unstable();
        dropped.dedup_by(|next, merged| {
            merged
                .overlaps(*next)
                .then(|| *merged = merged.join(*next))
                .is_some()
        });
        let (text, edits, kept_to, edit_start, place, traces, owed, source_end, unit) =
            Default::default();
        Self {
            document,
            text,
            edits,
            line: Line(0),
            kept_to,
            edit_start,
            place,
            traces,
            owed,
            dropped,
            source_end,
            unit,
        }
    }

    pub fn finish(mut self) -> Printed {
        let source = self.document.text;
        self.close_edit(source.len());
        let draft = Printed {
            text: self.text,
            edits: self.edits,
        };
        let mut printed = if self.owed.is_empty() {
            draft
        } else {
            comments::restore(draft, self.owed)
        };
        printed
            .edits
            .retain(|edit| source[edit.old.range()] != printed.text[edit.new.range()]);
        printed
    }

    pub fn into_text(self) -> Vec<u8> {
        self.text
    }

    fn push(&mut self, bytes: &[u8]) {
        if let Some(at) = memchr::memrchr(b'\n', bytes) {
            self.line = Line(self.text.len() + at + 1);
        }
        self.text.extend_from_slice(bytes);
    }

    fn separate_from(&mut self, next: &[u8]) {
        if self.document.language.would_fuse(&self.text, next) {
            self.text.push(b' ');
        }
    }

    /// Leaves this source where it is. What was skipped or written since the last such call is an edit.
    pub fn keep(&mut self, span: Span) {
        if !span.is_empty() {
            self.close_edit(span.start());
            self.push(&self.document.text[span.range()]);
            (self.kept_to, self.edit_start, self.source_end) =
                (span.end(), self.text.len(), Some(span.end()));
        }
    }

    /// Ends the edit being made, at this offset of the source.
    fn close_edit(&mut self, end: usize) {
        let old = Span::new(self.kept_to, end);
        if !old.is_empty() || self.edit_start < self.text.len() {
            let orphans = comments::orphans(self.document, old, &mut self.traces, &self.dropped);
            if !orphans.is_empty() {
                let source = self.document.text;
                let is_whole_lines =
                    self.edit_start == self.text.len() && source[..end].ends_with(b"\n");
                let removed_lines = is_whole_lines.then(|| blanks_at(source, old.start()));
                let style = comments::Style {
                    line_end: self.line_end(),
                    unit: self.unit(),
                    removed_lines,
                };
                self.owed.push(Owed {
                    edit: self.edits.len(),
                    orphans,
                    line_ends: self.traces.line_ends.clone(),
                    style,
                });
            }
            if self.source_end != Some(end) {
                self.separate_from(&self.document.text[end..]);
            }
            let new = Span::new(self.edit_start, self.text.len());
            self.edits.push(Edit {
                old,
                new,
                place: self.place.take().unwrap_or(old),
            });
        }
        self.traces.clear();
    }

    /// Says that the edit being made changes the node at `place`.
    pub fn touch(&mut self, place: Span) {
        self.place = Some(self.place.map_or(place, |earlier| earlier.join(place)));
    }

    /// Says that what is written next stands for the source at `span`, so that comments can follow it.
    pub fn starts(&mut self, span: Span) {
        self.traces
            .starts
            .extend((!span.is_empty()).then_some((span.start(), self.text.len())));
    }

    pub fn ends(&mut self, span: Span) {
        self.traces
            .ends
            .extend((!span.is_empty()).then_some((span.end(), self.text.len())));
    }

    /// Says that nothing takes the place of this list element, so that its doc comments document nothing.
    pub fn is_gone(&mut self, element: Span) {
        self.traces.gone.insert(element.start());
    }

    /// Says that the elements of the list which the source closes at `closer` have all been written.
    pub fn ends_elements(&mut self, closer: usize) {
        self.traces.list_ends.push((closer, self.text.len()));
    }

    /// Adds a comment from a quote after what was just written, or at the end of its line if it must end one.
    pub fn note(&mut self, comment: &Gap) {
        self.traces.notes.push(Note {
            at: self.text.len(),
            text: comment.0.to_vec(),
        });
    }

    pub fn has_copied(&self, span: Span) -> bool {
        // Only a gap that was just used can be used again.
        !span.is_empty()
            && self
                .traces
                .covered
                .iter()
                .rev()
                .take(64)
                .any(|covered| covered.contains(span))
    }

    /// Writes a new token.
    pub fn write(&mut self, token: &[u8]) {
        self.separate_from(token);
        self.write_unspaced(token);
    }

    pub fn write_unspaced(&mut self, token: &[u8]) {
        self.source_end = None;
        for (index, line) in token.split(|&byte| byte == b'\n').enumerate() {
            if index > 0 {
                self.push(self.line_end());
            }
            self.push(line);
        }
    }

    /// Copies source to here, with the indentation and line ends of this place.
    pub fn copy(&mut self, span: Span, shift: Shift) {
        let source = self.document.text;
        if span.is_empty() {
            return;
        } else if self.source_end != Some(span.start()) {
            self.separate_from(&source[span.range()]);
        }
        self.starts(span);
        self.traces.covered.push(span);
        let mut at = span.start();
        if has_line_break(&source[span.range()]) {
            let spans_lines =
                |kind: &Verbatim| !matches!(kind, Verbatim::Comment(comment) if comment.ends_line);
            let verbatim = self.document.language.verbatim(source, span);
            let mut verbatim = verbatim
                .iter()
                .filter(|entry| spans_lines(&entry.1))
                .map(|entry| entry.0)
                .peekable();
            for line_break in memchr::memchr_iter(b'\n', &source[span.range()])
                .map(|length| span.start() + length)
            {
                while verbatim.next_if(|span| span.end() <= line_break).is_some() {}
                if verbatim.peek().is_none_or(|span| span.start() > line_break) {
                    let line = &source[at..line_break];
                    self.push(line.strip_suffix(b"\r").unwrap_or(line));
                    at = self.moved_line(line_break + 1, shift).min(span.end());
                }
            }
        }
        self.push(&source[at..span.end()]);
        self.ends(span);
        self.source_end = Some(span.end());
    }

    /// Starts a line as deep as the source line at `start` is after `shift`. Gives the end of its indentation.
    fn moved_line(&mut self, start: usize, shift: Shift) -> usize {
        let source = self.document.text;
        let (own, from) = (blanks_at(source, start), self.source_indent(shift.from));
        self.break_line();
        if next_line_after_blanks(source, start).is_some() {
            return start;
        }
        let to = blanks_at(&self.text, shift.to.0).len();
        let kept = to.saturating_sub(from.len().saturating_sub(own.len()));
        self.text.extend_from_within(shift.to.0..shift.to.0 + kept);
        self.text
            .extend_from_slice(own.get(from.len()..).unwrap_or_default());
        start + own.len()
    }

    /// Starts a line as deep as the source line that holds `offset` is after `shift`.
    pub fn line_like(&mut self, offset: usize, shift: Shift) {
        self.moved_line(
            self.document
                .lines
                .start(self.document.lines.line_of(offset)),
            shift,
        );
    }

    /// Starts a line `levels` deeper than `base`.
    pub fn line_below(&mut self, base: Line, levels: usize) {
        let width = blanks_at(&self.text, base.0).len();
        self.break_line();
        self.text.extend_from_within(base.0..base.0 + width);
        for _ in 0..levels {
            let unit = self.unit_in(base);
            self.text.extend_from_slice(unit);
        }
    }

    pub fn break_line(&mut self) {
        self.traces.line_ends.push(self.text.len());
        self.push(self.line_end());
        self.source_end = None;
    }

    /// Writes a gap from a quote, in which the enclosing node starts on `base`.
    pub fn gap(&mut self, gap: &Gap, base: Line) {
        let mut lines = gap.0.split(|&byte| byte == b'\n').peekable();
        self.write(lines.next().unwrap_or_default());
        while let Some(line) = lines.next() {
            let levels = line.iter().take_while(|&&byte| byte == b'\t').count();
            if line.iter().all(is_blank) && lines.peek().is_some() {
                self.break_line();
            } else {
                self.line_below(base, levels);
                self.push(&line[levels..]);
            }
        }
    }

    pub fn line(&self) -> Line {
        self.line
    }

    pub fn is_at_line_start(&self) -> bool {
        self.text[self.line.0..].iter().all(is_blank)
    }

    pub fn shift_from(&self, from: usize) -> Shift {
        Shift {
            from,
            to: self.line,
        }
    }

    fn source_indent(&self, offset: usize) -> &'a [u8] {
        let lines = &self.document.lines;
        blanks_at(self.document.text, lines.start(lines.line_of(offset)))
    }

    /// How the source line at the edit ends, or else the line before it.
    fn line_end(&self) -> &'static [u8] {
        let (source, lines) = (self.document.text, &self.document.lines);
        let line = lines.line_of(self.kept_to);
        let next = lines.start(line + 1);
        let end = if source[..next].ends_with(b"\n") {
            next
        } else {
            lines.start(line)
        };
        if source[..end].ends_with(b"\r\n") {
            b"\r\n"
        } else {
            b"\n"
        }
    }

    fn unit_in(&mut self, line: Line) -> &'a [u8] {
        match (self.text.get(line.0).copied(), self.unit()) {
            (Some(b'\t'), _) => b"\t",
            (Some(b' '), b"\t") => b"    ",
            (_, unit) => unit,
        }
    }

    /// One level of indentation in this file: that of the first line that follows an opening brace.
    fn unit(&mut self) -> &'a [u8] {
        let lines = self.document.text.split(|&byte| byte == b'\n');
        self.unit.get_or_insert_with(|| {
            let after_braces = lines.clone().zip(lines.skip(1)).filter(|(line, _)| {
                blanks_at(line, 0).is_empty() && line.trim_ascii_end().ends_with(b"{")
            });
            let mut indents = after_braces.map(|(_, next)| blanks_at(next, 0));
            indents
                .find(|indent| matches!(indent, [b'\t'] | [b' ', b' ', ..]))
                .unwrap_or(b"    ")
        })
    }
}

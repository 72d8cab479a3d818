//! Relates a change's two texts, and adds later edits of the new one to it.

use std::ops::Range;

use super::change::{Change, NewText, TracedEdit};
use crate::lang::TextReplacement;
use crate::term::Span;

/// A stretch of the new text, with the edits that made it and the replacements that are due in it.
struct Stretch {
    span: Span,
    edits: Range<usize>,
    replacements: Range<usize>,
}

impl Change {
    /// Where an offset of the new text was. Within an edit, that is the edit's start.
    pub fn old_offset(&self, new: usize) -> usize {
        let passed = self.edits.partition_point(|edit| edit.new.end() <= new);
        match self.edits.get(passed) {
            Some(edit) if edit.new.start() <= new => edit.old.start(),
            _ => self.old_offset_after(passed, new),
        }
    }

    /// Where a span of the old text is now, with all of each edit that it touches.
    pub fn new_span(&self, old: Span) -> Span {
        let moved = |edits: usize, offset: usize| {
            let last = self.edits[..edits].last();
            last.map_or(offset, |edit| {
                edit.new.end() + offset.saturating_sub(edit.old.end())
            })
        };
        let before = self.edits.partition_point(|it| it.old.end() < old.start());
        let up_to_end = self.edits.partition_point(|it| it.old.start() <= old.end());

        let first_edit = self.edits.get(before).map(|edit| edit.old.start());
        let start = old.start().min(first_edit.unwrap_or(usize::MAX));
        Span::new(moved(before, start), moved(up_to_end, old.end()))
    }

    /// Where a span of the new text was, with all of each edit that it reaches into.
    pub fn old_span(&self, new: Span) -> Span {
        let passed = self
            .edits
            .partition_point(|edit| edit.new.end() < new.end());
        let end = match self.edits.get(passed) {
            Some(edit) if edit.new.start() < new.end() => edit.old.end(),
            _ => self.old_offset_after(passed, new.end()),
        };
        Span::new(self.old_offset(new.start()), end)
    }

    /// `new` is after this many edits, and not within the next.
    fn old_offset_after(&self, edits: usize, new: usize) -> usize {
        let last = self.edits[..edits].last();
        last.map_or(new, |edit| edit.old.end() + new - edit.new.end())
    }

    /// The change from the same old text to the new one with these replacements, which are in
    /// order and apart. Each joins the edits that it touches, or else the group of the nearest.
    pub fn followed_by(&self, replacements: &[TextReplacement]) -> Self {
        let narrow = |replacement| narrowed(replacement, &self.new);
        let replacements: Vec<_> = replacements.iter().map(narrow).collect();

        let mut texts = Vec::new();
        for stretch in self.stretches(&replacements) {
            let text = self.new_text(&stretch, &replacements[stretch.replacements.clone()]);
            if text.text != self.old[text.old.range()] {
                texts.push(text);
            }
        }

        let mut change = Self::of_texts(&self.old, texts, self.firings.clone());
        change.old.clone_from(&self.old);
        change.count = self.count;
        change.grouping = self.grouping;
        if self.group_count() == 1 {
            change.join_groups();
        }
        change
    }

    /// This change, and then one of its new text, as one.
    pub fn then(&self, later: &Self) -> Self {
        let replacement = |edit: &TracedEdit| TextReplacement {
            span: edit.old,
            text: later.new[edit.new.range()].to_vec(),
        };
        let replacements: Vec<_> = later.edits.iter().map(replacement).collect();

        let mut texts = Vec::new();
        for stretch in self.stretches(&replacements) {
            let mut text = self.new_text(&stretch, &replacements[stretch.replacements.clone()]);
            let later_firings = later.firings_of(&later.edits[stretch.replacements]);
            text.firings = self.firings_of(&self.edits[stretch.edits]);
            text.firings
                .extend(later_firings.iter().map(|it| it + self.firings.len()));
            if text.text != self.old[text.old.range()] {
                texts.push(text);
            }
        }

        let mut firings = [&self.firings[..], &later.firings].concat();
        for firing in &mut firings[self.firings.len()..] {
            firing.span = self.old_span(firing.span);
        }
        let mut change = Self::of_texts(&self.old, texts, firings);
        change.old.clone_from(&self.old);
        change.count = self.count + later.count;
        change.tie_to_imports(self.grouping.max(later.grouping));
        change
    }

    fn stretches(&self, replacements: &[TextReplacement]) -> Vec<Stretch> {
        let mut stretches: Vec<Stretch> = Vec::new();
        let (mut edit, mut replacement) = (0, 0);
        loop {
            let (first_edit, first_replacement) = (edit, replacement);
            let span = match (self.edits.get(edit), replacements.get(replacement)) {
                (Some(own), later) if later.is_none_or(|it| own.new <= it.span) => {
                    edit += 1;
                    own.new
                }
                (_, Some(later)) => {
                    replacement += 1;
                    later.span
                }
                (_, None) => return stretches,
            };

            // Two edits that touch stay apart, unless a replacement touches them too.
            let joins = |last: &Stretch| {
                span.start() <= last.span.end() && replacement > last.replacements.start
            };
            match stretches.last_mut() {
                Some(last) if joins(last) => {
                    last.span = last.span.join(span);
                    last.edits.end = edit;
                    last.replacements.end = replacement;
                }
                _ => stretches.push(Stretch {
                    span,
                    edits: first_edit..edit,
                    replacements: first_replacement..replacement,
                }),
            }
        }
    }

    fn new_text(&self, stretch: &Stretch, replacements: &[TextReplacement]) -> NewText {
        let Stretch { span, edits, .. } = stretch;
        let mut text = Vec::new();
        let mut copied = span.start();
        for replacement in replacements {
            text.extend_from_slice(&self.new[copied..replacement.span.start()]);
            text.extend_from_slice(&replacement.text);
            copied = replacement.span.end();
        }
        text.extend_from_slice(&self.new[copied..span.end()]);

        let causes = match edits.is_empty() {
            true => self.nearest_edit(edits.start, *span),
            false => &self.edits[edits.clone()],
        };
        NewText {
            old: Span::new(
                self.old_offset_after(edits.start, span.start()),
                self.old_offset_after(edits.end, span.end()),
            ),
            text,
            firings: self.firings_of(causes),
        }
    }

    /// Of the edit at `next` and the one before it, which have `span` between them.
    fn nearest_edit(&self, next: usize, span: Span) -> &[TracedEdit] {
        let neighbours = next.saturating_sub(1)..self.edits.len().min(next + 1);
        let distance = |&index: &usize| {
            let edit = self.edits[index].new;
            edit.join(span).len() - edit.len()
        };
        let nearest = neighbours.min_by_key(distance);
        nearest.map_or(&[], |index| &self.edits[index..=index])
    }
}

/// Without what stays as it is in `text` at each end.
fn narrowed(replacement: &TextReplacement, text: &[u8]) -> TextReplacement {
    let old = &text[replacement.span.range()];
    let new = &replacement.text[..];
    let is_same = |(old, new): &(&u8, &u8)| old == new;

    let mut start = old.iter().zip(new).take_while(is_same).count();
    while !(is_boundary(old, start) && is_boundary(new, start)) {
        start -= 1;
    }
    let (old, new) = (&old[start..], &new[start..]);

    let from_end = old.iter().rev().zip(new.iter().rev());
    let mut end = from_end.take_while(is_same).count();
    while !(is_boundary(old, old.len() - end) && is_boundary(new, new.len() - end)) {
        end -= 1;
    }

    let span = replacement.span;
    TextReplacement {
        span: Span::new(span.start() + start, span.end() - end),
        text: new[..new.len() - end].to_vec(),
    }
}

/// Whether a cut here leaves characters and line ends whole.
fn is_boundary(text: &[u8], offset: usize) -> bool {
    let (before, after) = text.split_at(offset);
    !matches!(
        (before, after),
        ([.., b'\r'], [b'\n', ..]) | ([_, ..], [0x80..=0xBF, ..])
    )
}

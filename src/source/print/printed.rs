//! The printer's result.

use crate::lang::TextReplacement;
use crate::term::Span;

/// One stretch of the old text, and what stands for it in the new.
#[derive(Clone, Copy, Debug, Default)]
pub struct TextEdit {
    pub old: Span,
    pub new: Span,
    /// The span of the nodes whose change this is.
    pub changed: Span,
    pub author: Author,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Author {
    #[default]
    Printer,
    /// It was made on the printed text, as the edits of imports are.
    LaterPass,
}

pub struct Printed {
    pub text: Vec<u8>,
    /// In order, and apart.
    pub edits: Vec<TextEdit>,
}

impl Printed {
    /// Where an offset of the old text is in the new, given the number of edits before it.
    fn moved(&self, offset: usize, edits_before: usize) -> usize {
        match self.edits[..edits_before].last() {
            Some(edit) => edit.new.end() + (offset - edit.old.end()),
            None => offset,
        }
    }

    /// Where old text is now, if no edit reaches across either of its ends.
    pub fn new_span(&self, old: Span) -> Option<Span> {
        let before = self
            .edits
            .partition_point(|edit| edit.old.end() <= old.start());
        let through = self
            .edits
            .partition_point(|edit| edit.old.start() < old.end());
        let within = self.edits.get(before..through)?;
        let is_whole = within.iter().all(|edit| old.contains(edit.old));
        is_whole.then(|| {
            Span::new(
                self.moved(old.start(), before),
                self.moved(old.end(), through),
            )
        })
    }

    /// The same, if no edit is within it either.
    pub fn unchanged_at(&self, old: Span) -> Option<Span> {
        let before = self
            .edits
            .partition_point(|edit| edit.old.end() <= old.start());
        let is_untouched = self
            .edits
            .get(before)
            .is_none_or(|edit| edit.old.start() >= old.end());
        if is_untouched {
            self.new_span(old)
        } else {
            None
        }
    }

    /// The new text for `old`, with all of each edit that touches it.
    pub fn new_span_round(&self, old: Span) -> Span {
        let before = self
            .edits
            .partition_point(|edit| edit.old.end() < old.start());
        let through = self
            .edits
            .partition_point(|edit| edit.old.start() <= old.end());
        let touching = &self.edits[before..through.max(before)];
        let whole = touching.iter().fold(old, |span, edit| span.join(edit.old));
        Span::new(
            self.moved(whole.start(), before),
            self.moved(whole.end(), before + touching.len()),
        )
    }

    /// With further changes to the new text, which are in order and apart. An edit and a
    /// replacement that overlap become one edit.
    pub fn with_replacements(self, replacements: &[TextReplacement]) -> Self {
        if replacements.is_empty() {
            return self;
        }

        let mut text = Vec::with_capacity(self.text.len());
        let mut copied = 0;
        for replacement in replacements {
            text.extend_from_slice(&self.text[copied..replacement.span.start()]);
            text.extend_from_slice(&replacement.text);
            copied = replacement.span.end();
        }
        text.extend_from_slice(&self.text[copied..]);

        let edits = composed(&self.edits, replacements);
        Self { text, edits }
    }
}

/// An edit of the printer's or a replacement, seen from the text between the two.
struct Piece {
    between: Span,
    /// How long it is in the old text, and in the final one.
    old_length: usize,
    new_length: usize,
    changed: Option<Span>,
}

fn composed(edits: &[TextEdit], replacements: &[TextReplacement]) -> Vec<TextEdit> {
    let earlier = edits.iter().map(|edit| Piece {
        between: edit.new,
        old_length: edit.old.len(),
        new_length: edit.new.len(),
        changed: Some(edit.changed),
    });
    let later = replacements.iter().map(|replacement| Piece {
        between: replacement.span,
        old_length: replacement.span.len(),
        new_length: replacement.text.len(),
        changed: None,
    });
    let mut pieces: Vec<_> = earlier.chain(later).collect();
    pieces.sort_by_key(|piece| piece.between);

    let mut composed = Vec::new();
    let mut last = TextEdit::default();
    let mut passed = 0;
    let mut pieces = pieces.into_iter().peekable();
    while let Some(mut piece) = pieces.next() {
        while let Some(next) = pieces.next_if(|next| next.between.start() < piece.between.end()) {
            piece.take_in(&next);
        }

        let gap = piece.between.start() - passed;
        passed = piece.between.end();
        let after =
            |previous: Span, length| Span::new(previous.end() + gap, previous.end() + gap + length);
        let old = after(last.old, piece.old_length);
        last = TextEdit {
            old,
            new: after(last.new, piece.new_length),
            changed: piece.changed.unwrap_or(old),
            author: piece.changed.map_or(Author::LaterPass, |_| Author::Printer),
        };
        composed.push(last);
    }
    composed
}

impl Piece {
    /// `next` starts within this one.
    fn take_in(&mut self, next: &Self) {
        let joined = self.between.join(next.between);
        let added = joined.len() - self.between.len();
        let grown = |length: usize, of_next: usize| {
            (length + added + of_next).saturating_sub(next.between.len())
        };

        self.old_length = grown(self.old_length, next.old_length);
        self.new_length = grown(self.new_length, next.new_length);
        self.between = joined;
        self.changed = match (self.changed, next.changed) {
            (Some(first), Some(second)) => Some(first.join(second)),
            (first, second) => first.or(second),
        };
    }
}

//! Chooses among the formatter's edits, and checks that those chosen leave the code the same.

use std::ops::Range;

use super::due::{Due, Format};
use super::hunks::{Hunk, hunks};
use super::plain::Plain;
use super::tokens::Tokens;
use super::units::{Unit, Units};
use crate::diagnostic::LineIndex;
use crate::driver::Change;
use crate::lang::{Language, TextReplacement};
use crate::source::{Document, core_syntax};
use crate::term::{Arena, Span};

/// One changed file, and what the formatter makes of it.
pub struct Reformatting<'r> {
    pub language: &'static dyn Language,
    pub change: &'r Change,
    /// The new text.
    pub plain: &'r Plain,
    pub formatted: &'r [u8],
    pub format: Format<'r>,
}

#[derive(Default)]
pub struct Chosen {
    /// Of whole lines of the new text. In order, and apart.
    pub replacements: Vec<TextReplacement>,
    /// The first offset in the new text where formatting was due, but would change the code.
    pub refused: Option<usize>,
}

impl Reformatting<'_> {
    pub fn choose(&self) -> Chosen {
        let before = &Tokens::new(self.language, &self.plain.text);
        let after = &Tokens::new(self.language, self.formatted);
        let hunks = &hunks(before, after);
        if hunks.is_empty() {
            return Chosen::default();
        }

        let units = Units {
            before,
            after,
            hunks,
            optional_tokens: self.language.conventions().optional_tokens,
        };
        let units = units.find();
        let due = Due::new(self.language, self.change, self.format);
        let is_due = |unit: &Unit| due.covers(&hunks[unit.hunks.clone()]);

        let lines = LineIndex::new(&self.change.new);
        let start_of = |hunk: &Hunk| lines.visible_start(hunk.before.start);
        let (refused, layout): (Vec<_>, Vec<_>) = units.into_iter().partition(|it| it.changes_code);
        let refused = refused.into_iter().find(is_due);

        for units in [layout.clone(), with_neighbours(layout, hunks)] {
            let kept = units.into_iter().filter(is_due);
            let kept: Vec<_> = kept.map(|unit| span_of(&unit, hunks)).collect();
            if self.is_same_code(&spliced(&kept, before, after)) {
                let replace = |hunk| self.replacement(hunk, &lines, after);
                return Chosen {
                    replacements: kept.iter().map(replace).collect(),
                    refused: refused.map(|unit| start_of(&span_of(&unit, hunks))),
                };
            }
        }
        Chosen {
            replacements: Vec::new(),
            refused: hunks
                .chunks(1)
                .find(|it| due.covers(it))
                .map(|it| start_of(&it[0])),
        }
    }

    /// It must have the same value, or else read, and be all the same to the formatter.
    fn is_same_code(&self, text: &[u8]) -> bool {
        if text == self.plain.text {
            return true;
        }
        let was = self.value_of(&self.plain.text);
        let is = self.value_of(text);
        if was.is_some() && (is.is_none() || is == was) {
            return is.is_some();
        }
        text == self.formatted || (self.format)(text).is_some_and(|it| it == self.formatted)
    }

    fn value_of(&self, text: &[u8]) -> Option<String> {
        let arena = Arena::default();
        let document = Document::new(self.language, text, &arena);
        Some(core_syntax(&document, document.parse_whole()?))
    }

    fn replacement(&self, hunk: &Hunk, lines: &LineIndex, after: &Tokens) -> TextReplacement {
        let start = lines.visible_start(hunk.before.start);
        let line_end = lines.line_end_near(start);
        TextReplacement {
            span: Span::new(start, lines.start(hunk.before.end)),
            text: self.plain.restore(after.text_of(&hunk.after), line_end),
        }
    }
}

/// Joins the units that have no line between them.
fn with_neighbours(mut units: Vec<Unit>, hunks: &[Hunk]) -> Vec<Unit> {
    units.dedup_by(|next, unit| {
        let is_adjacent = span_of(unit, hunks).before.end == span_of(next, hunks).before.start;
        if is_adjacent {
            unit.hunks.end = next.hunks.end;
        }
        is_adjacent
    });
    units
}

/// A unit as one hunk, with the lines between its own.
fn span_of(unit: &Unit, hunks: &[Hunk]) -> Hunk {
    let Range { start, end } = unit.hunks;
    let (first, last) = (&hunks[start], &hunks[end - 1]);
    Hunk {
        before: first.before.start..last.before.end,
        after: first.after.start..last.after.end,
    }
}

fn spliced(hunks: &[Hunk], before: &Tokens, after: &Tokens) -> Vec<u8> {
    let mut text = Vec::new();
    let mut copied = 0;
    for hunk in hunks {
        text.extend_from_slice(before.text_of(&(copied..hunk.before.start)));
        text.extend_from_slice(after.text_of(&hunk.after));
        copied = hunk.before.end;
    }
    text.extend_from_slice(before.text_of(&(copied..before.line_count())));
    text
}

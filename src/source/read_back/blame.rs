//! Finds which of a stretch's edits make it a syntax error.

use super::stretch::Stretch;
use crate::source::document::Document;
use crate::source::print::TextEdit;
use crate::term::{Arena, Span};

/// How many bytes may be parsed for one stretch.
const BUDGET: usize = 1 << 20;
/// If more than one in this many of the tested edits is wrong, the untested ones are given up too.
/// Sorting those out would take many more rounds.
const TOO_OFTEN: usize = 8;

/// The spans changed by the edits that are an error on their own, or else by the one nearest to
/// the error, which is at this offset of the new text.
pub fn blame(old: &Document, new_text: &[u8], stretch: &Stretch, error_at: usize) -> Vec<Span> {
    let edits = stretch.edits;
    let affordable = match edits.len() {
        0 | 1 => 0,
        count => (BUDGET / stretch.old.len().max(1)).clamp(2, count),
    };
    let (tested, untested) = edits.split_at(affordable);

    let mut wrong: Vec<_> = tested
        .iter()
        .filter(|edit| fails_alone(old, new_text, stretch, edit))
        .collect();
    if TOO_OFTEN * wrong.len() > tested.len() {
        wrong.extend(untested);
    } else if wrong.is_empty() {
        let distance = |edit: &&TextEdit| {
            edit.new.start().saturating_sub(error_at) + error_at.saturating_sub(edit.new.end())
        };
        wrong.extend(edits.iter().min_by_key(distance));
    }
    wrong.iter().map(|edit| edit.changed).collect()
}

fn fails_alone(old: &Document, new_text: &[u8], stretch: &Stretch, edit: &TextEdit) -> bool {
    // The parser needs a byte on each side of what it reads.
    let text = [
        b" ",
        &old.text[stretch.old.start()..edit.old.start()],
        &new_text[edit.new.range()],
        &old.text[edit.old.end()..stretch.old.end()],
        b"\n",
    ]
    .concat();
    let span = Span::new(1, text.len() - 1);
    old.language
        .parse(&text, span, stretch.holds, &Arena::default())
        .is_err()
}

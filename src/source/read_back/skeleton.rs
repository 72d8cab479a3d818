//! The new text without the insides of the lists that no edit touches.
//!
//! Such a list was read once already. If its delimiters are read as the same kind of list again,
//! what stands between them means what it did.

use super::stretch::Stretch;
use crate::source::document::Document;
use crate::source::print::TextEdit;
use crate::term::{Origin, Span, Term};

/// Blanks them, so that all else stays at its offset.
pub fn skeleton(old: &Document, new_text: &[u8], stretches: &[Stretch]) -> Vec<u8> {
    let mut text = new_text.to_vec();
    for stretch in stretches {
        let mut pending = stretch.intended.to_vec();
        while let Some(term) = pending.pop() {
            let inside = inside_of_source_list(old, term);
            match inside.and_then(|inside| in_new_text(inside, stretch)) {
                Some(inside) => text[inside.range()].fill(b' '),
                None => pending.extend(term.children),
            }
        }
    }
    text
}

/// Other delimiters, such as `<` and `|`, are told from operators by what stands between them.
fn inside_of_source_list(old: &Document, term: Term) -> Option<Span> {
    let Origin::Source(span) = term.origin else {
        return None;
    };
    let style = old.language.list_style(term.label, term.children)?;
    let has_brackets = matches!(style.open, "(" | "[" | "{")
        && old.text[span.range()].starts_with(style.open.as_bytes());
    // An index or a list of type parameters cannot be empty.
    let may_be_empty = !old.language.needs_elements(term.label);
    (has_brackets && may_be_empty).then(|| style.inside(span))
}

/// `None` if an edit touches `old`, or it is not in the stretch.
fn in_new_text(old: Span, stretch: &Stretch) -> Option<Span> {
    let edits = stretch.edits;
    let next = edits.partition_point(|edit| edit.old.end() < old.start());
    let touches = |edit: &TextEdit| edit.old.start() <= old.end();
    if !stretch.old.contains(old) || edits.get(next).is_some_and(touches) {
        return None;
    }

    let start = match (edits.get(next), edits.last()) {
        (Some(after), _) => after.new.start() - (after.old.start() - old.start()),
        (None, last) => last?.new.end() + (old.start() - last?.old.end()),
    };
    Some(Span::new(start, start + old.len()))
}

//! What a strategy says itself, with `note`.

use std::collections::BTreeSet;

use super::named_document::NamedDocument;
use crate::diagnostic::Diagnostic;
use crate::engine::Note;

/// The notes that were made on a whole file. A run says each once, however many files it has.
pub type RunNotes = BTreeSet<String>;

pub fn run_notes(notes: &[Note]) -> RunNotes {
    let on_file = notes.iter().filter(|note| note.place.is_none());
    on_file.map(|note| note.text.to_owned()).collect()
}

pub fn diagnostics_of(notes: RunNotes) -> impl Iterator<Item = Diagnostic> {
    notes.into_iter().map(Diagnostic::note_of)
}

/// In the order of the file, and each once, although a loop may pass a place often.
pub fn placed_notes(notes: &[Note], file: NamedDocument) -> Vec<Diagnostic> {
    let placed = notes
        .iter()
        .filter_map(|note| Some((note.place?, note.text)));
    let placed: BTreeSet<_> = placed.collect();
    let diagnostic = |(span, text)| Diagnostic::note_of(text).at(file.mark(span, ""));
    placed.into_iter().map(diagnostic).collect()
}

//! Finds where a file may match, before any of it is parsed.

use std::cell::OnceCell;
use std::path::Path;

use super::host::{SharedNames, Whereabouts};
use super::named_document::NamedDocument;
use crate::names::FileNames;
use crate::prefilter::{Occurrences, Prefilter};
use crate::source::Document;
use crate::term::Span;

pub struct Search<'a, 's> {
    pub occurrences: Occurrences<'s>,
    /// For each item that the prefilter looks for, the offsets of the references to it.
    pub references: Vec<Vec<usize>>,
    /// The words that a reference may end in, in comments too. `None` if any may.
    words_of_items: Option<Vec<Span>>,
    /// The changes to other files leave something to do in this one.
    pub is_concerned: bool,
    file: NamedDocument<'a, 's>,
    whereabouts: Whereabouts<'s>,
    names: OnceCell<FileNames<'a, 's>>,
}

impl<'a, 's> Search<'a, 's> {
    pub fn new(
        prefilter: &'s Prefilter,
        file: NamedDocument<'a, 's>,
        whereabouts: Whereabouts<'s>,
    ) -> Self {
        let concerns_it = |shared: SharedNames| shared.ledger.concerns(path_of(whereabouts));
        let mut search = Self {
            occurrences: prefilter.search(file.document.text),
            references: Vec::new(),
            words_of_items: None,
            is_concerned: file.outer.is_none() && whereabouts.names.is_some_and(concerns_it),
            file,
            whereabouts,
            names: OnceCell::new(),
        };

        if search.occurrences.wants_references() {
            search.words_of_items = search.find_words_of_items();
            search.references = search.find_references(prefilter).unwrap_or_default();
            search.occurrences.add_references(&search.references);
        }
        search
    }

    fn find_words_of_items(&self) -> Option<Vec<Span>> {
        let run = self.whereabouts.names?.names;
        let (path, text) = (path_of(self.whereabouts), self.file.document.text);
        match self.file.outer {
            Some(_) => run.words_in_doctest(path, text),
            None => run.words_of_items(path, text),
        }
    }

    /// The words without one of which no doc test refers to a wanted item. `None` if any may.
    pub fn leads_of_doctests(&self) -> Option<Vec<usize>> {
        let run = self.whereabouts.names?.names;
        let words = self.words_of_items.clone();
        let words = words.or_else(|| self.find_words_of_items())?;

        let mut leads: Vec<_> = words.iter().map(|word| word.start()).collect();
        leads.extend(run.aliases_in_doctests(self.whereabouts.path?));
        Some(leads)
    }

    fn find_references(&self, prefilter: &Prefilter) -> Option<Vec<Vec<usize>>> {
        let Document { language, text, .. } = *self.file.document;
        let mut words = self.words_of_items.clone();
        if let Some(words) = &mut words {
            let gaps = language.gap_scanner();
            words.retain(|word| !gaps.is_commented_out(text, word.start()));
        }
        if words.as_ref().is_some_and(Vec::is_empty) {
            return None;
        }
        Some(self.names()?.offsets_of(&prefilter.items(), words))
    }

    /// `None` for a strategy that resolves no names. Only now is the file looked for in its
    /// module tree.
    pub fn names(&self) -> Option<&FileNames<'a, 's>> {
        let SharedNames { names, ledger } = self.whereabouts.names?;
        let document = self.file.document;
        Some(self.names.get_or_init(|| {
            let path = path_of(self.whereabouts);
            let top = match self.file.outer {
                Some(_) => names.workspace.enter_doctest(path, document.text),
                None => names.workspace.enter_text(path, document.text),
            };
            FileNames::new(names, ledger, document, top)
        }))
    }
}

/// A text that is in no file has the empty path.
fn path_of(whereabouts: Whereabouts<'_>) -> &Path {
    whereabouts.path.unwrap_or(Path::new(""))
}

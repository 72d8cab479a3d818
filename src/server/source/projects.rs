//! What is kept from one keystroke to the next: compiled runs, and facts about the other files.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use gen_lsp_types::{self as lsp, Range, Uri};
use rustc_hash::FxHashMap;

use super::review::{Facts, Review};
use crate::config::{self, Config};
use crate::diagnostic::{Diagnostic, Mark};
use crate::interruption::Interrupted;
use crate::server::documents::Document;
use crate::server::inbox::Patience;
use crate::server::places::{Places, mark_in};
use crate::server::positions::Positions;
use crate::server::reads::{Reader, Reads};

#[derive(Default)]
pub struct Projects {
    /// By the path of each `rewrite.toml`.
    loaded: FxHashMap<PathBuf, Loaded>,
    facts: Facts,
    /// They are used until the next pause in typing.
    facts_are_old: bool,
    reviews: FxHashMap<Uri, Rc<Review>>,
}

struct Loaded {
    config: Result<Rc<Config>, Vec<Diagnostic>>,
    reads: Reads,
}

impl Projects {
    /// Some source file has another text.
    pub fn note_edit(&mut self) {
        self.facts_are_old = true;
        self.reviews.clear();
    }

    pub fn note_files_changed(&mut self) {
        self.note_edit();
        self.facts.whole_runs.clear();
    }

    /// Says whether there were any.
    pub fn forget_old_facts(&mut self) -> bool {
        if self.facts_are_old {
            self.facts.projects.clear();
            self.reviews.clear();
        }
        std::mem::take(&mut self.facts_are_old)
    }

    pub fn check(
        &mut self,
        document: &Document,
        places: &Places,
        patience: &Patience,
    ) -> Result<Vec<lsp::Diagnostic>, Interrupted> {
        if let Some(review) = self.review(document, places.reader, patience)? {
            return Ok(review.diagnostics(places));
        }

        // Silence would look like a clean file.
        let rejection = match self.config_for(document, places.reader) {
            Some(Err(rejection)) => &rejection[..],
            _ => &[],
        };
        let cause = rejection.iter().find(|it| it.is_error()).map(|error| {
            let message = format!(
                "the runs of {} are off: {}",
                config::FILE_NAME,
                error.message()
            );
            let marks = error.marks().iter().cloned();
            marks.fold(Diagnostic::error(message), Diagnostic::at)
        });
        Ok(Vec::from_iter(
            cause.map(|it| places.diagnostic(&it, Range::default(), None)),
        ))
    }

    /// The errors of a `rewrite.toml`. Those within its strategies are shown there.
    pub fn check_config(&mut self, document: &Document, places: &Places) -> Vec<lsp::Diagnostic> {
        let Err(rejection) = self.config_at(&document.path, places.reader) else {
            return Vec::new();
        };
        let text = places.reader.read(&document.path).unwrap_or_default();
        let positions = Positions::new(&text, places.reader.encoding);
        let name = document.path.display().to_string();

        let shown = |error: &Diagnostic| {
            let mark = mark_in(error, &name);
            let range = positions.range(mark.map(Mark::span).unwrap_or_default());
            (mark.is_some() || error.marks().is_empty())
                .then(|| places.diagnostic(error, range, mark))
        };
        rejection.iter().filter_map(shown).collect()
    }

    /// `None` without a `rewrite.toml` that works.
    pub fn review(
        &mut self,
        document: &Document,
        reader: &Reader,
        patience: &Patience,
    ) -> Result<Option<Rc<Review>>, Interrupted> {
        let Some(Ok(config)) = self.config_for(document, reader) else {
            return Ok(None);
        };
        let config = Rc::clone(config);
        if let Some(known) = self
            .reviews
            .get(&document.uri)
            .filter(|it| it.is_by(&config))
        {
            return Ok(Some(Rc::clone(known)));
        }

        let texts = reader.documents.source_texts();
        let review = Rc::new(Review::new(
            config,
            document,
            texts,
            &mut self.facts,
            patience,
        )?);
        self.reviews
            .insert(document.uri.clone(), Rc::clone(&review));
        Ok(Some(review))
    }

    fn config_for(
        &mut self,
        source: &Document,
        reader: &Reader,
    ) -> Option<&Result<Rc<Config>, Vec<Diagnostic>>> {
        let path = Config::places_for(source.real.parent()?).find(|path| reader.finds(path))?;
        Some(self.config_at(&path, reader))
    }

    /// `reader` learns of all the files that it is made from, even if it is not made anew.
    fn config_at(&mut self, path: &Path, reader: &Reader) -> &Result<Rc<Config>, Vec<Diagnostic>> {
        if self
            .loaded
            .get(path)
            .is_some_and(|it| !it.reads.still_hold(reader))
        {
            self.loaded.remove(path);
            self.facts.whole_runs.clear();
        }

        let loaded = self.loaded.entry(path.to_owned()).or_insert_with(|| {
            let own = Reader::new(reader.documents, reader.encoding);
            let config = Config::read(path, &|path| own.read(path)).map(Rc::new);
            let reads = own.finish();
            reader.adopt(&reads);
            Loaded { config, reads }
        });
        &loaded.config
    }
}

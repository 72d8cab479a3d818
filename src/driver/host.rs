//! Answers the engine's questions about the file that it is working on.

use std::path::Path;

use crate::engine::{Host, NoOp};
use crate::lang::{ImportRequest, Imported, Project};
use crate::prefilter::Occurrences;
use crate::program::StrategyId;
use crate::source::{Document, sketch};
use crate::term::{Origin, ParseOnDemand, Term};

/// Where a text comes from.
#[derive(Clone, Copy)]
pub struct Whereabouts<'w> {
    pub project: &'w dyn Project,
    /// Standard input and examples have none.
    pub path: Option<&'w Path>,
}

impl<'w> Whereabouts<'w> {
    /// For a text that is in no file.
    pub fn nowhere(project: &'w dyn Project) -> Self {
        Self {
            project,
            path: None,
        }
    }
}

pub struct FileHost<'a, 'h> {
    pub whereabouts: Whereabouts<'h>,
    pub document: &'h Document<'a>,
    /// Without them, nothing is skipped.
    pub occurrences: Option<&'h Occurrences<'h>>,
}

impl<'a> ParseOnDemand<'a> for FileHost<'a, '_> {
    fn parse_unparsed(&self, term: Term<'a>) -> Term<'a> {
        self.document.parse_unparsed(term)
    }
}

impl<'a> Host<'a> for FileHost<'a, '_> {
    fn predict(&self, strategy: StrategyId, term: Term<'a>) -> Option<NoOp> {
        let Origin::Source(span) = term.origin else {
            return None;
        };
        self.occurrences?.predict(strategy, span)
    }

    fn file(&self) -> Term<'a> {
        self.document.split_into_items()
    }

    fn text(&self, term: Term<'a>) -> &'a [u8] {
        if let Origin::Source(span) = term.origin {
            return &self.document.text[span.range()];
        }
        let text = sketch(self.document, term);
        self.document.arena.bytes(text.as_bytes())
    }

    fn ensure_import(&self, container: Term<'a>, import: Term<'a>) -> Imported<'a> {
        let request = ImportRequest {
            import,
            path: self.whereabouts.path,
            source: self.document.text,
            text_of: &|term| self.text(term),
            arena: self.document.arena,
        };
        self.whereabouts.project.ensure_import(container, &request)
    }
}

//! Answers the engine's questions about the file that it is working on.

use crate::engine::{Host, NoOp};
use crate::prefilter::Occurrences;
use crate::program::StrategyId;
use crate::source::{Document, sketch};
use crate::term::{Origin, ParseOnDemand, Term};

pub struct FileHost<'a, 'h> {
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
}

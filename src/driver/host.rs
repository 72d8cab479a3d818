//! Answers the engine's questions about the file that it is working on.

use std::path::Path;

use super::circumstances::{Asked, Circumstances};
use rustc_hash::FxHashMap;

use super::doubt::{OpenQuestion, OpenQuestions, Subject};
use super::inference::RunTypes;
use crate::engine::{Bans, Host, NoOp};
use crate::lang::{Circumstance, FileTypes, ImportRequest, Imported, Project};
use crate::names::{Answer, FileNames, Ledger, RunNames};
use crate::prefilter::Occurrences;
use crate::program::{Relative, StrategyId};
use crate::source::{Document, sketch};
use crate::term::{ItemId, Origin, ParseOnDemand, Term};

/// Where a text comes from.
#[derive(Clone, Copy)]
pub struct Whereabouts<'w> {
    pub project: &'w dyn Project,
    /// Standard input and examples have none.
    pub path: Option<&'w Path>,
    /// Only for a strategy that resolves names.
    pub names: Option<SharedNames<'w>>,
    /// The steps that the user has turned down.
    pub declined: Option<&'w Bans>,
    pub in_any_file: Option<&'w InAnyFile>,
    /// Only for a strategy that asks for types.
    pub types: Option<&'w RunTypes>,
}

/// For the test of each `any_file`, whether it succeeds on some file of the run.
pub type InAnyFile = FxHashMap<StrategyId, bool>;

/// What the files of a run know of one another's names.
#[derive(Clone, Copy)]
pub struct SharedNames<'s> {
    pub names: &'s RunNames<'s>,
    pub ledger: &'s Ledger,
}

impl<'w> Whereabouts<'w> {
    /// For a text that is in no file.
    pub fn nowhere(project: &'w dyn Project) -> Self {
        Self {
            project,
            path: None,
            names: None,
            declined: None,
            in_any_file: None,
            types: None,
        }
    }
}

pub struct FileHost<'a, 'h> {
    pub whereabouts: Whereabouts<'h>,
    pub document: &'h Document<'a>,
    /// Without them, nothing is skipped.
    pub occurrences: Option<&'h Occurrences<'h>>,
    pub names: Option<&'h FileNames<'a, 'h>>,
    pub questions: OpenQuestions,
    pub types: Option<&'a FileTypes>,
    pub circumstances: Circumstances<'a>,
}

impl<'a> ParseOnDemand<'a> for FileHost<'a, '_> {
    fn parse_unparsed(&self, term: Term<'a>) -> Term<'a> {
        self.document.parse_unparsed(term)
    }

    fn refers_to(&self, term: Term<'a>, item: ItemId) -> bool {
        let Some(names) = self.names else {
            return term.quoted_item() == Some(item);
        };
        if let (Some(occurrences), Origin::Source(span)) = (self.occurrences, term.origin)
            && occurrences.rules_out_reference(item, self.document.text, span)
        {
            return false;
        }
        match names.refers_to(term, item) {
            Answer::Yes => true,
            Answer::No => false,
            Answer::Doubt(doubt) => self.questions.assume(OpenQuestion {
                span: term.source_span().unwrap_or(term.placement.span),
                subject: Subject::Name(item, doubt),
            }),
        }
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

    fn holds_in_any_file(&self, test: StrategyId) -> Option<bool> {
        self.whereabouts.in_any_file?.get(&test).copied()
    }

    fn text(&self, term: Term<'a>) -> &'a [u8] {
        if let Origin::Source(span) = term.origin {
            return &self.document.text[span.range()];
        }
        let text = sketch(self.document, term);
        self.document.arena.bytes(text.as_bytes())
    }

    fn relative(&self, relative: Relative, term: Term<'a>) -> Option<Term<'a>> {
        self.circumstances.relative(self.document, relative, term)
    }

    fn holds(&self, circumstance: &Circumstance, term: Term<'a>) -> bool {
        let file = Asked {
            document: self.document,
            project: self.whereabouts.project,
            path: self.whereabouts.path,
            workspace: self.whereabouts.names.map(|it| &it.names.workspace),
        };
        self.circumstances.hold(file, circumstance, term)
    }

    fn types(&self) -> Option<&'a FileTypes> {
        self.types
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

//! What is known while one rule is being lowered.

use super::items::ItemFinder;
use crate::diagnostic::{Diagnostic, FileId, Mark, Sources};
use crate::lang::Language;
use crate::program::id::RuleId;
use crate::program::rule::{Borrowed, Capture};
use crate::syntax::ast::Arity;
use crate::term::{Slot, Span};

/// A capture that a rule in a condition can see.
#[derive(Clone)]
pub struct OuterCapture {
    pub name: String,
    pub arity: Arity,
    pub owner: RuleId,
    pub slot: Slot,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Left,
    Right,
}

/// How a variable is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Notation {
    Quote,
    Core,
}

pub struct Lowerer<'l> {
    pub(super) language: &'static dyn Language,
    sources: &'l Sources,
    file: FileId,
    pub(super) outer: &'l [OuterCapture],
    pub(super) items: ItemFinder<'l>,
    pub(super) errors: Vec<Diagnostic>,
    /// By slot.
    pub(super) captures: Vec<Capture>,
    /// Where this rule binds each of `captures`, if it does.
    pub(super) bound_at: Vec<Option<Span>>,
    pub(super) borrowed: Vec<Borrowed>,
    /// A quote could not be read, so a missing capture is no fault of its own.
    pub(super) lacks_quote: bool,
}

impl<'l> Lowerer<'l> {
    pub fn new(
        language: &'static dyn Language,
        sources: &'l Sources,
        file: FileId,
        outer: &'l [OuterCapture],
        items: ItemFinder<'l>,
    ) -> Self {
        Self {
            language,
            sources,
            file,
            outer,
            items,
            errors: Vec::new(),
            captures: Vec::new(),
            bound_at: Vec::new(),
            borrowed: Vec::new(),
            lacks_quote: false,
        }
    }

    pub(super) fn text(&self, span: Span) -> &'l str {
        &self.sources.text(self.file)[span.range()]
    }

    pub(super) fn mark(&self, span: Span, label: &str) -> Mark {
        self.sources.mark(self.file.at(span), label)
    }

    pub(super) fn error(&self, message: impl Into<String>, span: Span, label: &str) -> Diagnostic {
        Diagnostic::error(message).at(self.mark(span, label))
    }
}

//! A source file as messages point into it, and the messages that involve no rule.

use crate::diagnostic::{Diagnostic, LineIndex, Mark};
use crate::engine::Silence;
use crate::lang::{DEPTH_LIMIT, Doctest};
use crate::source::Document;
use crate::term::Span;

#[derive(Clone, Copy)]
pub struct NamedDocument<'a, 'n> {
    pub name: &'n str,
    pub document: &'n Document<'a>,
    /// Only if the document is a doc test.
    pub outer: Option<OuterFile<'n>>,
}

/// The real file round a doc test.
#[derive(Clone, Copy)]
pub struct OuterFile<'n> {
    pub doctest: &'n Doctest,
    pub lines: &'n LineIndex<'n>,
    /// Those of the markers on what the doc test documents, and on the code round that.
    pub silences: &'n [Silence],
}

impl NamedDocument<'_, '_> {
    pub fn mark(self, span: Span, label: impl Into<String>) -> Mark {
        match self.outer {
            Some(OuterFile { doctest, lines, .. }) => {
                Mark::new(self.name, lines, doctest.span_in_file(span), label)
            }
            None => Mark::new(self.name, &self.document.lines, span, label),
        }
    }

    fn mark_token_at(self, offset: usize) -> Mark {
        let text = self.document.text;
        let rest = Span::new(offset, text.len());
        let token = self.document.language.next_token(text, rest);
        self.mark(token.unwrap_or(Span::at(offset)), "")
    }

    pub fn too_deep(self, offset: usize) -> Diagnostic {
        let name = self.name;
        let message = format!("{name} is nested deeper than the nesting limit, and is left alone");
        let limit = format!(
            "the limit is {DEPTH_LIMIT} levels, and fewer for macros and modules within one another"
        );
        Diagnostic::error(message)
            .at(self.mark_token_at(offset))
            .note(limit)
    }

    pub fn syntax_error(self, offset: usize) -> Diagnostic {
        Diagnostic::warning("an item with a syntax error is left alone")
            .at(self.mark_token_at(offset))
    }

    pub fn unread(self, span: Span) -> Diagnostic {
        Diagnostic::warning("code with a syntax error is left alone in a macro")
            .at(self.mark(span, "a rule may match here"))
            .note("where a macro has a syntax of its own, only the parts that are code are read")
    }

    pub fn unwritable(self, span: Span) -> Diagnostic {
        let name = self.name;
        let message =
            format!("the rewritten text does not read back as intended, and {name} is left alone");
        Diagnostic::error(message).at(self.mark(span, ""))
    }
}

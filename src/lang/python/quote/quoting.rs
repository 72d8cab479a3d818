//! Python's hooks for quotes.

use super::{elements, forms, function, stand_in};
use crate::lang::backend::Quoting;
use crate::lang::backend::quote::{NOT_THIS_SORT, read_filled};
use crate::lang::python::language::{Build, Parses, Python, parsing};
use crate::lang::{DEPTH_LIMIT, Filled, Quoted, ReadError, Sides, SnippetFrame, Sort};
use crate::term::{Slot, Span, Term};

impl Quoting for Python {
    fn read_quote(self, code: &str, sort: Sort, depth_limit: usize) -> Result<Quoted, ReadError> {
        let is_statement = matches!(code.split_whitespace().next(), Some("import" | "from"));
        if sort == Sort::Import && !is_statement {
            let statement = format!("import {}", code.trim());
            return read_filled(self, &statement, sort, depth_limit).map_err(|_| NOT_THIS_SORT);
        }
        read_filled(self, code, sort, depth_limit)
    }

    fn fill(code: &str, _: Sort) -> Filled {
        stand_in::fill(code)
    }

    fn elements(build: Build<'_>, span: Span, sort: Sort) -> Result<Vec<Term<'_>>, ReadError> {
        elements::elements(parsing(build, Parses::Quote), span, sort)
    }

    fn forms_beside(written: &Sides, _first_free: Slot) -> Vec<Sides> {
        forms::other_forms(written)
    }

    /// One line that only a function can hold is put in one.
    fn frame_of_snippet(self, snippet: &str, _sort: Option<Sort>) -> Option<SnippetFrame> {
        self.read_quote(snippet, Sort::Item, DEPTH_LIMIT).ok()?;
        let mut words = snippet.split(|it: char| !it.is_alphanumeric() && it != '_');
        let needs_function = !snippet.contains('\n')
            && !words.clone().any(|it| it == "def")
            && words.any(|it| matches!(it, "await" | "return" | "yield"));
        let before = if needs_function {
            "async def example():\n    "
        } else {
            ""
        };
        Some(SnippetFrame {
            before,
            after: "\n",
        })
    }

    fn forms_of_function(written: &Sides, first_free: Slot) -> Option<Vec<Sides>> {
        function::form(written, first_free).map(|form| vec![form])
    }
}

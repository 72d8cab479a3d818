//! Python's hooks for quotes.

use super::{elements, function, stand_in};
use crate::lang::backend::Quoting;
use crate::lang::backend::quote::{NOT_THIS_SORT, read_filled};
use crate::lang::python::language::{Build, Parses, Python, parsing};
use crate::lang::{Filled, Quoted, ReadError, Sides, Sort};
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

    fn forms_of_function(written: &Sides, first_free: Slot) -> Option<Vec<Sides>> {
        function::form(written, first_free).map(|form| vec![form])
    }
}

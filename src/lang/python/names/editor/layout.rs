//! Where a file's import statements stand.

use crate::lang::python::language::code_in;
use crate::lang::python::lex::{Line, Lines};
use crate::lang::python::names::code::Code;
use crate::lang::python::names::imports::Statement;
use crate::term::Span;

pub struct Placed {
    pub statement: Statement,
    /// The code of its logical line.
    pub line: Span,
    /// Its block has no other statement.
    pub is_alone: bool,
    /// It is among those that the file starts with.
    pub is_in_head: bool,
}

pub struct Layout {
    pub imports: Vec<Placed>,
    pub docstring: Option<Span>,
    /// The first line of code, apart from a docstring.
    pub first_line: Option<Span>,
}

impl Layout {
    pub fn of(text: &[u8]) -> Self {
        let lines: Vec<_> = Lines::new(text, code_in(text, Span::new(0, text.len()))).collect();
        let docstring = lines
            .first()
            .map(|line| line.code)
            .filter(|&it| is_docstring(text, it));
        let lines = &lines[usize::from(docstring.is_some())..];

        let mut imports = Vec::new();
        let mut is_in_head = true;
        for (index, line) in lines.iter().enumerate() {
            let written = &text[line.code.range()];
            if !is_in_head && memchr::memmem::find(written, b"import").is_none() {
                continue;
            }

            let code = Code::new(text, line.code);
            let statements = statements(&code);
            let parts = code.split(code.all(), b";").len();
            let is_only_imports =
                statements.len() == parts && matches!(code.text(0), b"import" | b"from");
            is_in_head &= is_only_imports || code.text(1) == b"__future__" || is_metadata(&code);

            imports.extend(statements.into_iter().map(|statement| Placed {
                is_alone: parts == 1 && (!is_only_imports || is_whole_block(text, lines, index)),
                statement,
                line: line.code,
                is_in_head,
            }));
        }
        Self {
            imports,
            docstring,
            first_line: lines.first().map(|line| line.code),
        }
    }

    pub fn head(&self) -> &[Placed] {
        &self.imports[..self.imports.partition_point(|it| it.is_in_head)]
    }
}

pub fn is_docstring(text: &[u8], statement: Span) -> bool {
    let code = Code::new(text, statement);
    let first = 0..code.find(code.all(), b";");
    !first.is_empty() && first.into_iter().all(|at| code.is_string(at))
}

/// As `__version__ = "1.0"` is, which may stand above the imports.
fn is_metadata(code: &Code) -> bool {
    code.text(0).starts_with(b"__")
        && code.text(1) == b"="
        && !code.all().skip(1).any(|at| code.is_name(at))
}

pub fn statements(code: &Code) -> Vec<Statement> {
    let starts = code.outer(code.all()).filter(|&at| {
        matches!(code.text(at), b"import" | b"from")
            && matches!(code.text_before(at), b"" | b";" | b":")
    });
    let end = code.tokens.len();
    starts
        .filter_map(|at| Statement::read(code, at..code.find(at..end, b";")))
        .collect()
}

fn is_whole_block(text: &[u8], lines: &[Line], index: usize) -> bool {
    let follows_header = lines[..index]
        .last()
        .is_some_and(|it| text[it.code.range()].ends_with(b":"));
    follows_header
        && lines
            .get(index + 1)
            .is_none_or(|next| next.column != lines[index].column)
}

//! The functions, classes and other names that a file defines, and what each function calls.

use std::path::Path;

use super::code::Code;
use super::outline::{FileKind, read_file};
use crate::lang::python::lex::{Column, Lines};
use crate::lang::{Callee, Definitions, Function};
use crate::term::Span;

pub fn add_definitions(source: &[u8], file: &Path, definitions: &mut Definitions) {
    let declarations = read_file(source, FileKind::Module).declarations;
    definitions
        .declared
        .extend(declarations.into_iter().map(|it| it.name));

    // The functions round the line, each with the column of its header.
    let mut callers: Vec<(Function, Column)> = Vec::new();
    for line in Lines::new(source, Span::new(0, source.len())) {
        callers.retain(|(_, column)| line.column > *column);
        let code = Code::new(source, line.code);
        for at in code.all().filter(|&at| code.is_name(at)) {
            let before = code.text_before(at);
            if matches!(before, b"def" | b"class") {
                definitions.declared.insert(code.name(at));
                let (file, name) = (file.into(), code.name(at));
                callers
                    .extend((before == b"def").then_some((Function { file, name }, line.column)));
            } else if let (Some((caller, _)), b"(") = (callers.last(), code.text(at + 1)) {
                let is_own = before != b"." || matches!(code.text_before(at - 1), b"self" | b"cls");
                let callee = if is_own { Callee::Own } else { Callee::Foreign };
                definitions.add_call(caller, code.text(at), callee);
            }
        }
    }
}

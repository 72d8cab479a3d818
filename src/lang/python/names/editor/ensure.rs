//! `ensure_use`: adds an import to the value of a file, unless it is there or would clash.

use super::layout::{is_docstring, statements};
use super::order::{IsOwn, Key, Place};
use crate::lang::python::kind::Kind;
use crate::lang::python::names::code::Code;
use crate::lang::python::names::outline::{FileKind, read_file};
use crate::lang::{Import, ImportForm, ImportRequest, Imported};
use crate::term::{Span, Term};

pub fn ensure_import<'a>(
    file: Term<'a>,
    request: &ImportRequest<'a, '_>,
    is_own: IsOwn,
) -> Imported<'a> {
    let wanted = imports_in((request.text_of)(request.import)).pop();
    let Some(wanted) = wanted.filter(|_| Kind::Module.is(file)) else {
        return Imported::NotAContainer;
    };

    let has_import = |text: &[u8]| imports_in(text).contains(&wanted);
    let texts = match request.texts_if_missing(file, has_import, |it| takes_name_of(it, &wanted)) {
        Ok(texts) => texts,
        Err(reason) => return reason,
    };

    let has_docstring = texts
        .first()
        .is_some_and(|it| is_docstring(it, Span::new(0, it.len())));
    let first = usize::from(has_docstring);
    let head = texts[first..]
        .iter()
        .map_while(|text| imports_in(text).first().map(|it| Key::of(it, is_own)));
    match Place::among(&Vec::from_iter(head), &Key::of(&wanted, is_own)) {
        Some(Place::After(index)) => request.insert_after(file, first + index),
        Some(Place::Before(index)) => request.insert_before(file, first + index),
        None if has_docstring => request.insert_after(file, 0),
        None => request.insert_before(file, 0),
    }
}

/// There are none unless the statement is an import.
fn imports_in(statement: &[u8]) -> Vec<Import> {
    if !statement.starts_with(b"import") && !statement.starts_with(b"from") {
        return Vec::new();
    }
    let read = statements(&Code::new(statement, Span::new(0, statement.len())));
    read.into_iter()
        .flat_map(|it| it.leaves)
        .map(|it| it.import)
        .collect()
}

fn takes_name_of(statement: &[u8], wanted: &Import) -> bool {
    let Some(name) = wanted.bound_name() else {
        return false;
    };
    if memchr::memmem::find(statement, name.as_bytes()).is_none() {
        return false;
    }

    let contents = read_file(statement, FileKind::Module);
    let is_package = |import: &Import| matches!(import.form, ImportForm::Package(_));
    let mut imports = contents
        .imports
        .iter()
        .flat_map(|it| &it.leaves)
        .map(|it| &it.import);
    !contents.declarations_of(name).is_empty()
        || imports.any(|it| {
            it.bound_name() == Some(name) && it != wanted && !(is_package(it) && is_package(wanted))
        })
}

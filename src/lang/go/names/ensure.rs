//! `ensure_use`: adds an import to the value of a file, unless it is there or would clash.

use super::declarations::read_file;
use super::imports::quoted_imports;
use crate::lang::go::kind::Kind;
use crate::lang::{Import, ImportRequest, Imported};
use crate::term::Term;

/// It becomes a declaration of its own, below the others.
pub fn ensure_import<'a>(file: Term<'a>, request: &ImportRequest<'a, '_>) -> Imported<'a> {
    let wanted = imports_in((request.text_of)(request.import)).pop();
    let Some(wanted) = wanted.filter(|_| Kind::SourceFile.is(file)) else {
        return Imported::NotAContainer;
    };

    let has_import = |text: &[u8]| imports_in(text).contains(&wanted);
    let texts = match request.texts_if_missing(file, has_import, |it| takes_name_of(it, &wanted)) {
        Ok(texts) => texts,
        Err(reason) => return reason,
    };

    let is_header = |text: &&[u8]| text.starts_with(b"package") || text.starts_with(b"import");
    match texts.iter().rposition(is_header) {
        Some(last) => request.insert_after(file, last),
        None => request.insert_before(file, 0),
    }
}

fn imports_in(declaration: &[u8]) -> Vec<Import> {
    let read = declaration
        .starts_with(b"import")
        .then(|| quoted_imports(declaration).ok());
    read.flatten()
        .into_iter()
        .flatten()
        .map(|(import, _)| import)
        .collect()
}

fn takes_name_of(declaration: &[u8], wanted: &Import) -> bool {
    wanted.bound_name().is_some_and(|name| {
        imports_in(declaration)
            .iter()
            .any(|it| it.bound_name() == Some(name))
            || !read_file(declaration, &[]).declarations_of(name).is_empty()
    })
}

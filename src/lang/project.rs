//! What depends on the files round a source file, such as manifests and a formatter's settings.

use std::path::Path;

use crate::term::{Arena, Span, Term};

/// One run has one, shared by its files. It reads nothing until it is asked, and then remembers.
pub trait Project: Send + Sync {
    /// Adds an import to a file or module, where the project's formatter would put it.
    fn ensure_import<'a>(
        &self,
        container: Term<'a>,
        request: &ImportRequest<'a, '_>,
    ) -> Imported<'a>;

    /// The rules of each macro of this name that is defined in the workspace of `file`.
    fn macro_rules(&self, _name: &[u8], _file: &Path) -> Vec<Vec<u8>> {
        Vec::new()
    }
}

/// An import statement, and the file that is to have it.
pub struct ImportRequest<'a, 'r> {
    pub import: Term<'a>,
    /// Standard input and examples have none.
    pub path: Option<&'r Path>,
    pub source: &'a [u8],
    /// The code of a node, even of one that was changed or built.
    pub text_of: &'r dyn Fn(Term<'a>) -> &'a [u8],
    pub arena: &'a Arena,
}

pub enum Imported<'a> {
    /// The container with the import, and the place of the new line.
    Added(Term<'a>, Span),
    AlreadyThere,
    /// Another import or an item, at this place, has the name.
    Clashes(Span),
    NotAContainer,
}

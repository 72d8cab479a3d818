//! Reads a `using` declaration.

use crate::diagnostic::{Diagnostic, FileId, Sources};
use crate::lang::{Binds, Import, Language, PathRoot};
use crate::syntax::ast::Quote;
use crate::term::Span;

/// An import that the quotes after it see.
pub struct Using {
    /// After how many of the file's declarations it stands.
    pub position: usize,
    pub import: Import,
}

pub struct UsingReader<'u> {
    pub language: &'u dyn Language,
    pub sources: &'u Sources,
    pub file: FileId,
}

impl UsingReader<'_> {
    /// The imports that are in order. The others add to `errors`.
    pub fn read(&self, quote: &Quote, errors: &mut Vec<Diagnostic>) -> Vec<Import> {
        let error_at = |message: &str, span: Span| {
            let at = self.file.at(quote.span_in_file(span));
            Diagnostic::error(message).at(self.sources.mark(at, ""))
        };

        let written = self.language.quoted_imports(&quote.code.text);
        let written = written.unwrap_or_else(|error| {
            let message = format!("this is not an import in {}", self.language.name());
            let help =
                "`using` takes imports as source code has them, with nothing before the keyword";
            errors.push(error_at(&message, Span::at(error.offset)).help(help));
            Vec::new()
        });

        let mut imports = Vec::new();
        for (import, span) in written {
            match objection(&import) {
                Some(Objection { message, help }) => {
                    errors.push(error_at(message, span).help(help))
                }
                None => imports.push(import),
            }
        }
        imports
    }
}

struct Objection {
    message: &'static str,
    help: &'static str,
}

fn objection(import: &Import) -> Option<Objection> {
    let (message, help) = match (&import.binds, import.path.root) {
        (Binds::Members, _) => (
            "a glob does not say which names it binds",
            "name each item, or import the module and write its name before them",
        ),
        (Binds::Nothing, _) => (
            "this import binds no name for a quote to use",
            "to add an import for its effect, use `ensure_use`",
        ),
        (_, PathRoot::Ancestor(_)) => (
            "a strategy is in no module, so this path has no start",
            "write it from the top of its library",
        ),
        _ if import.path.segments.is_empty() => ("this import names no item", "name one"),
        _ => return None,
    };
    Some(Objection { message, help })
}

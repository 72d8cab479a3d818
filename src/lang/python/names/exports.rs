//! Which of a module's imports are there for other modules.

use std::ops::Range;

use memchr::memmem;

use super::code::Code;
use super::in_text;
use super::standard;
use crate::lang::{ImportLeaf, Name, PathRoot};
use crate::term::Span;

#[derive(Default)]
pub struct Exports {
    /// The strings in `__all__`.
    listed: Vec<Name>,
    has_list: bool,
    /// Code adds to that list, or takes from it.
    is_computed: bool,
}

impl Exports {
    /// Reads a statement that starts with `__all__`. Gives where it lists each name.
    pub fn read(&mut self, code: &Code, statement: Range<usize>) -> Vec<Span> {
        let value = code.find(statement.clone(), b"=");
        let first = if value < statement.end {
            value
        } else {
            statement.start
        };

        let mut names = Vec::new();
        for at in first + 1..statement.end {
            if code.is_string(at) {
                names.extend(in_text::content(code.source, code.span(at)));
            }
            self.is_computed |= code.is_name(at) && !matches!(code.text(at), b"append" | b"extend");
        }
        names.retain(|name| !name.is_empty());

        self.has_list = true;
        self.listed
            .extend(names.iter().map(|it| Name::new(&code.source[it.range()])));
        names
    }

    /// All that a glob of the module brings in, if that is known.
    pub fn list(&self) -> Option<Vec<Name>> {
        (self.has_list && !self.is_computed).then(|| self.listed.clone())
    }

    pub fn lists(&self, leaf: &ImportLeaf) -> bool {
        leaf.import
            .bound_name()
            .is_some_and(|name| self.listed.contains(name))
    }
}

/// Whether it is written `x as x`, or a comment keeps linters from calling it unused.
pub fn is_marked(source: &[u8], statement: Span, leaf: &ImportLeaf) -> bool {
    let import = &leaf.import;
    let has_alias = leaf
        .segment_spans
        .last()
        .is_some_and(|it| it.end() < leaf.span.end());
    let repeats_name = has_alias && import.loaded_path().last() == import.bound_name();
    let is_silenced = |offset: usize| {
        let rest = source[offset..].split(|&byte| byte == b'\n').next();
        silences_unused_import(rest.unwrap_or_default())
    };
    (repeats_name && memmem::find(&source[leaf.span.range()], b" as ").is_some())
        || is_silenced(statement.start())
        || is_silenced(leaf.span.end())
}

fn silences_unused_import(line: &[u8]) -> bool {
    let Some(hash) = memchr::memchr(b'#', line) else {
        return false;
    };
    let comment = String::from_utf8_lossy(&line[hash..]).to_lowercase();
    let silences_all = comment.contains("noqa") && !comment.contains("noqa:");
    silences_all || comment.contains("f401") || comment.contains("unused-import")
}

/// What a package's `__init__.py` imports is what it offers, unless that is only a tool of its own.
pub fn is_offered_by_package(leaf: &ImportLeaf) -> bool {
    let path = &leaf.import.path;
    let is_tool =
        |first: &Name| standard::is_standard(first) || first.as_str() == "typing_extensions";
    path.root != PathRoot::Global || !path.segments.first().is_some_and(is_tool)
}

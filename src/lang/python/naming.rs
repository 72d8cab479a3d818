//! What Python's names refer to. They are not resolved, so `using` is an error.

use super::kind::Kind;
use super::language::Python;
use crate::lang::outline::{Contents, Scope};
use crate::lang::{Import, ItemPath, Name, Naming, NotImports, PathPosition, PathStart};
use crate::term::{Arena, Label, Node, PatternNode, Placement, Span, Term};

impl Naming for Python {
    fn resolves_names(&self) -> bool {
        false
    }

    fn read_scope(&self, _source: &[u8], _scope: &Scope) -> Contents {
        Contents::default()
    }

    fn quoted_imports(&self, _code: &str) -> Result<Vec<(Import, Span)>, NotImports> {
        Err(NotImports { offset: 0 })
    }

    fn path_position(&self, _parent: &PatternNode, _index: usize) -> PathPosition {
        PathPosition::Verbatim
    }

    fn path_label(&self) -> Label {
        Kind::Attribute.label()
    }

    fn path_separator(&self) -> &'static str {
        "."
    }

    fn path_of(&self, _term: Term) -> Option<ItemPath> {
        None
    }

    fn path_term<'a>(
        &self,
        _: PathStart<'a>,
        _: &[Name],
        _: Placement<'a>,
        arena: &'a Arena,
    ) -> Term<'a> {
        arena.node(Node::list(Label::Run, &[]))
    }

    fn show_path(&self, path: &ItemPath) -> String {
        Vec::from_iter(path.segments.iter().map(Name::as_str)).join(".")
    }

    fn show_import(&self, import: &Import) -> String {
        format!("import {}", self.show_path(&import.path))
    }
}

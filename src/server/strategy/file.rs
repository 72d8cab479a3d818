//! A strategy file as requests see it: its names, and where they lead.

use gen_lsp_types::{self as lsp, Position};

use crate::program::{Input, Mention, Symbol, Symbols};
use crate::server::documents::Document;
use crate::server::places::Places;
use crate::server::positions::Positions;
use crate::term::Span;

pub struct StrategyFile<'f> {
    pub document: &'f Document,
    pub places: &'f Places<'f>,
    pub(super) symbols: Symbols,
}

impl<'f> StrategyFile<'f> {
    pub fn new(document: &'f Document, places: &'f Places<'f>) -> Self {
        let symbols = Symbols::read(Input::ReadBy {
            path: &document.path,
            read: &|path| places.reader.read(path),
        });
        Self {
            document,
            places,
            symbols,
        }
    }

    pub(super) fn positions(&self) -> Positions<'_> {
        Positions::new(self.symbols.text(), self.places.reader.encoding)
    }

    pub(super) fn mention_at(&self, position: Position) -> Option<Mention> {
        self.symbols.mention_at(self.positions().offset(position))
    }

    pub fn definition(&self, position: Position) -> Option<lsp::Location> {
        let at = match self.mention_at(position)?.symbol {
            Symbol::Binding(declared) => declared.name,
            Symbol::Parameter(name) => name,
            Symbol::File(file) => file.at(Span::at(0)),
            Symbol::Builtin | Symbol::NodeKind => return None,
        };
        if at.file == self.symbols.file {
            let range = self.positions().range(at.span);
            return Some(lsp::Location::new(self.document.uri.clone(), range));
        }
        self.places.location(&self.symbols.sources.mark(at, ""))
    }
}

/// The comments in a stretch of the text that has no token.
pub(super) fn comments_in(text: &str, gap: Span) -> Vec<Span> {
    let mut comments = Vec::new();
    let mut rest = &text[gap.range()];
    while let Some(start) = rest.find(['/', '-']) {
        let comment = &rest[start..];
        let length = match comment.strip_prefix("/*") {
            Some(inside) => inside.find("*/").map(|it| it + "/**/".len()),
            None => comment.find('\n'),
        };
        rest = &comment[length.unwrap_or(comment.len())..];
        comments.push(Span::new(gap.end() - comment.len(), gap.end() - rest.len()));
    }
    comments
}

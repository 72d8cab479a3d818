//! Whether a node will take more than one line.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::source::document::Document;
use crate::term::{Gap, Node, Origin, Span, Term, with_stack};
use crate::text::has_line_break;

pub struct TallNodes<'a, 'd> {
    document: &'d Document<'a>,
    /// The answers for blocks, each of which asks about the blocks in it.
    known: RefCell<FxHashMap<*const Node<'a>, bool>>,
}

impl<'a, 'd> TallNodes<'a, 'd> {
    pub fn new(document: &'d Document<'a>) -> Self {
        Self {
            document,
            known: RefCell::default(),
        }
    }

    pub fn contains(&self, term: Term<'a>) -> bool {
        if let Origin::Source(span) = term.origin {
            return self.breaks(span);
        }
        let style = self.document.language.list_style(term.label, &[]);
        let is_block = style.is_some_and(|style| style.is_block());
        if is_block && let Some(&known) = self.known.borrow().get(&std::ptr::from_ref(term)) {
            return known;
        }

        let mut children = term.children.iter();
        let is_tall =
            self.has_own_break(term) || with_stack(|| children.any(|child| self.contains(child)));
        if is_block {
            self.known.borrow_mut().insert(term, is_tall);
        }
        is_tall
    }

    /// Whether a line breaks between the node's children, in its quote or in its source.
    fn has_own_break(&self, term: Term<'a>) -> bool {
        let is_broken_in_quote = |child: &Term| child.placement.gap.is_some_and(Gap::breaks_line);
        let closes_on_own_line = term
            .layout()
            .is_some_and(|layout| layout.close.breaks_line());
        if closes_on_own_line || term.children.iter().any(is_broken_in_quote) {
            return true;
        }

        let Some(source) = term.layout_source() else {
            return false;
        };
        let span = source.source_span().unwrap_or_default();
        let mut at = span.start();
        for position in 0..source.children.len() {
            let child = source.children[source.written_at(position)].placement.span;
            if self.breaks(Span::new(at, child.start())) {
                return true;
            }
            at = child.end();
        }
        self.breaks(Span::new(at, span.end()))
    }

    fn breaks(&self, span: Span) -> bool {
        has_line_break(&self.document.text[span.range()])
    }
}

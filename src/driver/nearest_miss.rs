//! The note that `--explain` gives when nothing changes: where a rule came nearest to matching.

use super::notices::{Notices, glimpse};
use crate::diagnostic::Diagnostic;
use crate::engine::Miss;
use crate::program::Rule;
use crate::term::{Label, Node, Pattern, Term};

impl<'a> Notices<'a, '_> {
    pub fn miss(&self, miss: Miss) -> Diagnostic {
        let note = Diagnostic::note_of(format!(
            "the nearest miss is of {}",
            self.rule_name(miss.rule)
        ));
        let Some((wanted, found)) = miss.difference else {
            return note.at(self.file.mark(
                miss.span,
                "this has the rule's shape, but a condition, its position or a later step stops it",
            ));
        };
        let shown = self
            .program
            .rule_of(miss.rule)
            .and_then(|rule| glimpse(self.file.document, self.as_term(wanted, rule)));
        let label = shown.map_or("the rule wants something else here".to_owned(), |wanted| {
            format!("the rule wants `{wanted}` here")
        });
        let note = note.at(self.file.mark(found, label));
        if found == miss.span {
            note
        } else {
            note.at(self.file.mark(miss.span, ""))
        }
    }

    /// A pattern as a value, with its captures as names.
    fn as_term(&self, pattern: &Pattern, rule: &Rule) -> Term<'a> {
        let arena = self.file.document.arena;
        let Some(node) = pattern.node() else {
            let name = pattern
                .slot()
                .and_then(|slot| rule.captures[slot.index()].name.as_deref());
            let written = format!(
                "${}{}",
                name.unwrap_or("_"),
                if pattern.is_splice() { "..." } else { "" }
            );
            return arena.node(Node::leaf(Label::Name, arena.bytes(written.as_bytes())));
        };
        let children: Vec<_> = node
            .children
            .iter()
            .map(|child| self.as_term(child, rule))
            .collect();
        arena.node(Node::new(
            node.label,
            arena.bytes(&node.text),
            arena.terms(&children),
            node.payload,
        ))
    }
}

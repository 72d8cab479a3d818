//! References to a wanted item that no rule can reach.

use super::file::FileNames;
use super::occurrence::{Occurrence, Reference};
use super::survivors::covers;
use super::words_in_tree::InTree;
use crate::lang::outline::TextKind;
use crate::program::ItemPurpose;
use crate::term::{ItemId, Span};

pub struct Unreached {
    pub span: Span,
    pub item: ItemId,
    pub place: UnreachedIn,
}

#[derive(Clone, Copy)]
pub enum UnreachedIn {
    MacroBody,
    /// A macro's arguments that are not read as code.
    Tokens,
    String,
    /// It is taken from its module as from any value.
    Lookup,
}

impl FileNames<'_, '_> {
    /// `offsets` are where the file may refer to `item`, and `kept` is the source that is left.
    pub fn unreached(&self, item: ItemId, offsets: &[usize], kept: &[Span]) -> Vec<Unreached> {
        let mut unreached = Vec::new();
        // Only a rule that moves the item is sure to want each use of it. A renaming says itself
        // what stands in its way.
        if self.program()[item].purpose != ItemPurpose::Move {
            return unreached;
        }

        const LONGEST_WORD: usize = 4096;
        let text = self.document.text;
        for &offset in offsets {
            let near = Span::new(offset, text.len().min(offset + LONGEST_WORD));
            let word = self.language().next_token(text, near);
            if let Some(Occurrence::References(references)) =
                word.map(|word| self.top.occurrence_at(word))
                && let Some(reference) = references.first()
                && covers(kept, reference.name_span())
                && let Some(place) = self.place_out_of_reach(reference)
            {
                let span = reference.span();
                unreached.push(Unreached { span, item, place });
            }
        }
        unreached
    }

    fn place_out_of_reach(&self, reference: &Reference) -> Option<UnreachedIn> {
        let is_in_unread_part = || {
            let mut parts = self.document.unread_parts().into_iter();
            parts.any(|part| part.contains(reference.span()))
        };
        match reference.text_kind() {
            TextKind::DocLink | TextKind::Data => None,
            TextKind::String => Some(UnreachedIn::String),
            _ if self.in_tree(reference) != InTree::Unread => None,
            TextKind::MacroBody => Some(UnreachedIn::MacroBody),
            // Those parts get a warning of their own.
            TextKind::Code if is_in_unread_part() => None,
            TextKind::Code => Some(UnreachedIn::Tokens),
        }
    }
}

//! Uses of an item that are not written as a path, where a module is a value. No rule matches them.

use super::file::FileNames;
use super::occurrence::Reference;
use super::resolution::{Namespace, Resolution};
use super::resolver::Viewpoint;
use crate::lang::{ItemPath, Name};
use crate::term::{ItemId, Span};

impl FileNames<'_, '_> {
    /// Those of `words`, which are its name, that take the item from its module as the code runs.
    pub fn indirect_uses(&self, item: ItemId, words: &[Span]) -> Vec<Span> {
        let (language, text) = (self.language(), self.document.text);
        let loaded = language.loaded_modules(text);
        let is_loaded = loaded.into_iter().any(|it| self.has_member(it, 0, item));

        let is_use = |&word: &Span| {
            if language.gap_scanner().is_commented_out(text, word.start()) {
                return false;
            }
            let is_member = language.is_later_segment_at(text, word);
            if self.reference_ending_at(word.end()).is_some_and(|it| {
                is_member && !self.is_local(&it) && !self.reference_means(&it, item).is_no()
            }) {
                return false;
            }

            let holder = language.end_of_holder(text, word);
            let holder = holder.and_then(|end| self.reference_ending_at(end));
            holder.is_some_and(|it| {
                !self.is_local(&it) && self.has_member(it.path(), it.span().start(), item)
            }) || (is_loaded && (is_member || language.is_looked_up_at(text, word)))
        };
        words.iter().copied().filter(is_use).collect()
    }

    fn reference_ending_at(&self, end: usize) -> Option<Reference> {
        let last_byte = Span::new(end.checked_sub(1)?, end);
        self.top.first_reference_at(last_byte)
    }

    /// Whether the path, written at `offset`, leads to the item if its name is added.
    fn has_member(&self, path: ItemPath, offset: usize, item: ItemId) -> bool {
        let member = self.resolve_member(path, self.program()[item].last_name(), offset);
        member.is_some_and(|(path, resolution)| {
            let wanted = self.wanted(item, Namespace::Any);
            self.compare(&path, &resolution, &wanted, Span::at(offset))
                .is_yes()
        })
    }

    /// The path with one more name, and what it would mean at `offset`.
    pub(super) fn resolve_member(
        &self,
        mut path: ItemPath,
        name: &Name,
        offset: usize,
    ) -> Option<(ItemPath, Resolution)> {
        let scope = self.top.scope_at(offset)?;
        path.segments.push(name.clone());
        let resolution = self
            .resolver
            .path(&path, Viewpoint::code(&scope, offset), Namespace::Any);
        Some((path, resolution))
    }
}

//! Warns where code takes an item from its module in a way that no rule matches.

use super::notices::Notices;
use super::pipeline::Pipeline;
use super::search::Search;
use crate::diagnostic::Diagnostic;
use crate::names::{Unreached, UnreachedIn, WordFinder};
use crate::source::Document;

impl<'a> Pipeline<'a, '_> {
    pub fn warn_of_indirect_uses(&self, search: &Search<'a, '_>) -> Vec<Diagnostic> {
        let Document { language, text, .. } = *self.file.document;
        if !language.modules_are_values() || !search.occurrences.wants_references() {
            return Vec::new();
        }

        let mut notices = Notices::new(self.program, self.runnable.root, self.file);
        for item in self.runnable.prefilter.items() {
            let name = self.program[item].last_name().clone();
            let words = WordFinder::new(&[name].into()).words(language, text);
            // A renaming says itself what stands in its way.
            if words.is_empty() || self.program[item].renames() {
                continue;
            }

            let uses = search
                .names()
                .map(|names| names.indirect_uses(item, &words));
            for span in uses.unwrap_or_default() {
                let place = UnreachedIn::Lookup;
                notices.unreached(&Unreached { span, item, place });
            }
        }
        notices.finish()
    }
}

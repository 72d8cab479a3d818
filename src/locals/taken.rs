//! The names that a new variable must not have.

use rustc_hash::{FxHashMap, FxHashSet};

use super::mentions::{MentionKind, Reader, may_mention};
use crate::lang::Holds;
use crate::term::{Span, Term};

/// The names in some code that start with one stem.
#[derive(Default)]
pub struct TakenNames<'a> {
    /// Those that are not locals, and so may be seen from anywhere.
    everywhere: FxHashSet<&'a [u8]>,
    /// Where each of the others is mentioned, sorted.
    places: FxHashMap<&'a [u8], Vec<Span>>,
}

impl<'a> TakenNames<'a> {
    pub fn in_code(reader: Reader<'a, '_>, code: Term<'a>, stem: &[u8]) -> Self {
        let mut taken = Self::default();
        let enters = |term: Term| may_mention(term, stem);
        reader.mentions_where(code, &enters, &mut |mention, locals| {
            if !mention.name.starts_with(stem) {
                return;
            }

            let is_local = match mention.kind {
                MentionKind::Binder | MentionKind::Text(_) => true,
                MentionKind::Use => locals.binder_of(mention.name).is_some(),
                MentionKind::Other => false,
            };
            if is_local {
                let places = taken.places.entry(mention.name).or_default();
                places.push(mention.term.placement.span);
            } else {
                taken.everywhere.insert(mention.name);
            }
        });

        for places in taken.places.values_mut() {
            places.sort_unstable();
        }
        taken
    }

    pub fn has(&self, name: &[u8]) -> bool {
        self.everywhere.contains(name) || self.places.contains_key(name)
    }

    /// Whether the code in `span` mentions `name`, or could see an item of that name.
    pub fn has_within(&self, name: &[u8], span: Span) -> bool {
        let places = self.places.get(name).map_or(&[][..], Vec::as_slice);
        let first = places.partition_point(|place| place.start() < span.start());
        let is_mentioned = places.get(first).is_some_and(|&place| span.contains(place));
        is_mentioned || self.everywhere.contains(name)
    }
}

/// The span of the function or other item that holds `span`, or else of all of `file`. An item in a
/// function counts as part of it.
pub fn enclosing_item<'a>(reader: Reader<'a, '_>, file: Term<'a>, span: Span) -> Span {
    let holds_items = |list: &&Term| {
        let style = reader.language.list_style(list.label, &[]);
        style.is_some_and(|style| style.holds == Holds::Items)
    };

    let mut enclosing = file.placement.span;
    let mut items = file.children;
    loop {
        let next = items.partition_point(|item| item.placement.span.end() <= span.start());
        let item = items.get(next);
        let Some(item) = item.filter(|item| {
            item.placement.span.contains(span) && reader.language.has_own_locals(item)
        }) else {
            return enclosing;
        };

        enclosing = item.placement.span;
        let body = reader.source.parsed(item).undecorated().children.last();
        items = body.filter(holds_items).map_or(&[], |body| body.children);
    }
}

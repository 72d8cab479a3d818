//! Finds the paths in a quote that start with a name from `using`, and makes them stand for items.

use crate::lang::{Binds, Import, Language, Name, PathPosition, Sides, Sort};
use crate::program::item::{ItemPurpose, QuotedItem};
use crate::term::{Form, ItemId, Label, Pattern, Slot, with_stack};

pub struct ItemFinder<'f> {
    language: &'static dyn Language,
    /// The imports of the `using`s above the rule.
    usings: Vec<&'f Import>,
    /// Those of the whole program.
    items: &'f mut Vec<QuotedItem>,
}

/// What the sides of a rule were read as. `None` for a core term, whose names are only spelled.
#[derive(Clone, Copy)]
pub struct SideSorts {
    pub left: Option<Sort>,
    pub right: Option<Sort>,
}

/// What a left side has that its right side depends on.
#[derive(Default)]
pub struct Matched {
    /// Each with the slot that keeps the path which matched it.
    items: Vec<(QuotedItem, Slot)>,
    binders: Vec<Name>,
}

/// One side of a rule.
struct Resolving {
    /// The variables that the rule's quotes declare. They hide the names from `using`.
    binders: Vec<Name>,
    purpose: ItemPurpose,
}

impl<'f> ItemFinder<'f> {
    pub fn new(
        language: &'static dyn Language,
        usings: Vec<&'f Import>,
        items: &'f mut Vec<QuotedItem>,
    ) -> Self {
        Self {
            language,
            usings,
            items,
        }
    }

    pub fn has_usings(&self) -> bool {
        !self.usings.is_empty()
    }

    pub fn resolve(
        &mut self,
        sides: &mut Sides,
        sorts: SideSorts,
        new_slot: &mut dyn FnMut() -> Slot,
    ) {
        if !self.has_usings() {
            return;
        }
        let purpose = match (sorts.left, sorts.right) {
            (Some(Sort::Name), Some(Sort::Name)) => self.purpose_of_names(&sides.right),
            _ => ItemPurpose::Refer,
        };

        let mut matched = Matched::default();
        if sorts.left.is_some() {
            let side = Resolving {
                binders: self.binders(&sides.left),
                purpose: purpose.clone(),
            };
            let mut found = |item| {
                let slot = new_slot();
                matched.items.push((item, slot));
                slot
            };
            self.resolve_matched(&mut sides.left, PathPosition::Reference, &side, &mut found);
            matched.binders = side.binders;
        }
        if sorts.right.is_some() {
            self.resolve_right(&mut sides.right, purpose, &matched);
        }
    }

    pub fn resolve_right(&mut self, right: &mut Pattern, purpose: ItemPurpose, matched: &Matched) {
        let side = Resolving {
            binders: [self.binders(right), matched.binders.clone()].concat(),
            purpose,
        };
        self.resolve_written(right, PathPosition::Reference, &side, matched);
    }

    /// What a rule from one `name` to another does to an item on its left.
    fn purpose_of_names(&self, right: &Pattern) -> ItemPurpose {
        match self.segments(right).as_deref() {
            Some([first, ..]) if self.import_of(first).is_some() => ItemPurpose::Move,
            Some([name]) => ItemPurpose::Rename(name.clone()),
            _ => ItemPurpose::Refer,
        }
    }

    /// Whether the pattern is a path that starts with a name from `using`.
    pub fn is_item(&self, pattern: &Pattern) -> bool {
        let segments = self.segments(pattern);
        segments.is_some_and(|segments| self.import_of(&segments[0]).is_some())
    }

    /// A later `using` hides an earlier one.
    fn import_of(&self, name: &Name) -> Option<&Import> {
        let binds_it =
            |import: &&&Import| matches!(&import.binds, Binds::Name(bound) if bound == name);
        self.usings.iter().rfind(binds_it).copied()
    }

    /// Those of a path that is only names.
    fn segments(&self, pattern: &Pattern) -> Option<Vec<Name>> {
        let node = pattern.node()?;
        match node.children.as_slice() {
            [] if node.label == Label::Name => Some(vec![Name::new(&node.text)]),
            [prefix, _separator, last] if node.label == self.language.path_label() => {
                let mut segments = with_stack(|| self.segments(prefix))?;
                segments.extend(self.segments(last)?);
                Some(segments)
            }
            _ => None,
        }
    }

    fn binders(&self, side: &Pattern) -> Vec<Name> {
        let mut binders = Vec::new();
        side.walk(&mut |pattern| {
            let Some(node) = pattern.node() else {
                return;
            };
            for (index, child) in node.children.iter().enumerate() {
                if self.language.path_position(node, index) == PathPosition::Binder {
                    binders.extend(self.segments(child).into_iter().flatten());
                }
            }
        });
        binders
    }

    fn quoted_item(
        &self,
        pattern: &Pattern,
        position: PathPosition,
        side: &Resolving,
    ) -> Option<QuotedItem> {
        let purpose = match position {
            PathPosition::Reference | PathPosition::Macro => side.purpose.clone(),
            PathPosition::Declaration => ItemPurpose::Declare,
            PathPosition::Binder | PathPosition::Other | PathPosition::Verbatim => return None,
        };
        let mut rest = self.segments(pattern)?;
        let first = rest.remove(0);
        if rest.is_empty() && side.binders.contains(&first) {
            return None;
        }

        Some(QuotedItem {
            import: self.import_of(&first)?.clone(),
            rest,
            purpose,
            is_macro: position == PathPosition::Macro,
        })
    }

    fn number(&mut self, item: &QuotedItem) -> ItemId {
        let known = self.items.iter().position(|known| known == item);
        let index = known.unwrap_or_else(|| {
            self.items.push(item.clone());
            self.items.len() - 1
        });
        ItemId(index as u32)
    }

    /// Calls `visit` on each child that may hold a reference.
    fn each_child(
        &mut self,
        pattern: &mut Pattern,
        mut visit: impl FnMut(&mut Self, &mut Pattern, PathPosition),
    ) {
        let Form::Node(node) = &mut pattern.form else {
            return;
        };
        for index in 0..node.children.len() {
            let position = self.language.path_position(node, index);
            if position != PathPosition::Verbatim {
                with_stack(|| visit(self, &mut node.children[index], position));
            }
        }
    }

    fn resolve_matched(
        &mut self,
        pattern: &mut Pattern,
        position: PathPosition,
        side: &Resolving,
        found: &mut dyn FnMut(QuotedItem) -> Slot,
    ) {
        let Some(item) = self.quoted_item(pattern, position, side) else {
            return self.each_child(pattern, |finder, child, position| {
                finder.resolve_matched(child, position, side, found);
            });
        };

        pattern.form = Form::Item {
            item: self.number(&item),
            slot: found(item),
        };
    }

    /// Each start of a path is an item too, in case a later rule changes what follows it.
    fn resolve_written(
        &mut self,
        pattern: &mut Pattern,
        position: PathPosition,
        side: &Resolving,
        matched: &Matched,
    ) {
        if position != PathPosition::Declaration
            && let Some(item) = self.quoted_item(pattern, position, side)
        {
            let id = self.number(&item);
            if let Form::Node(node) = &mut pattern.form {
                node.layout.get_or_insert_default().item = Some(id);
                node.counterpart = nearest(&item, matched);
            }
        }
        self.each_child(pattern, |finder, child, position| {
            finder.resolve_written(child, position, side, matched);
        });
    }
}

/// The item on the left whose spelling a written item takes after: the one with the most of its
/// path in common, or with the same last name, and else the first.
fn nearest(written: &QuotedItem, matched: &Matched) -> Option<Slot> {
    let path = written.path().segments;
    let likeness = |(other, _): &&(QuotedItem, Slot)| {
        let segments = other.path().segments;
        let shared = segments
            .iter()
            .zip(&path)
            .take_while(|(a, b)| a == b)
            .count();
        (other.last_name() == written.last_name(), shared)
    };
    let references = matched
        .items
        .iter()
        .filter(|(item, _)| item.purpose != ItemPurpose::Declare);
    references.rev().max_by_key(likeness).map(|&(_, slot)| slot)
}

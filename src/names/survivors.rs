//! What a strategy's result still has of the source, and what it has in place of the rest.

use rustc_hash::FxHashSet;

use super::occurrence::Reference;
use crate::lang::outline::TextKind;
use crate::lang::{Language, Modules, Name};
use crate::term::{Label, Origin, Role, Span, Term};

#[derive(Default)]
pub struct Survivors<'a> {
    /// The source that is still there, in order.
    pub kept: Vec<Span>,
    /// The names that rules wrote by their spelling alone, and that may start a path.
    spelled: FxHashSet<&'a [u8]>,
    /// Words of the source that rules have moved. One that named a field may now name an import.
    moved_words: Vec<Term<'a>>,
    /// The items that rules wrote, which are still to be spelled.
    pub items: Vec<Term<'a>>,
}

impl<'a> Survivors<'a> {
    /// A word that is `renamed` still refers to what it did.
    pub fn of(result: Term<'a>, renamed: &FxHashSet<Span>, language: &dyn Language) -> Self {
        let mut survivors = Self::default();
        let mut seen = FxHashSet::default();
        let mut pending = vec![result];

        let has_packages = language.modules() == Modules::Packages;
        while let Some(term) = pending.pop() {
            let is_member = term.placement.role == Role::Member && term.label == Label::Name;
            if is_member && !(has_packages && term.is_pristine()) {
                continue;
            }
            survivors.moved_words.extend(moved_words(term));
            match term.origin {
                Origin::Source(span) => survivors.kept.push(span),
                _ if !seen.insert(std::ptr::from_ref(term)) => {}
                _ if term.quoted_item().is_some() => survivors.items.push(term),
                _ if term.label != Label::Name => pending.extend(starts(term, language)),
                _ if renamed.contains(&term.placement.span) => {}
                _ => _ = survivors.spelled.insert(term.text),
            }
        }

        survivors.kept.extend(renamed);
        survivors.kept = outermost(survivors.kept);
        survivors
    }

    pub fn has(&self, reference: &Reference) -> bool {
        reference.text_kind() == TextKind::DocLink || covers(&self.kept, reference.name_span())
    }

    pub fn spells(&self, name: &Name) -> bool {
        self.spelled.contains(name.as_bytes())
    }

    pub fn moved_words(&self, name: &Name) -> impl Iterator<Item = Span> {
        let named = self
            .moved_words
            .iter()
            .filter(|it| it.text == name.as_bytes());
        named.filter_map(|it| it.source_span())
    }

    pub fn spelled_names(&self) -> impl Iterator<Item = Name> {
        self.spelled.iter().map(|name| Name::new(name))
    }
}

/// The children of `parent` that are captured words, and may refer to something in their new place.
fn moved_words<'a>(parent: Term<'a>) -> impl Iterator<Item = Term<'a>> {
    let is_built = matches!(parent.origin, Origin::Built { .. });
    let children = if parent.is_pristine() {
        &[]
    } else {
        parent.children
    };
    let words = children
        .iter()
        .filter(|it| it.label == Label::Name && it.is_pristine());
    words.copied().filter(move |word| {
        let replaces_other = word.source_span() != Some(word.placement.span);
        match word.placement.role {
            Role::Expression | Role::Type => is_built || replaces_other,
            // It has replaced a whole entry, and is a shorthand.
            Role::Other => replaces_other,
            _ => false,
        }
    })
}

/// The children of a node, without a new last segment, which no import can bind.
fn starts<'a>(term: Term<'a>, language: &dyn Language) -> &'a [Term<'a>] {
    let is_spelled = |last: Term| !last.is_pristine() && last.quoted_item().is_none();
    match term.children {
        [start @ .., last] if term.label == language.path_label() && is_spelled(last) => start,
        children => children,
    }
}

/// Those that lie in no other, in order.
pub fn outermost(mut spans: Vec<Span>) -> Vec<Span> {
    spans.sort_unstable_by_key(|span| (span.start(), std::cmp::Reverse(span.end())));
    spans.dedup_by(|later, earlier| earlier.contains(*later));
    spans
}

/// The one of `sorted`, which are outermost, that holds `span`.
pub fn covering(sorted: &[Span], span: Span) -> Option<Span> {
    let after = sorted.partition_point(|it| it.start() <= span.start());
    sorted[..after]
        .last()
        .copied()
        .filter(|it| it.contains(span))
}

pub fn covers(sorted: &[Span], span: Span) -> bool {
    covering(sorted, span).is_some()
}

//! The words that a text must have if it is to refer to one of some items.

use std::cell::LazyCell;
use std::collections::BTreeSet;

use super::aliases::{NamesInText, WordFinder};
use super::occurrence::{Occurrence, Reference};
use super::scope_ref::ScopeRef;
use crate::lang::{Binds, ItemKind, Language, Name, NameStyle, PathRoot, Qualifier};
use crate::program::{ItemPurpose, Program};
use crate::term::{ItemId, Span};

/// Which references to the items matter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sought {
    All,
    /// Those that stand before parentheses, as the name in a function's declaration does too.
    Calls,
}

pub struct ItemWords {
    language: &'static dyn Language,
    sought: Sought,
    wants_declarations: bool,
    /// The last segments of most items.
    ends: BTreeSet<Name>,
    /// A type's function cannot be imported, and its name is often a common one. So the name of
    /// the type stands for it.
    types: BTreeSet<Name>,
    functions: WordFinder,
    /// Some of `types` may be modules with the name of a type, as none of the standard library is.
    has_unsure_types: bool,
}

impl ItemWords {
    pub fn new(program: &Program, items: &[ItemId], sought: Sought) -> Self {
        let language = program.language;
        let style = |name: &Name| language.name_style(name);
        let (mut ends, mut types, mut functions) =
            (BTreeSet::new(), BTreeSet::new(), BTreeSet::new());
        let mut has_unsure_types = false;
        for &id in items {
            let path = program[id].path();
            match path.segments.as_slice() {
                [.., owner, last]
                    if (style(owner), style(last)) == (NameStyle::Type, NameStyle::Variable) =>
                {
                    has_unsure_types |= path.root == PathRoot::Top
                        || !language.is_standard_library(&path.segments[0]);
                    types.insert(owner.clone());
                    functions.insert(last.clone());
                }
                [library]
                    if path.root != PathRoot::Top && language.is_standard_library(library) =>
                {
                    ends.insert(library.clone());
                    ends.extend(language.twin_libraries().iter().map(|&it| Name::from(it)));
                }
                segments => ends.extend(segments.last().cloned()),
            }
        }
        Self {
            language,
            sought,
            wants_declarations: items
                .iter()
                .any(|&id| !matches!(program[id].purpose, ItemPurpose::Refer | ItemPurpose::Move)),
            ends,
            types,
            functions: WordFinder::new(&functions),
            has_unsure_types,
        }
    }

    /// Whether every reference to the item has one of its words, or an alias that some file gives.
    /// A library is called whatever a manifest, or the path to it, makes of its name.
    pub fn can_find(program: &Program, item: ItemId) -> bool {
        let path = program[item].path();
        match path.segments.as_slice() {
            [] => false,
            [only] => path.root == PathRoot::Top || program.language.is_standard_library(only),
            _ => true,
        }
    }

    /// Those whose aliases have to be known.
    pub fn names(&self) -> BTreeSet<Name> {
        self.ends.union(&self.types).cloned().collect()
    }

    pub fn has_functions_of_types(&self) -> bool {
        !self.types.is_empty()
    }

    /// Whether the text shows that what was taken for a type may be a module, whose functions are
    /// also written without it. `names` are as for `ends_in`, and `outline` gives the text's top.
    pub fn shows_a_module(
        &self,
        text: &[u8],
        names: &BTreeSet<Name>,
        outline: impl FnOnce() -> ScopeRef,
    ) -> bool {
        if !self.has_unsure_types {
            return false;
        }
        let language = self.language;
        let owners = names.difference(&self.ends).cloned().collect();
        let mut words = WordFinder::new(&owners).words(language, text);
        words.retain(|&word| language.may_be_module_at(text, word));

        let top = LazyCell::new(outline);
        let takes_a_function = |reference: &Reference| {
            reference.leaf().is_some_and(|leaf| {
                let next = leaf.import().path.segments.get(reference.length);
                let is_function =
                    |name: &Name| !self.functions.words(language, name.as_bytes()).is_empty();
                next.map_or(leaf.import().binds == Binds::Members, is_function)
            })
        };
        words.into_iter().any(|word| match top.occurrence_at(word) {
            Occurrence::References(references) => references.iter().any(takes_a_function),
            Occurrence::Declaration(declared) => declared.declaration().kind == ItemKind::Module,
            Occurrence::Other | Occurrence::TooDeep => false,
        })
    }

    /// The words that a reference to one of the items may end in. `names` are those of
    /// `Self::names` that the text has, and their aliases.
    pub fn ends_in(&self, text: &[u8], names: &BTreeSet<Name>) -> Vec<Span> {
        self.ends_given(text, names, || {
            WordFinder::new(names).words(self.language, text)
        })
    }

    /// `named` gives the words of `names`.
    fn ends_given(
        &self,
        text: &[u8],
        names: &BTreeSet<Name>,
        named: impl FnOnce() -> Vec<Span>,
    ) -> Vec<Span> {
        let language = self.language;
        let named = LazyCell::new(named);
        let may_be_implemented = |&word: &Span| language.may_be_implemented_at(text, word);
        let has_own_type = LazyCell::new(|| named.iter().any(may_be_implemented));

        let mut words = self.functions.words(language, text);
        words.retain(|&word| match language.qualifier_at(text, word) {
            Qualifier::Nothing => false,
            Qualifier::Named(owner) => names.contains(&Name::new(owner)),
            Qualifier::OwnType => *has_own_type,
            Qualifier::Unknown => true,
        });
        if !self.ends.is_empty() {
            words.extend(&*named);
        }
        if self.sought == Sought::Calls {
            let gaps = language.gap_scanner();
            words.retain(|&word| {
                gaps.may_be_called(text, word.end())
                    && (self.wants_declarations || !language.is_declared_at(text, word))
            });
        }
        words.sort_unstable();
        words.dedup();
        words
    }

    /// Whether `ends_in` would give any word.
    pub fn has_end_in(&self, text: &[u8], found: &NamesInText) -> bool {
        let ends = self.ends_given(text, &found.present, || found.words.clone());
        !ends.is_empty()
    }
}

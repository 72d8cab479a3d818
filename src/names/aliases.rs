//! Finds some names in a text, and the other names that the text gives to what has them.

use std::collections::BTreeSet;
use std::path::Path;

use aho_corasick::{AhoCorasick, MatchKind};
use memchr::memmem::Finder;
use rustc_hash::FxHashSet;

use super::occurrence::is_free_word;
use super::scope_ref::{OutlinedFile, ScopeRef};
use crate::lang::outline::{SCOPE_DEPTH_LIMIT, ScopeKind, Visibility};
use crate::lang::{ItemKind, Language, Name, Project};
use crate::term::Span;

/// Up to this many words, a pass for each is quicker than one for all.
const FEW_WORDS: usize = 3;

#[derive(Default)]
pub struct NamesInText {
    /// Those that were asked for and are there, and all their aliases.
    pub present: BTreeSet<Name>,
    /// The aliases that other files may see.
    pub shared: Vec<Name>,
    /// Where the text has them.
    pub words: Vec<Span>,
    /// Where one of them may be given an alias, in comments too.
    pub aliased: Vec<usize>,
}

impl NamesInText {
    pub fn all_of(names: &BTreeSet<Name>) -> Self {
        Self {
            present: names.clone(),
            ..Self::default()
        }
    }
}

#[derive(Clone, Copy)]
pub struct AliasFinder<'f> {
    pub language: &'static dyn Language,
    pub project: &'f dyn Project,
    /// Only the functions of a type are reached through an alias of it.
    pub follows_type_aliases: bool,
}

struct Alias {
    name: Name,
    visibility: Visibility,
}

impl AliasFinder<'_> {
    pub fn names_in(&self, text: &[u8], finder: &WordFinder) -> NamesInText {
        let mut found = NamesInText::default();
        let mut outline = None;
        let mut words = finder.words(self.language, text);

        let is_wanted = |name: &&str| !finder.words(self.language, name.as_bytes()).is_empty();
        if let Some(unwritten) = self.language.unwritten_name().filter(is_wanted) {
            found.present.insert(unwritten.into());
            let top = outline.insert(self.outline(text));
            let aliases = self.add_aliases(top, &[Span::at(0)], &mut found);
            words.extend(WordFinder::new(&aliases).words(self.language, text));
        }

        while !words.is_empty() {
            let alike = words.chunk_by(|a, b| text[a.range()] == text[b.range()]);
            found
                .present
                .extend(alike.map(|it| Name::new(&text[it[0].range()])));
            found.words.extend(&words);

            words.retain(|&word| self.may_be_aliased_at(text, word));
            found.aliased.extend(words.iter().map(|word| word.start()));
            let gaps = self.language.gap_scanner();
            words.retain(|word| !gaps.is_commented_out(text, word.start()));
            if words.is_empty() {
                break;
            }
            let top = outline.get_or_insert_with(|| self.outline(text));
            let new_names = self.add_aliases(top, &words, &mut found);
            words = WordFinder::new(&new_names).words(self.language, text);
        }
        found
    }

    fn may_be_aliased_at(&self, text: &[u8], word: Span) -> bool {
        self.language.may_be_aliased_at(text, word)
            || (self.follows_type_aliases && self.language.may_be_in_type_alias(text, word))
    }

    /// Only what its scopes write is read, so its place in a library does not matter.
    pub fn outline(&self, text: &[u8]) -> ScopeRef {
        let nowhere = Path::new("");
        let file = OutlinedFile::new(self.language, nowhere.into(), text.to_vec());
        ScopeRef::top_of(self.project.lone_library(nowhere), file)
    }

    /// Gives the names that are new.
    fn add_aliases(
        &self,
        top: &ScopeRef,
        words: &[Span],
        found: &mut NamesInText,
    ) -> BTreeSet<Name> {
        let mut new_names = BTreeSet::new();
        let mut seen = FxHashSet::default();
        let scopes = words.iter().filter_map(|word| top.scope_at(word.start()));

        for scope in scopes.filter(|scope| seen.insert(scope.id())) {
            for Alias { name, visibility } in self.aliases_in(&scope, &found.present) {
                if visibility != Visibility::Private || has_inner_modules(&scope) {
                    found.shared.push(name.clone());
                }
                if found.present.insert(name.clone()) {
                    new_names.insert(name);
                }
            }
        }
        new_names
    }

    /// An item may be asked for by its alias, so the name that it stands for counts too.
    fn aliases_in(&self, scope: &ScopeRef, names: &BTreeSet<Name>) -> Vec<Alias> {
        let mut aliases = Vec::new();
        for leaf in scope.leaves() {
            let visibility = leaf.statement().visibility;
            let original = leaf.import().path.segments.last();
            let (Some(alias), Some(original)) = (leaf.bound_name(), original) else {
                continue;
            };
            if alias != original && names.contains(original) {
                let name = alias.clone();
                aliases.push(Alias { name, visibility });
            } else if alias != original && names.contains(alias) && leaf.is_reexport() {
                let name = original.clone();
                aliases.push(Alias { name, visibility });
            }
        }

        for declaration in &scope.contents().declarations {
            let aliased = declaration
                .definition
                .alias_of
                .iter()
                .flat_map(|it| &it.segments);
            if self.follows_type_aliases && aliased.into_iter().any(|name| names.contains(name)) {
                aliases.push(Alias {
                    name: declaration.name.clone(),
                    visibility: declaration.visibility,
                });
            }
        }
        aliases
    }
}

/// Whether modules in other files may lie within a scope, and so see its private names.
fn has_inner_modules(scope: &ScopeRef) -> bool {
    let modules = scope.contents().declarations.iter();
    let mut modules = modules.filter(|it| it.kind == ItemKind::Module);
    scope.kind() == ScopeKind::Module
        && modules.any(|module| match &module.definition.body {
            Some(body) if body.depth <= SCOPE_DEPTH_LIMIT => {
                has_inner_modules(&scope.body(body, Some(module)))
            }
            _ => true,
        })
}

/// Finds several words at once.
pub enum WordFinder {
    Few(Vec<Finder<'static>>),
    Many(AhoCorasick),
}

impl WordFinder {
    pub fn new(names: &BTreeSet<Name>) -> Self {
        let words = || names.iter().map(Name::as_bytes);
        if names.len() > FEW_WORDS
            && let Ok(automaton) = AhoCorasick::builder()
                .match_kind(MatchKind::LeftmostLongest)
                .build(words())
        {
            return Self::Many(automaton);
        }
        Self::Few(words().map(|word| Finder::new(word).into_owned()).collect())
    }

    /// Those that stand on their own, and not as a field or a method.
    pub fn words(&self, language: &dyn Language, text: &[u8]) -> Vec<Span> {
        let mut words = Vec::new();
        match self {
            Self::Few(finders) => {
                for finder in finders {
                    let length = finder.needle().len();
                    words.extend(finder.find_iter(text).map(|at| Span::new(at, at + length)));
                }
            }
            Self::Many(automaton) => {
                let finds = automaton.find_iter(text);
                words.extend(finds.map(|find| Span::new(find.start(), find.end())));
            }
        }
        words.retain(|&word| is_free_word(language, text, word));
        words
    }
}

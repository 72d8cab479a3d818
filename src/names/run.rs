//! What all the files of one run share.

use std::cell::LazyCell;
use std::collections::BTreeSet;
use std::path::Path;

use super::aliases::{AliasFinder, WordFinder};
use super::workspace::{FileLister, Workspace};
use crate::lang::{Name, NameStyle, PathRoot, Project, Qualifier};
use crate::program::Program;
use crate::term::{ItemId, Span};

pub struct RunNames<'n> {
    pub program: &'n Program,
    pub workspace: Workspace<'n>,
    /// The libraries that the strategy's `using`s name.
    pub(super) libraries: Vec<Name>,
    keys: Keys,
}

/// The words that a file must have, or aliases of them, if it is to refer to a wanted item.
#[derive(Default)]
struct Keys {
    /// The last segments of most items.
    ends: BTreeSet<Name>,
    /// A type's function cannot be imported, and its name is often a common one. So its key is the
    /// name of the type.
    types: BTreeSet<Name>,
    functions: BTreeSet<Name>,
}

impl<'n> RunNames<'n> {
    pub fn new(program: &'n Program, project: &'n dyn Project, list_files: FileLister<'n>) -> Self {
        let paths = program.items().iter().map(|item| &item.import.path);
        let of_libraries = paths.filter(|path| path.root != PathRoot::Top);
        let libraries: BTreeSet<_> = of_libraries
            .filter_map(|path| path.segments.first())
            .collect();
        Self {
            program,
            workspace: Workspace::new(program.language, project, list_files),
            libraries: libraries.into_iter().cloned().collect(),
            keys: Keys::default(),
        }
    }

    /// Learns every name that the `wanted` items go by, so that other words need no look. That
    /// takes a pass over the whole workspace, which pays when much of it is being rewritten.
    pub fn survey(&mut self, wanted: &[ItemId]) {
        let language = self.program.language;
        let style = |name: &Name| language.name_style(name);
        for &id in wanted {
            match self.program[id].path().segments.as_slice() {
                [.., owner, last]
                    if (style(owner), style(last)) == (NameStyle::Type, NameStyle::Variable) =>
                {
                    self.keys.types.insert(owner.clone());
                    self.keys.functions.insert(last.clone());
                }
                segments => self.keys.ends.extend(segments.last().cloned()),
            }
        }

        let names = self.keys.ends.union(&self.keys.types).cloned().collect();
        self.workspace.survey_names(names, self.alias_finder());
    }

    fn alias_finder(&self) -> AliasFinder<'n> {
        AliasFinder {
            language: self.program.language,
            project: self.workspace.project,
            follows_type_aliases: !self.keys.types.is_empty(),
        }
    }

    /// The words of `text` that a reference to a wanted item may end in. It is the text of `file`.
    /// `None` without a survey.
    pub fn words_of_items(&self, file: &Path, text: &[u8]) -> Option<Vec<Span>> {
        let language = self.program.language;
        let Some(names) = self.workspace.names_by_file()?.get(file) else {
            return Some(Vec::new());
        };

        let mut words = WordFinder::new(&self.keys.functions).words(language, text);
        let has_own_type = LazyCell::new(|| {
            let mut types = WordFinder::new(names).words(language, text).into_iter();
            types.any(|word| language.may_be_implemented_at(text, word))
        });
        words.retain(|&word| match language.qualifier_at(text, word) {
            Qualifier::Nothing => false,
            Qualifier::Named(owner) => names.contains(&Name::new(owner)),
            Qualifier::OwnType => *has_own_type,
            Qualifier::Unknown => true,
        });
        if !self.keys.ends.is_empty() {
            words.extend(WordFinder::new(names).words(language, text));
        }
        words.sort_unstable();
        words.dedup();
        Some(words)
    }

    /// The words without one of which no doc test of a file refers to a wanted item: those of
    /// `words_of_items`, and those that it may give an alias. `None` without a survey.
    pub fn leads_of_doctests(&self, file: &Path, text: &[u8]) -> Option<Vec<Span>> {
        let language = self.program.language;
        let mut leads = self.words_of_items(file, text)?;
        if let Some(names) = self.workspace.names_by_file()?.get(file)
            && !self.keys.types.is_empty()
        {
            let mut types = WordFinder::new(names).words(language, text);
            types.retain(|&word| {
                language.may_be_aliased_at(text, word) || language.may_be_in_type_alias(text, word)
            });
            leads.extend(types);
        }
        Some(leads)
    }

    /// The words of items in a doc test, whose own aliases the survey has not seen.
    pub fn words_in_doctest(&self, file: &Path, code: &[u8]) -> Option<Vec<Span>> {
        let names = self.workspace.names_by_file()?.get(file)?;
        let found = self.alias_finder().names_in(code, &WordFinder::new(names));
        found
            .present
            .is_subset(names)
            .then(|| self.words_of_items(file, code))?
    }

    /// Whether the survey shows that the file refers to no wanted item.
    pub fn rules_out(&self, file: &Path) -> bool {
        let names_by_file = self.workspace.names_by_file();
        names_by_file.is_some_and(|names| !names.contains_key(file))
    }
}

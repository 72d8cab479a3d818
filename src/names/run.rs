//! What all the files of one run share.

use std::collections::BTreeSet;
use std::path::Path;

use super::aliases::{AliasFinder, WordFinder};
use super::item_words::{ItemWords, Sought};
use super::survey::NamesInFile;
use super::workspace::{FileLister, Workspace};
use crate::lang::{Name, PathRoot, Project};
use crate::program::Program;
use crate::term::{ItemId, Span};

pub struct RunNames<'n> {
    pub program: &'n Program,
    pub workspace: Workspace<'n>,
    /// The libraries that the strategy's `using`s name.
    pub(super) libraries: Vec<Name>,
    /// Of the items that a survey has looked for.
    words: ItemWords,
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
            words: ItemWords::new(program, &[], Sought::All),
        }
    }

    /// Learns every name that the `wanted` items go by, so that other words need no look. That
    /// takes a pass over the whole workspace, which pays when much of it is being rewritten.
    pub fn survey(&mut self, wanted: &[ItemId], sought: Sought) {
        if !wanted
            .iter()
            .all(|&id| ItemWords::can_find(self.program, id))
        {
            return;
        }
        self.words = ItemWords::new(self.program, wanted, sought);
        self.workspace
            .survey_names(&self.words, self.alias_finder());
    }

    fn alias_finder(&self) -> AliasFinder<'n> {
        AliasFinder {
            language: self.program.language,
            project: self.workspace.project,
            follows_type_aliases: self.words.has_functions_of_types(),
        }
    }

    /// The words of `text` that a reference to a wanted item may end in. It is the text of `file`.
    /// `None` without a survey.
    pub fn words_of_items(&self, file: &Path, text: &[u8]) -> Option<Vec<Span>> {
        let found = self.workspace.names_by_file()?.get(file.as_os_str());
        Some(found.map_or_else(Vec::new, |it| self.words.ends_in(text, &it.names)))
    }

    /// Where the doc tests of a file may give a wanted item an alias of their own.
    pub fn aliases_in_doctests(&self, file: &Path) -> &[usize] {
        self.names_in(file).map_or(&[], |it| &it.aliased)
    }

    fn names_in(&self, file: &Path) -> Option<&NamesInFile> {
        self.workspace.names_by_file()?.get(file.as_os_str())
    }

    /// The words of items in a doc test, whose own aliases the survey has not seen.
    pub fn words_in_doctest(&self, file: &Path, code: &[u8]) -> Option<Vec<Span>> {
        let names = &self.names_in(file)?.names;
        let found = self.alias_finder().names_in(code, &WordFinder::new(names));
        found
            .present
            .is_subset(names)
            .then(|| self.words_of_items(file, code))?
    }

    /// Whether the survey shows that the file refers to no wanted item.
    pub fn rules_out(&self, file: &Path) -> bool {
        let may_refer = self.names_in(file).is_some_and(|it| it.may_refer_to_items);
        self.workspace.names_by_file().is_some() && !may_refer
    }
}

//! What all the files of one run share.

use std::collections::BTreeSet;
use std::path::Path;

use super::survey::WordFinder;
use super::workspace::{FileLister, Workspace};
use crate::lang::{Name, NameStyle, PathRoot, Project};
use crate::program::Program;
use crate::term::{ItemId, Span};

pub struct RunNames<'n> {
    pub program: &'n Program,
    pub workspace: Workspace<'n>,
    /// The libraries that the strategy's `using`s name.
    pub(super) libraries: Vec<Name>,
    /// Finds the words that a reference to a wanted item may end in, once all are known.
    last_words: Option<WordFinder>,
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
            last_words: None,
        }
    }

    /// Learns every name that the `wanted` items go by, so that other words need no look. That
    /// takes a pass over the whole workspace, which pays when much of it is being rewritten.
    pub fn survey(&mut self, wanted: &[ItemId]) {
        let paths: Vec<_> = wanted.iter().map(|&id| self.program[id].path()).collect();
        let keys = paths.iter().filter_map(|path| self.key(&path.segments));
        self.workspace.survey_in_parallel(keys.cloned().collect());

        if let Some(spellings) = self.workspace.spellings() {
            let last_names = paths.iter().filter_map(|path| path.segments.last());
            self.last_words = WordFinder::new(spellings.names.iter().chain(last_names));
        }
    }

    /// The name that a file must have, or an alias of, if it is to refer to an item. A type's
    /// function cannot be imported, and its name is often a common one, so there it is the type's.
    fn key<'p>(&self, segments: &'p [Name]) -> Option<&'p Name> {
        let style = |name| self.program.language.name_style(name);
        match segments {
            [.., owner, last]
                if (style(owner), style(last)) == (NameStyle::Type, NameStyle::Variable) =>
            {
                Some(owner)
            }
            _ => segments.last(),
        }
    }

    /// The words of a text that a reference to a wanted item may end in. `None` without a survey.
    pub fn words_of_items(&self, text: &[u8]) -> Option<Vec<Span>> {
        let finder = self.last_words.as_ref()?;
        Some(finder.words(self.program.language, text))
    }

    /// Whether the survey shows that the file refers to no wanted item.
    pub fn rules_out(&self, file: &Path) -> bool {
        let spellings = self.workspace.spellings();
        spellings.is_some_and(|spellings| spellings.files_without.contains(file))
    }
}

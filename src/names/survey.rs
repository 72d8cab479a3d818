//! One quick pass over every file of the workspace, for what no single file can tell: the other
//! names that an item goes by, and where the macros are defined.

use std::cell::LazyCell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::iter::{IntoParallelRefIterator, ParallelExtend, ParallelIterator};
use rustc_hash::FxHashMap;

use super::aliases::{AliasFinder, NamesInText, WordFinder};
use super::item_words::ItemWords;
use crate::file::{ByPath, recycle};
use crate::lang::Name;
use crate::sync::map_with_helpers;
use crate::syntax::Utf16;
use crate::term::Span;

/// How often files are searched again for the aliases of aliases.
const ROUND_LIMIT: usize = 8;

#[derive(Default)]
pub struct Survey {
    macros: FxHashMap<Name, Vec<(Arc<Path>, Span)>>,
    /// A file that has none of the names is left out. `None` if the survey did not look for names,
    /// or gave up.
    pub names_by_file: Option<ByPath<NamesInFile>>,
}

#[derive(Default)]
pub struct NamesInFile {
    /// Those of the wanted items, and their aliases from other files.
    pub names: BTreeSet<Name>,
    /// Where a doc test may give one of them an alias of its own.
    pub aliased: Vec<usize>,
    /// Having the name of a type is not enough to refer to its function.
    pub may_refer_to_items: bool,
}

impl Survey {
    pub fn macros_named(
        &self,
        name: &Name,
        folder: &Path,
    ) -> impl Iterator<Item = &(Arc<Path>, Span)> {
        let definitions = self.macros.get(name).into_iter().flatten();
        definitions.filter(move |(file, _)| file.starts_with(folder))
    }

    fn add_macros(&mut self, file: &Path, macros: Vec<(Name, Span)>) {
        let file = LazyCell::new(|| Arc::from(file));
        for (name, span) in macros {
            let definitions = self.macros.entry(name).or_default();
            definitions.push((Arc::clone(&file), span));
        }
    }
}

pub struct Surveyor<'s> {
    pub aliases: AliasFinder<'s>,
    pub files: &'s [PathBuf],
    pub read: &'s (dyn Fn(&Path) -> Option<Vec<u8>> + Sync),
}

/// For each folder, names that its files may use.
type NamesByFolder = BTreeMap<PathBuf, BTreeSet<Name>>;

/// What one file adds. Its names are `None` if it cannot be searched.
#[derive(Default)]
struct Finds {
    macros: Vec<(Name, Span)>,
    names: Option<NamesInText>,
    has_no_item: bool,
    /// The words that were searched for do not lead to every reference.
    refutes_words: bool,
}

impl Finds {
    fn is_empty(&self) -> bool {
        self.macros.is_empty() && self.names.as_ref().is_some_and(|it| it.present.is_empty())
    }
}

impl Surveyor<'_> {
    /// It uses no other worker, since those may be waiting for it.
    pub fn macros(&self) -> Survey {
        let mut survey = Survey::default();
        let macros_of = |file: &PathBuf| self.macros_in(&(self.read)(file).unwrap_or_default());
        for (file, macros) in self
            .files
            .iter()
            .zip(map_with_helpers(self.files, macros_of))
        {
            survey.add_macros(file, macros);
        }
        survey
    }

    pub fn macros_and_names(&self, words: &ItemWords) -> Survey {
        let names = words.names();
        let mut survey = Survey::default();
        let mut names_by_file: ByPath<NamesInFile> = ByPath::default();
        let mut searched = NamesByFolder::new();
        let mut pending = NamesByFolder::from([(PathBuf::new(), names.clone())]);

        for round in 0..ROUND_LIMIT {
            let mut shared = NamesByFolder::new();
            let mut is_refuted = false;
            for (file, finds) in self.search(&pending, words) {
                if round == 0 {
                    survey.add_macros(file, finds.macros);
                }
                is_refuted |= finds.refutes_words;
                // Whoever rewrites a file that cannot be searched will say what is wrong with it.
                let mut found = finds.names.unwrap_or_else(|| NamesInText::all_of(&names));
                if !found.present.is_empty() {
                    let known = names_by_file.entry(file.into()).or_default();
                    known.names.append(&mut found.present);
                    known.aliased.append(&mut found.aliased);
                    known.may_refer_to_items |= !finds.has_no_item;
                }
                for alias in found.shared.into_iter().filter(|it| !names.contains(it)) {
                    let folder = self.aliases.project.workspace_of(file).unwrap_or_default();
                    if searched
                        .entry(folder.clone())
                        .or_default()
                        .insert(alias.clone())
                    {
                        shared.entry(folder).or_default().insert(alias);
                    }
                }
            }

            if is_refuted {
                break;
            }
            if shared.is_empty() {
                survey.names_by_file = Some(names_by_file);
                break;
            }
            pending = shared;
        }
        survey
    }

    fn search(&self, wanted: &NamesByFolder, words: &ItemWords) -> Vec<(&PathBuf, Finds)> {
        let mut all_finds = Vec::new();
        for (folder, names) in wanted {
            let finder = WordFinder::new(names);
            let files = self
                .files
                .par_iter()
                .filter(|file| folder.as_os_str().is_empty() || file.starts_with(folder));
            let finds = files.map(|file| (file, self.search_file(file, &finder, words)));
            all_finds.par_extend(finds.filter(|(_, finds)| !finds.is_empty()));
        }
        all_finds
    }

    fn search_file(&self, path: &Path, finder: &WordFinder, words: &ItemWords) -> Finds {
        let Some(text) = (self.read)(path).filter(|it| Utf16::detect(it).is_none()) else {
            return Finds::default();
        };
        let names = self.aliases.names_in(&text, finder);
        let has_no_item = names.present.is_empty()
            || (names.aliased.is_empty() && !words.has_end_in(&text, &names));
        let finds = Finds {
            macros: self.macros_in(&text),
            refutes_words: words
                .shows_a_module(&text, &names.present, || self.aliases.outline(&text)),
            names: Some(names),
            has_no_item,
        };
        recycle(text);
        finds
    }

    fn macros_in(&self, text: &[u8]) -> Vec<(Name, Span)> {
        let language = self.aliases.language;
        let named = |span: Span| (Name::new(language.name_value(&text[span.range()])), span);
        language.macro_names(text).into_iter().map(named).collect()
    }
}

//! One quick pass over every file of the workspace, for what no single file can tell: the other
//! names that an item goes by, and where the macros are defined.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use aho_corasick::{AhoCorasick, MatchKind};
use rayon::iter::{IntoParallelRefIterator, ParallelIterator};
use rustc_hash::{FxHashMap, FxHashSet};

use super::occurrence::is_free_word;
use super::scope_ref::{OutlinedFile, ScopeRef};
use super::workspace::Workspace;
use crate::lang::{Binds, Language, Name};
use crate::term::Span;

/// How often the files are searched again for the aliases of aliases.
const ROUND_LIMIT: usize = 8;

#[derive(Default)]
pub struct Survey {
    macros: FxHashMap<Name, Vec<(PathBuf, Span)>>,
    /// `None` if it did not look for names, or gave up.
    pub spellings: Option<Spellings>,
}

/// The names by which code may refer to the items that were asked about.
pub struct Spellings {
    pub names: BTreeSet<Name>,
    /// The files that have none of them.
    pub files_without: FxHashSet<PathBuf>,
}

/// What one file adds.
#[derive(Default)]
struct Finds {
    macros: Vec<(Name, Span)>,
    has_name: bool,
    aliases: Vec<Name>,
}

impl Survey {
    pub fn macros_named(
        &self,
        name: &Name,
        folder: &Path,
    ) -> impl Iterator<Item = &(PathBuf, Span)> {
        let definitions = self.macros.get(name).into_iter().flatten();
        definitions.filter(move |(file, _)| file.starts_with(folder))
    }

    fn add_macros(&mut self, file: &Path, macros: Vec<(Name, Span)>) {
        for (name, span) in macros {
            let definitions = self.macros.entry(name).or_default();
            definitions.push((file.to_owned(), span));
        }
    }
}

impl Workspace<'_> {
    /// Without `survey_in_parallel` before it, this finds only the macros.
    pub fn survey(&self) -> &Survey {
        // Other workers wait for this one, so it must not wait for them in turn.
        self.survey.get_or_init(|| {
            let mut survey = Survey::default();
            for file in self.all_files() {
                let text = self.text_of(file).unwrap_or_default();
                survey.add_macros(file, macros_in(self.language, &text));
            }
            survey
        })
    }

    /// The spellings that are known, if the survey has looked for them.
    pub fn spellings(&self) -> Option<&Spellings> {
        self.survey.get()?.spellings.as_ref()
    }

    pub fn survey_in_parallel(&self, mut names: BTreeSet<Name>) {
        let files = self.all_files();
        let mut survey = Survey::default();

        for round in 0..ROUND_LIMIT {
            let Some(finder) = WordFinder::new(&names) else {
                return;
            };
            let search = |file: &PathBuf| self.search_file(file, &finder, &names);
            let all_finds: Vec<_> = files.par_iter().map(search).collect();

            let known = names.len();
            let mut files_without = FxHashSet::default();
            for (file, finds) in files.iter().zip(all_finds) {
                names.extend(finds.aliases);
                if round == 0 {
                    survey.add_macros(file, finds.macros);
                }
                if !finds.has_name {
                    files_without.insert(file.clone());
                }
            }

            if names.len() == known {
                survey.spellings = Some(Spellings {
                    names,
                    files_without,
                });
                break;
            }
        }
        self.survey.get_or_init(|| survey);
    }

    fn search_file(&self, path: &Path, finder: &WordFinder, names: &BTreeSet<Name>) -> Finds {
        let language = self.language;
        let Some(text) = self.text_of(path) else {
            // Whoever rewrites the file will say why it cannot be read.
            return Finds {
                has_name: true,
                ..Finds::default()
            };
        };

        let mut words = finder.words(language, &text);
        let mut finds = Finds {
            macros: macros_in(language, &text),
            // Only reading the file again says what is wrong with its encoding.
            has_name: !words.is_empty() || text.iter().take(4).any(|&byte| byte == 0),
            aliases: Vec::new(),
        };

        words.retain(|&word| language.may_be_aliased_at(&text, word));
        if !words.is_empty() {
            let file = OutlinedFile::new(language, path.into(), text);
            let top = ScopeRef::top_of(self.project.lone_library(path), file);
            let mut seen = FxHashSet::default();
            let scopes = words.iter().filter_map(|word| top.scope_at(word.start()));
            for scope in scopes.filter(|scope| seen.insert(scope.id())) {
                add_aliases(&scope, names, &mut finds.aliases);
            }
        }
        finds
    }
}

fn macros_in(language: &dyn Language, text: &[u8]) -> Vec<(Name, Span)> {
    let named = |span: Span| (Name::new(language.name_value(&text[span.range()])), span);
    language
        .macro_definitions(text)
        .into_iter()
        .map(|definition| named(definition.name))
        .collect()
}

/// An item may be asked for by its alias, so both names count.
fn add_aliases(scope: &ScopeRef, names: &BTreeSet<Name>, aliases: &mut Vec<Name>) {
    for leaf in scope.leaves() {
        let import = leaf.import();
        if let (Binds::Name(alias), Some(original)) = (&import.binds, import.path.segments.last())
            && (names.contains(alias) || names.contains(original))
        {
            aliases.extend([alias.clone(), original.clone()]);
        }
    }

    for declaration in &scope.contents().declarations {
        let aliased = declaration.definition.alias_of.as_ref();
        if aliased.is_some_and(|path| path.segments.iter().any(|name| names.contains(name))) {
            aliases.push(declaration.name.clone());
        }
    }
}

/// Finds several words at once.
pub struct WordFinder(AhoCorasick);

impl WordFinder {
    pub fn new<'n>(names: impl IntoIterator<Item = &'n Name>) -> Option<Self> {
        let automaton = AhoCorasick::builder()
            .match_kind(MatchKind::LeftmostLongest)
            .build(names.into_iter().map(Name::as_bytes));
        automaton.ok().map(Self)
    }

    /// Those that stand on their own, and not as a field or a method.
    pub fn words(&self, language: &dyn Language, text: &[u8]) -> Vec<Span> {
        let finds = self.0.find_iter(text);
        let spans = finds.map(|find| Span::new(find.start(), find.end()));
        spans
            .filter(|&span| is_free_word(language, text, span))
            .collect()
    }
}

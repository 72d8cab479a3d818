//! The strategy that a search is, and the files in which to look for its nearest miss.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use memchr::memmem::Finder;
use rayon::iter::{IntoParallelRefIterator, ParallelIterator};

use super::compiled::Compiled;
use super::files::SourceFile;
use crate::diagnostic::Diagnostic;
use crate::lang::Language;
use crate::program::Input;

/// The sorts that a quote is only read as if it has their prefix.
const OTHER_SORTS: [&str; 3] = ["fn", "arm", "field"];

/// How many bytes of source are parsed for a nearest miss, after the first file.
const MISS_BUDGET: u64 = 256 << 10;

/// Code to search for, as a user has typed it.
pub struct SearchPattern<'p> {
    /// The prefix, if it was quoted with one.
    sort: &'p str,
    code: &'p str,
}

impl<'p> SearchPattern<'p> {
    pub fn new(typed: &'p str) -> Self {
        let quoted = typed.trim().strip_suffix('`');
        match quoted.and_then(|it| it.split_once('`')) {
            Some((sort, code)) if sort.bytes().all(|byte| byte.is_ascii_lowercase()) => Self {
                sort,
                code: code.trim_matches('`'),
            },
            _ => Self {
                sort: "",
                code: typed,
            },
        }
    }

    pub fn compile(
        &self,
        language: Option<&'static dyn Language>,
    ) -> Result<Compiled, Vec<Diagnostic>> {
        if self.code.trim().is_empty() {
            return Err(vec![Diagnostic::error("the pattern is empty")]);
        }
        if self.code.contains("```") {
            let message = "a pattern cannot have three backticks in a row";
            return Err(vec![Diagnostic::error(message)]);
        }

        let compile_as = |sort: &str| {
            let text = match self.code.contains('`') {
                true => format!("match {sort}``` {} ```", self.code),
                false => format!("match {sort}`{}`", self.code),
            };
            let name = "<pattern>";
            Compiled::new(
                Input::Text { name, text: &text }.in_language(language),
                "main",
            )
        };
        compile_as(self.sort).or_else(|errors| {
            let mut others = OTHER_SORTS.iter().filter(|_| self.sort.is_empty());
            others.find_map(|sort| compile_as(sort).ok()).ok_or(errors)
        })
    }

    /// A few of `files`, in their order: those that have the most of the pattern's text. To parse
    /// them all would take many times as long as the search.
    pub fn likeliest_files(&self, files: &[SourceFile]) -> Vec<SourceFile> {
        let pieces = self.pieces();
        let finders: Vec<_> = pieces.iter().map(Finder::new).collect();
        let weight = |file: &SourceFile| -> usize {
            let text = file.read().unwrap_or_default();
            let found = finders.iter().filter(|it| it.find(&text).is_some());
            found.map(|finder| finder.needle().len()).sum()
        };
        let weights: Vec<_> = files.par_iter().map(weight).collect();

        let mut order: Vec<_> = (0..files.len()).collect();
        order.sort_by_key(|&index| Reverse(weights[index]));

        let mut spent = 0;
        let mut chosen = BTreeSet::new();
        for index in order {
            spent += files[index].size();
            if spent > MISS_BUDGET && !chosen.is_empty() {
                break;
            }
            chosen.insert(index);
        }
        chosen.into_iter().map(|it| files[it].clone()).collect()
    }

    /// Its words, what stands between two spaces, and each two of those. Captures are left out.
    fn pieces(&self) -> BTreeSet<String> {
        let is_letter = |it: char| it.is_alphanumeric() || it == '_';
        let mut pieces = BTreeSet::new();
        for (position, stretch) in self.code.split('$').enumerate() {
            let stretch = match position {
                0 => stretch,
                _ => stretch
                    .trim_start_matches(is_letter)
                    .trim_start_matches("..."),
            };
            let chunks: Vec<_> = stretch.split_whitespace().collect();
            pieces.extend(chunks.windows(2).map(|pair| pair.join(" ")));
            pieces.extend(chunks.into_iter().map(str::to_owned));
            pieces.extend(stretch.split(|it| !is_letter(it)).map(str::to_owned));
        }
        pieces
    }
}

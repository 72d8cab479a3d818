//! The regular expressions of a program.

use std::sync::OnceLock;

use regex::bytes::{Regex, RegexBuilder};

use super::id::RegexId;

/// An anchored expression reads only the start of a text, so a long one is not checked for ASCII.
const LONGEST_SCANNED: usize = 256 << 10;

#[derive(Clone, Default)]
pub(super) struct Regexes {
    entries: Vec<Entry>,
}

#[derive(Clone)]
struct Entry {
    text: String,
    compiled: OnceLock<Regex>,
    /// `None` if it needs Unicode even there.
    for_ascii: OnceLock<Option<Regex>>,
}

impl Regexes {
    pub fn add(&mut self, text: &str) -> Result<RegexId, regex::Error> {
        match self.find(text) {
            Some(id) => Ok(id),
            None => Ok(self.push(text, Regex::new(text)?.into())),
        }
    }

    /// Most runs use few of the bundled ones, so each is compiled when it is first used.
    pub fn add_bundled(&mut self, text: &str) -> RegexId {
        self.find(text)
            .unwrap_or_else(|| self.push(text, OnceLock::new()))
    }

    pub fn get(&self, id: RegexId) -> &Regex {
        let Entry { text, compiled, .. } = &self.entries[id.index()];
        compiled.get_or_init(|| Regex::new(text).expect("a test compiles every bundled one"))
    }

    /// Classes such as `\w` are much quicker to compile for ASCII alone, and mean the same on it.
    pub fn is_match(&self, id: RegexId, code: &[u8]) -> bool {
        let entry = &self.entries[id.index()];
        let for_ascii = || {
            let compile = || RegexBuilder::new(&entry.text).unicode(false).build().ok();
            entry.for_ascii.get_or_init(compile).as_ref()
        };
        let pays =
            entry.compiled.get().is_none() && code.len() <= LONGEST_SCANNED && code.is_ascii();
        let regex = pays.then(for_ascii).flatten();
        regex.unwrap_or_else(|| self.get(id)).is_match(code)
    }

    fn find(&self, text: &str) -> Option<RegexId> {
        let index = self.entries.iter().position(|entry| entry.text == text)?;
        Some(RegexId::new(index))
    }

    fn push(&mut self, text: &str, compiled: OnceLock<Regex>) -> RegexId {
        let text = text.to_owned();
        self.entries.push(Entry {
            text,
            compiled,
            for_ascii: OnceLock::new(),
        });
        RegexId::new(self.entries.len() - 1)
    }
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;
    use crate::program::{Input, LIBRARY, Program};

    #[test]
    fn a_bundled_one_means_the_same_beyond_ascii() {
        let mut regexes = Regexes::default();
        let (word, letter) = (regexes.add_bundled(r"^\w+$"), regexes.add_bundled(r"\pL"));
        assert!(regexes.is_match(word, b"size"));
        assert!(regexes.is_match(word, "größe".as_bytes()));
        assert!(!regexes.is_match(word, b"a b"));
        assert!(regexes.is_match(letter, b"a"));
    }

    #[test]
    fn every_bundled_one_compiles() {
        let mut count = 0;
        for bundled in LIBRARY {
            let name = format!("std:{}", bundled.name);
            let (program, _) = Program::read(Input::File(Path::new(&name)), None);
            for Entry { text, .. } in &program.regexes.entries {
                assert!(Regex::new(text).is_ok(), "{name}: {text}");
                count += 1;
            }
        }
        assert!(count > 0);
    }
}

//! The regular expressions of a program.

use std::sync::OnceLock;

use regex::bytes::Regex;

use super::id::RegexId;

#[derive(Clone, Default)]
pub(super) struct Regexes {
    entries: Vec<Entry>,
}

#[derive(Clone)]
struct Entry {
    text: String,
    compiled: OnceLock<Regex>,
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
        let Entry { text, compiled } = &self.entries[id.index()];
        compiled.get_or_init(|| Regex::new(text).expect("a test compiles every bundled one"))
    }

    fn find(&self, text: &str) -> Option<RegexId> {
        let index = self.entries.iter().position(|entry| entry.text == text)?;
        Some(RegexId::new(index))
    }

    fn push(&mut self, text: &str, compiled: OnceLock<Regex>) -> RegexId {
        let text = text.to_owned();
        self.entries.push(Entry { text, compiled });
        RegexId::new(self.entries.len() - 1)
    }
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;
    use crate::program::{Input, LIBRARY, Program};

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

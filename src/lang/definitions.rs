//! The names that some files declare, and which of their functions calls which, going by names.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use memchr::memmem::Finder;
use regex::bytes::RegexBuilder;
use rustc_hash::{FxHashMap, FxHashSet};

use super::path::Name;
use crate::sync::Cache;

pub struct SourceText {
    pub path: PathBuf,
    pub text: Vec<u8>,
}

/// Adds what a text has, given the path of its file.
pub type DefinitionReader = fn(&[u8], &Path, &mut Definitions);

#[derive(Default)]
pub struct Definitions {
    /// A macro's name is written as it is called.
    pub declared: FxHashSet<Name>,
    /// By the name that is called.
    pub calls: FxHashMap<Name, FxHashSet<Call>>,
}

/// Some files, which are read for their definitions no further than a question needs.
pub struct SourceSet {
    files: Vec<SourceText>,
    read: DefinitionReader,
    /// By file.
    declared: Vec<OnceLock<FxHashSet<Name>>>,
    all: OnceLock<Definitions>,
    is_declared: Cache<Name, bool>,
    /// By regular expression.
    has_match: Cache<String, bool>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Function {
    pub file: Arc<Path>,
    pub name: Name,
}

#[derive(PartialEq, Eq, Hash)]
pub struct Call {
    pub caller: Function,
    pub callee: Callee,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Callee {
    /// A plain function, or one of the caller's own type.
    Own,
    /// One of some other value or type. Names like `len` and `new` would tie a whole package
    /// together, so such a call is only followed within its file.
    Foreign,
}

impl Definitions {
    pub fn add_call(&mut self, caller: &Function, name: &[u8], callee: Callee) {
        let caller = caller.clone();
        self.calls
            .entry(Name::new(name))
            .or_default()
            .insert(Call { caller, callee });
    }
}

impl SourceSet {
    pub fn new(files: impl IntoIterator<Item = SourceText>, read: DefinitionReader) -> Self {
        let files = Vec::from_iter(files);
        Self {
            declared: files.iter().map(|_| OnceLock::new()).collect(),
            files,
            read,
            all: OnceLock::new(),
            is_declared: Cache::default(),
            has_match: Cache::default(),
        }
    }

    fn definitions_of(&self, files: &[SourceText]) -> Definitions {
        let mut definitions = Definitions::default();
        for SourceText { path, text } in files {
            (self.read)(text, path, &mut definitions);
        }
        definitions
    }

    pub fn declares(&self, name: &Name) -> bool {
        self.is_declared.get(name.clone(), || {
            let written = name.as_bytes();
            let word = Finder::new(written.strip_suffix(b"!").unwrap_or(written));
            // Most finds are calls of a method, and no declaration follows a dot.
            let may_declare =
                |text: &[u8]| word.find_iter(text).any(|at| !text[..at].ends_with(b"."));

            self.files
                .iter()
                .zip(&self.declared)
                .any(|(file, declared)| {
                    let read = || self.definitions_of(std::slice::from_ref(file)).declared;
                    may_declare(&file.text) && declared.get_or_init(read).contains(name)
                })
        })
    }

    pub fn has_text(&self, regex: &str) -> bool {
        self.has_match.get(regex.to_owned(), || {
            // Classes such as `\w` are much quicker to compile and to run on ASCII alone.
            let build = |unicode| RegexBuilder::new(regex).unicode(unicode).build();
            let compiled = build(false).or_else(|_| build(true));
            compiled.is_ok_and(|it| self.files.iter().any(|file| it.is_match(&file.text)))
        })
    }

    fn calls_of(&self, name: &Name) -> impl Iterator<Item = &Call> {
        let all = self.all.get_or_init(|| self.definitions_of(&self.files));
        all.calls.get(name).into_iter().flatten()
    }
}

impl Function {
    /// Whether it has one of these names, or is called by a function that has, however indirectly.
    pub fn is_reached_from(&self, names: &[Name], sets: &[&SourceSet]) -> bool {
        if !names
            .iter()
            .any(|name| sets.iter().any(|it| it.declares(name)))
        {
            return names.contains(&self.name);
        }

        let mut seen = FxHashSet::default();
        let mut pending = vec![self];
        while let Some(function) = pending.pop() {
            if names.contains(&function.name) {
                return true;
            }
            for Call { caller, callee } in sets.iter().flat_map(|it| it.calls_of(&function.name)) {
                let is_followed = *callee == Callee::Own || caller.file == function.file;
                if is_followed && seen.insert(caller) {
                    pending.push(caller);
                }
            }
        }
        false
    }
}

//! The names that some files declare, and which of their functions calls which, going by names.

use std::path::Path;
use std::sync::{Arc, Mutex};

use regex::bytes::RegexBuilder;
use rustc_hash::{FxHashMap, FxHashSet};

use super::path::Name;
use crate::sync::locked;

#[derive(Default)]
pub struct Definitions {
    /// A macro's name is written as it is called.
    pub declared: FxHashSet<Name>,
    /// By the name that is called.
    pub calls: FxHashMap<Name, FxHashSet<Call>>,
    pub texts: Vec<Vec<u8>>,
    /// By regular expression, whether a text has a match.
    searched: Mutex<FxHashMap<String, bool>>,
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

    pub fn has_text(&self, regex: &str) -> bool {
        if let Some(&known) = locked(&self.searched).get(regex) {
            return known;
        }

        // Classes such as `\w` are much quicker to compile and to run on ASCII alone.
        let build = |unicode| RegexBuilder::new(regex).unicode(unicode).build();
        let compiled = build(false).or_else(|_| build(true));
        let is_found = compiled.is_ok_and(|it| self.texts.iter().any(|text| it.is_match(text)));
        locked(&self.searched).insert(regex.to_owned(), is_found);
        is_found
    }
}

impl Function {
    /// Whether it has one of these names, or is called by a function that has, however indirectly.
    pub fn is_reached_from(&self, names: &[Name], definitions: &[&Definitions]) -> bool {
        let mut seen = FxHashSet::default();
        let mut pending = vec![self];
        while let Some(function) = pending.pop() {
            if names.contains(&function.name) {
                return true;
            }

            let calls = definitions
                .iter()
                .filter_map(|it| it.calls.get(&function.name));
            for Call { caller, callee } in calls.flatten() {
                let is_followed = *callee == Callee::Own || caller.file == function.file;
                if is_followed && seen.insert(caller) {
                    pending.push(caller);
                }
            }
        }
        false
    }
}

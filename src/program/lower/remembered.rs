//! Reads each quote once. An editor has a whole strategy read again at every keystroke.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::lang::{Language, Quoted, ReadError, Sort};
use crate::syntax::NESTING_LIMIT;

/// A longer quote is rare, and would be kept in many versions while it is being typed.
const LONGEST_REMEMBERED: usize = 400;
/// With this many, all are forgotten.
const MOST_REMEMBERED: usize = 8192;

/// The name of a language, a sort and the code.
type Key = (&'static str, Sort, Box<str>);

thread_local! {
    static REMEMBERED: RefCell<FxHashMap<Key, Result<Quoted, ReadError>>> = RefCell::default();
}

pub fn read_quote(language: &dyn Language, code: &str, sort: Sort) -> Result<Quoted, ReadError> {
    let read = || language.quote(code, sort, NESTING_LIMIT);
    if code.len() > LONGEST_REMEMBERED {
        return read();
    }
    REMEMBERED.with_borrow_mut(|remembered| {
        if remembered.len() == MOST_REMEMBERED {
            remembered.clear();
        }
        let known = remembered.entry((language.name(), sort, code.into()));
        known.or_insert_with(read).clone()
    })
}

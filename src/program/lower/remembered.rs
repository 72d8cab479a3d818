//! Reads each quote once. An editor has a whole strategy read again at every keystroke.

use std::cell::RefCell;

use crate::lang::{Language, Quoted, ReadError, Sort};
use crate::memo::{BoundedMemo, LONGEST_REMEMBERED};
use crate::syntax::NESTING_LIMIT;

/// The name of a language, a sort and the code.
type Key = (&'static str, Sort, Box<str>);

thread_local! {
    static REMEMBERED: RefCell<BoundedMemo<Key, Result<Quoted, ReadError>>> = RefCell::default();
}

pub fn read_quote(language: &dyn Language, code: &str, sort: Sort) -> Result<Quoted, ReadError> {
    let read = || language.quote(code, sort, NESTING_LIMIT);
    if code.len() > LONGEST_REMEMBERED {
        return read();
    }
    let key = (language.name(), sort, code.into());
    REMEMBERED.with_borrow_mut(|remembered| remembered.get(&key, read))
}

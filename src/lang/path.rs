//! Paths that lead to items, as source code writes them.

use std::fmt;

use smol_str::SmolStr;

use crate::term::Term;

/// The value of a name: an escape for a keyword is no part of it.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Name(SmolStr);

impl Name {
    pub fn new(value: &[u8]) -> Self {
        match str::from_utf8(value) {
            Ok(valid) => valid.into(),
            Err(_) => Self(String::from_utf8_lossy(value).into()),
        }
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub fn as_bytes(&self) -> &[u8] {
        self.0.as_bytes()
    }
}

impl From<&str> for Name {
    fn from(value: &str) -> Self {
        Self(value.into())
    }
}

impl fmt::Display for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

/// Where the first segment of a path is looked up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum PathRoot {
    /// Among the names in scope: `a::b`.
    Scope,
    /// Among the libraries: `::a::b`.
    Global,
    /// At the top of the file's own library or program: `crate::a`.
    Top,
    /// In the module this many levels above the current one: 0 for `self::a`, 1 for `super::a`.
    Ancestor(usize),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ItemPath {
    pub root: PathRoot,
    pub segments: Vec<Name>,
}

/// What the segments of a new path follow.
#[derive(Clone, Copy)]
pub enum PathStart<'a> {
    Root(PathRoot),
    Prefix(Term<'a>),
}

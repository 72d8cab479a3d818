//! Reads strategies and settings as the editor has them, and remembers what was read.
//!
//! A result is out of date when one of its files reads differently. That needs no help from the
//! client, and no clock.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::documents::Documents;
use super::positions::Encoding;
use crate::program::{Unreadable, read_text};

type Contents = Result<Rc<str>, Unreadable>;

/// The files that a result was made from, and those that were not there.
#[derive(Clone, Default)]
pub struct Reads(FxHashMap<PathBuf, Contents>);

impl Reads {
    pub fn still_hold(&self, now: &Reader) -> bool {
        let mut files = self.0.iter();
        files.all(|(path, contents)| now.contents(path) == *contents)
    }
}

/// It reads each file once.
pub struct Reader<'r> {
    pub documents: &'r Documents,
    pub encoding: Encoding,
    reads: RefCell<Reads>,
}

impl<'r> Reader<'r> {
    pub fn new(documents: &'r Documents, encoding: Encoding) -> Self {
        Self {
            documents,
            encoding,
            reads: RefCell::default(),
        }
    }

    pub fn read(&self, path: &Path) -> Result<String, Unreadable> {
        self.contents(path).map(|text| text.to_string())
    }

    pub fn finds(&self, path: &Path) -> bool {
        self.contents(path).is_ok() || path.is_file()
    }

    /// Takes what another reader has read for its own.
    pub fn adopt(&self, reads: &Reads) {
        self.reads.borrow_mut().0.extend(reads.0.clone());
    }

    pub fn finish(self) -> Reads {
        self.reads.into_inner()
    }

    fn contents(&self, path: &Path) -> Contents {
        let mut reads = self.reads.borrow_mut();
        let known = reads.0.entry(path.to_owned());
        known
            .or_insert_with(|| self.read_anew(path).map(Rc::from))
            .clone()
    }

    fn read_anew(&self, path: &Path) -> Result<String, Unreadable> {
        if let Some(document) = self.documents.at(path) {
            // The loader would drop a byte-order mark, which the editor counts.
            let rest = document.text.trim_start_matches('\u{feff}');
            let mark = &document.text[..document.text.len() - rest.len()];
            return Ok(" ".repeat(self.encoding.width(mark)) + rest);
        }
        // A pipe could block for ever, or be the client's own.
        if path.metadata().is_ok_and(|it| !it.is_file()) {
            return Err(Unreadable::Because("it is not a regular file".to_owned()));
        }
        read_text(path)
    }
}

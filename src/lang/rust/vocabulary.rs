//! Rust's labels and quotes.

use std::path::Path;
use std::sync::LazyLock;

use super::kind::Kind;
use super::{Rust, names, operators, parse, quote};
use crate::lang::{Imbalance, NodeKind, Quoted, ReadError, Sides, SnippetFrame, Sort, Vocabulary};
use crate::term::{Label, Operator, Slot};

impl Vocabulary for Rust {
    fn name(&self) -> &'static str {
        "Rust"
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["rs"]
    }

    /// A module may have that name too. Cargo gives each crate that it copies a list of checksums.
    fn is_vendored(&self, folder: &Path) -> bool {
        let mut entries = folder.read_dir().into_iter().flatten().flatten();
        entries.any(|entry| entry.path().join(".cargo-checksum.json").exists())
    }

    fn label(&self, name: &str) -> Option<Label> {
        Kind::named(name).map(Kind::label)
    }

    fn label_name(&self, label: Label) -> Option<&'static str> {
        Kind::of_label(label).map(Kind::name)
    }

    fn operator_symbol(&self, operator: Operator) -> &'static str {
        operators::symbol(operator)
    }

    fn name_value<'t>(&self, written: &'t [u8]) -> &'t [u8] {
        names::value(written)
    }

    fn file_label(&self) -> Label {
        Kind::SourceFile.label()
    }

    fn node_kinds(&self) -> Vec<(&'static str, NodeKind)> {
        static NAMES: LazyLock<Vec<&str>> = LazyLock::new(|| parse::named_kinds().collect());
        NAMES.iter().map(|&name| (name, NodeKind(name))).collect()
    }

    fn quote(&self, code: &str, sort: Sort, depth_limit: usize) -> Result<Quoted, ReadError> {
        quote::quote(code, sort, depth_limit)
    }

    fn function_forms(&self, written: &Sides, first_free: Slot) -> Option<Vec<Sides>> {
        quote::function_forms(written, first_free)
    }

    fn imbalance(&self, code: &str) -> Option<Imbalance> {
        quote::imbalance(code)
    }

    fn snippet_frame(&self, snippet: &str, sort: Option<Sort>) -> Option<SnippetFrame> {
        quote::snippet_frame(snippet, sort)
    }
}

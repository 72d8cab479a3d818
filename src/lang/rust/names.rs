//! Raw names. `r#x` is the name `x`, so values leave the prefix out.

use std::borrow::Cow;

use super::keywords::{is_keyword, is_name_in_2015};
use crate::term::{Label, Term};

const RAW_PREFIX: &[u8] = b"r#";

pub fn value(written: &[u8]) -> &[u8] {
    written.strip_prefix(RAW_PREFIX).unwrap_or(written)
}

pub fn raw(name: &[u8]) -> Vec<u8> {
    [RAW_PREFIX, name].concat()
}

/// `r#` is allowed in every edition, so a word that any edition reserves gets it.
pub fn spelling(name: &[u8]) -> Cow<'_, [u8]> {
    if is_keyword(name) || matches!(name, b"try" | b"gen") {
        Cow::Owned(raw(name))
    } else {
        Cow::Borrowed(name)
    }
}

/// Whether the grammar read a word as a name that no edition allows without `r#`.
pub fn is_bare_keyword(term: Term) -> bool {
    let is_bare = term
        .source_span()
        .is_some_and(|span| span.len() == term.text.len());
    term.label == Label::Name && is_bare && is_keyword(term.text) && !is_name_in_2015(term.text)
}

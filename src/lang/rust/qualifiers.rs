//! The words before `fn`, which Rust takes in one order only.

use std::collections::BTreeMap;

use super::kind::Kind;
use crate::term::Term;

/// A qualifier's place in that order. Two with one place exclude each other.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Default,
    Const,
    Async,
    Safety,
    Extern,
}

pub fn rank(word: &[u8]) -> Option<Rank> {
    Some(match word {
        b"default" => Rank::Default,
        b"const" => Rank::Const,
        b"async" => Rank::Async,
        b"safe" | b"unsafe" => Rank::Safety,
        b"extern" => Rank::Extern,
        _ => return None,
    })
}

/// In order, and with the last of each rank. `None` if one of them is no qualifier.
pub fn in_order<'a>(qualifiers: &[Term<'a>]) -> Option<Vec<Term<'a>>> {
    let mut ranked = BTreeMap::new();
    for &qualifier in qualifiers {
        if Kind::ExternModifier.is(qualifier) {
            ranked.insert(Rank::Extern, qualifier);
        } else {
            ranked.insert(rank(qualifier.text)?, qualifier);
        }
    }
    Some(ranked.into_values().collect())
}

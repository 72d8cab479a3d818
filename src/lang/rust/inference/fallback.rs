//! Numbers whose type may only be a guess.
//!
//! A number that nothing constrains is an `i32` or an `f64`. The server says the same when it
//! cannot resolve what does constrain it, such as a function that a procedural macro makes. So
//! these two are believed only in a function whose every name it resolves.

use serde_json::Value;

use super::hover::Hovered;
use super::ty::Ty;

pub fn may_be_guessed(hovered: &Hovered) -> bool {
    let mut named = hovered.ty.all_within().into_iter().filter_map(Ty::as_named);
    named.any(|it| it.name == "i32" || it.name == "f64")
}

/// The number by which a server with these capabilities marks a name that it cannot resolve.
pub fn unresolved_mark(capabilities: &Value) -> Option<usize> {
    let kinds = capabilities["semanticTokensProvider"]["legend"]["tokenTypes"].as_array()?;
    kinds.iter().position(|kind| kind == "unresolvedReference")
}

/// `tokens` is the answer to a request for semantic tokens. Without one, nothing is sure.
pub fn are_all_resolved(tokens: &Value, unresolved_mark: Option<usize>) -> bool {
    let (Some(data), Some(mark)) = (tokens["data"].as_array(), unresolved_mark) else {
        return false;
    };
    let is_unresolved = |token: &[Value]| match token {
        [_line, _column, _length, kind, _modifiers] => *kind == mark,
        _ => true,
    };
    !data.chunks(5).any(is_unresolved)
}

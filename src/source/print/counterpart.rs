//! Which child of its counterpart each child of a built node stands for.

use crate::term::{Label, Span, Term};

/// The child that is written at `position`.
pub fn written(node: Term<'_>, position: usize) -> Term<'_> {
    node.children[node.written_at(position)]
}

fn is_token(node: Term, position: usize) -> bool {
    let is_operator = node.label == Label::Op && node.written_at(position) == 0;
    is_operator || written(node, position).label == Label::Token
}

/// Whether a new child is the old one, what it became, or the same word.
pub fn stands_for(new: Term, old: Term) -> bool {
    let is_same_word = new.children.is_empty() && new.label == old.label && new.text == old.text;
    is_same_word || new.placement.anchor == Some(old.placement.span)
}

/// The position in `counterpart` that answers to `position` in `term`, which is no list. Nodes of
/// different forms are lined up by the tokens that they share.
pub fn position_in(counterpart: Term, term: Term, position: usize) -> Option<usize> {
    let old_positions = || 0..counterpart.children.len();
    let has_same_form = term.label == counterpart.label
        && term.children.len() == counterpart.children.len()
        && old_positions().all(|at| is_token(term, at) == is_token(counterpart, at));
    if has_same_form {
        return Some(position);
    }

    let same_token = |position: usize| {
        if !is_token(term, position) {
            return None;
        }
        let text = written(term, position).text;
        old_positions()
            .find(|&at| is_token(counterpart, at) && written(counterpart, at).text == text)
    };
    let after_same_token = || {
        let after_token = same_token(position.checked_sub(1)?)? + 1;
        old_positions()
            .contains(&after_token)
            .then_some(after_token)
    };
    // Such as the `where` clause of a function that gains a return type.
    let same_child = || {
        let anchor = written(term, position).placement.anchor?;
        if term.label != counterpart.label {
            return None;
        }
        old_positions().find(|&at| written(counterpart, at).placement.span == anchor)
    };
    same_token(position)
        .or_else(after_same_token)
        .or_else(same_child)
}

/// For each new element of a list, the index of the old one that it stands for. One that a rule
/// made from nothing stands for the next old one that is otherwise gone.
pub fn predecessors(new: &[Term], old: &[Term]) -> Vec<Option<usize>> {
    let index_of = |span: Span| {
        old.binary_search_by_key(&span, |old| old.placement.span)
            .ok()
    };
    let own_index = |element: &Term| {
        let by_anchor = element.placement.anchor.and_then(index_of);
        by_anchor.or_else(|| index_of(element.layout_source()?.placement.span))
    };
    let mut found: Vec<_> = new.iter().map(own_index).collect();

    let mut is_free = vec![true; old.len()];
    for &index in found.iter().flatten() {
        is_free[index] = false;
    }

    let mut next = 0;
    for (element, predecessor) in new.iter().zip(&mut found) {
        let is_new = predecessor.is_none() && element.placement.anchor.is_none();
        if is_new && is_free.get(next) == Some(&true) {
            is_free[next] = false;
            *predecessor = Some(next);
        }
        if let Some(index) = *predecessor {
            next = index + 1;
        }
    }
    found
}

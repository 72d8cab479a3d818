//! Lines up an edited list with its original, by the spans that its elements stand for.

use std::ops::Range;

use crate::term::{Span, Term};

/// The ranges are indexes of elements in the new list and in the old.
pub enum ListEdit {
    /// It may also be one element that stays as it is.
    Replace {
        new: Range<usize>,
        old: Range<usize>,
    },
    Delete {
        old: Range<usize>,
    },
    /// `before` is one past the last old element for an insertion at the end.
    Insert {
        new: Range<usize>,
        before: usize,
    },
}

pub fn list_edits(new: &[Term], old: &[Term]) -> impl Iterator<Item = ListEdit> {
    let (mut next_new, mut next_old) = (0, 0);
    std::iter::from_fn(move || {
        let (rest_new, rest_old) = (&new[next_new..], &old[next_old..]);
        if rest_new.is_empty() && rest_old.is_empty() {
            return None;
        }

        let mut deleted = count_deleted(rest_new, rest_old);
        // What is inserted right after a deleted element takes its place, so it comes first.
        if deleted > 0 && is_inserted_after(rest_new, rest_old[deleted - 1]) {
            deleted -= 1;
        }
        if deleted > 0 {
            next_old += deleted;
            let old = next_old - deleted..next_old;
            return Some(ListEdit::Delete { old });
        }

        let inserted = count_inserted(rest_new, rest_old);
        if inserted > 0 {
            next_new += inserted;
            return Some(ListEdit::Insert {
                new: next_new - inserted..next_new,
                before: next_old,
            });
        }

        let (new, old) = replacement(new, old, next_new, next_old);
        (next_new, next_old) = (new.end, old.end);
        Some(ListEdit::Replace { new, old })
    })
}

/// How many old elements lie before the next new one.
fn count_deleted(new: &[Term], old: &[Term]) -> usize {
    let Some(next) = new.first() else {
        return old.len();
    };
    let is_before = |old: &&Term| old.placement.span.end() <= next.placement.span.start();
    old.iter().take_while(is_before).count()
}

fn is_inserted_after(new: &[Term], old: Term) -> bool {
    let offset = Span::at(old.placement.span.end());
    new.first()
        .is_some_and(|next| next.placement.span == offset)
}

/// How many new elements stand for nothing, and at the same offset.
fn count_inserted(new: &[Term], old: &[Term]) -> usize {
    let span = new[0].placement.span;
    if old.is_empty() {
        new.len()
    } else if span.is_empty() {
        new.iter()
            .take_while(|element| element.placement.span == span)
            .count()
    } else {
        0
    }
}

/// The new elements and the old ones, from these indexes on, that cover the same source.
fn replacement(
    new: &[Term],
    old: &[Term],
    first_new: usize,
    first_old: usize,
) -> (Range<usize>, Range<usize>) {
    let mut span = new[first_new].placement.span;
    let mut new_end = first_new + 1;
    while let Some(next) = new
        .get(new_end)
        .filter(|next| next.placement.span.overlaps(span))
    {
        span = span.join(next.placement.span);
        new_end += 1;
    }

    let later_old = old[first_old + 1..]
        .iter()
        .take_while(|old| old.placement.span.overlaps(span));
    (
        first_new..new_end,
        first_old..first_old + 1 + later_old.count(),
    )
}

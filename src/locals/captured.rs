//! Finds the variables of the source that mean another binding after a rewrite.

use rustc_hash::{FxHashMap, FxHashSet};

use super::mentions::{MentionKind, Reader, VariableUse};
use crate::lang::NamedInText;
use crate::term::{Span, Term};

pub struct CapturedUse<'a> {
    pub name: &'a [u8],
    /// Of the name, or of the format string that holds it.
    pub span: Span,
    /// What binds it in the result.
    pub binder: Term<'a>,
}

/// A use that the source has.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct SourceUse<'a> {
    name: &'a [u8],
    span: Span,
}

impl<'a> SourceUse<'a> {
    fn of(mention: VariableUse<'a>) -> Option<Self> {
        let (MentionKind::Use | MentionKind::Text(NamedInText::InFormatString)) = mention.kind
        else {
            return None;
        };
        Some(Self {
            name: mention.name,
            span: mention.term.source_span()?,
        })
    }
}

/// Compares two values of a file, in the items whose spans `is_changed` accepts.
pub fn captured_uses<'a>(
    reader: Reader<'a, '_>,
    old: Term<'a>,
    new: Term<'a>,
    is_changed: &dyn Fn(Span) -> bool,
) -> Vec<CapturedUse<'a>> {
    let enters = |term: Term| !reader.is_item(term) || is_changed(term.placement.span);

    let mut old_binders = FxHashMap::default();
    reader.mentions_where(old, &enters, &mut |mention, locals| {
        if let Some(used) = SourceUse::of(mention) {
            let binder = locals.binder_of(used.name);
            old_binders.insert(used, binder.and_then(|binder| binder.source_span()));
        }
    });

    let mut kept_binders = FxHashSet::default();
    let mut rebound = Vec::new();
    reader.mentions_where(new, &enters, &mut |mention, locals| {
        if mention.kind == MentionKind::Binder {
            kept_binders.extend(mention.term.source_span());
        } else if let Some(used) = SourceUse::of(mention)
            && let Some(&old_binder) = old_binders.get(&used)
            && let Some(binder) = locals.binder_of(used.name)
        {
            let is_old = |binder: Term| old_binder.is_some() && binder.source_span() == old_binder;
            if !locals.binders_of(used.name).any(is_old) {
                let SourceUse { name, span } = used;
                rebound.push(CapturedUse { name, span, binder });
            }
        }
    });

    rebound.retain(|&CapturedUse { name, span, binder }| {
        // A rule that drops a binder may write it anew.
        let old_binder = old_binders[&SourceUse { name, span }];
        let is_successor = old_binder.is_some_and(|old| !kept_binders.contains(&old));
        // A rule that makes a binder of a use means to bind that variable.
        let was_use = |span| old_binders.contains_key(&SourceUse { name, span });
        !is_successor && !binder.source_span().is_some_and(was_use)
    });
    rebound
}

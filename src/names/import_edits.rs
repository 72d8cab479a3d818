//! Turns a plan into edits, and drops the imports that the rewrite leaves unused.

use std::collections::BTreeMap;

use super::leaf_ref::LeafRef;
use super::plan::{Addition, ImportPlan};
use super::scope_ref::FileOffset;
use super::usage::{DocLinks, ImportUsage, Moved};
use crate::lang::outline::ScopeKind;
use crate::lang::{Binds, Import, ImportEdit};
use crate::term::Span;

/// Their spans are those of the source before the rewrite.
#[derive(Default)]
pub struct ImportChanges {
    /// The imports that are themselves the change: code that goes through them keeps its text.
    pub retargeted: Vec<ImportEdit>,
    /// What follows from the changes to the code.
    pub derived: Vec<ImportEdit>,
    pub kept: Vec<KeptImport>,
}

impl ImportChanges {
    pub fn is_empty(&self) -> bool {
        self.retargeted.is_empty() && self.derived.is_empty()
    }

    /// Whether every path that the file had still means the same.
    pub fn only_add(&self) -> bool {
        let adds =
            |it: &ImportEdit| matches!(it, ImportEdit::Add { .. } | ImportEdit::AddLike { .. });
        self.retargeted.is_empty() && self.derived.iter().all(adds)
    }
}

/// An import that the user may expect to go, and that stays.
pub struct KeptImport {
    pub span: Span,
    pub reason: KeptFor,
}

#[derive(Clone, Copy)]
pub enum KeptFor {
    Trait,
    DocLink,
    /// Code elsewhere may reach it through this file, or count on its effect.
    Export,
    /// Its item moved, and code that is not rewritten still goes through it.
    OtherUsers,
}

pub fn import_changes(
    usage: &ImportUsage,
    plan: &ImportPlan,
    superseded: &[Moved],
) -> ImportChanges {
    let mut changes = ImportChanges::default();
    for retarget in plan.retargets.values() {
        changes.retargeted.push(ImportEdit::Replace {
            old: retarget.leaf.position(),
            new: retarget.import.clone(),
        });
    }

    let mut leaving = leaving(usage, plan);
    for ((_, name), addition) in &plan.additions {
        let mut holders = addition.scope.leaves();
        let holder = holders.find(|leaf| leaf.bound_name() == Some(name));
        // The last segment of a leaf such as `a::{self}` is its group's, and cannot be replaced.
        let has_own_name = |it: &&LeafRef| {
            it.leaf()
                .segment_spans
                .last()
                .is_some_and(|&last| it.leaf().span.contains(last))
        };
        let replaced = addition
            .like
            .as_ref()
            .filter(has_own_name)
            .and_then(|it| leaving.remove(&it.id()));
        let edit = edit_for(addition, replaced);

        // Where a name is taken over, the code may show no change of its own.
        match holder {
            Some(_) => changes.retargeted.push(edit),
            None => changes.derived.push(edit),
        }
    }

    for moved in superseded {
        if leaving.contains_key(&moved.leaf.id())
            && let Some(new) = unnamed_successor(usage, plan, moved)
        {
            leaving.remove(&moved.leaf.id());
            let old = moved.leaf.position();
            changes.retargeted.push(ImportEdit::Replace { old, new });
        }
    }

    let removals = leaving.values().map(|it| ImportEdit::Remove(it.position()));
    changes.derived.extend(removals);
    changes.kept = kept_imports(usage, plan);
    changes
}

fn edit_for(addition: &Addition, replaced: Option<LeafRef>) -> ImportEdit {
    let new = addition.import.clone();
    let conditional = addition
        .like
        .as_ref()
        .filter(|it| it.statement().is_conditional || it.scope.kind() == ScopeKind::Function);
    match (replaced, conditional) {
        (Some(old), _) => ImportEdit::Replace {
            old: old.position(),
            new,
        },
        (None, Some(like)) => ImportEdit::AddLike {
            statement: like.statement().span,
            new,
        },
        (None, None) => ImportEdit::Add {
            scope: addition.scope.scope().span,
            new,
        },
    }
}

fn leaving(usage: &ImportUsage, plan: &ImportPlan) -> BTreeMap<FileOffset, LeafRef> {
    let lost = usage.lost.values().map(|lost| &lost.leaf);
    let moved = usage
        .moved
        .values()
        .filter(|it| it.is_exact())
        .map(|it| &it.leaf);
    let is_leaving = |leaf: &&LeafRef| {
        !plan.relied.contains_key(&leaf.id())
            && !plan.retargets.contains_key(&leaf.id())
            && usage.is_vacant(leaf)
    };
    let leaving = lost.chain(moved).filter(is_leaving);
    leaving.map(|leaf| (leaf.id(), leaf.clone())).collect()
}

/// The new import for a moved item that no new text names: a trait, or one that was unused.
fn unnamed_successor(usage: &ImportUsage, plan: &ImportPlan, moved: &Moved) -> Option<Import> {
    let was_used = usage.lost.contains_key(&moved.leaf.id());
    let name = usage.names.program()[moved.to].last_name();
    if (was_used && !usage.may_bring_trait(&moved.leaf))
        || usage.is_imported_beside(moved, name, plan)
    {
        return None;
    }

    let binds = match plan.can_bind(usage, &moved.leaf.scope, name) {
        true => Binds::Name(name.clone()),
        false if moved.leaf.scope.file().has_packages() => return None,
        false => Binds::Nothing,
    };
    let path = usage.retarget(moved, plan)?.import.path;
    Some(Import::new(path, binds))
}

fn kept_imports(usage: &ImportUsage, plan: &ImportPlan) -> Vec<KeptImport> {
    let lost = usage.lost.values().map(|lost| &lost.leaf);
    let moved = usage.moved.values().map(|moved| &moved.leaf);
    let own: BTreeMap<_, _> = lost
        .chain(moved)
        .filter(|it| usage.is_own(it))
        .map(|it| (it.id(), it))
        .collect();

    let mut kept = Vec::new();
    for (id, leaf) in own {
        if plan.retargets.contains_key(&id)
            || plan.relied.contains_key(&id)
            || usage.is_vacant(leaf)
        {
            continue;
        }
        let span = leaf.leaf().span;
        kept.extend(reason_to_keep(usage, leaf).map(|reason| KeptImport { span, reason }));
    }
    kept
}

fn reason_to_keep(usage: &ImportUsage, leaf: &LeafRef) -> Option<KeptFor> {
    let is_named = leaf.bound_name().is_some() && usage.may_go(leaf);
    if is_named && usage.is_unused(leaf) {
        return Some(KeptFor::Trait);
    }
    if is_named
        && usage.has_user_here(leaf, DocLinks::Count)
        && !usage.has_user_here(leaf, DocLinks::Follow)
    {
        return Some(KeptFor::DocLink);
    }

    let Some(moved) = usage.moved.get(&leaf.id()) else {
        let is_spare = leaf.scope.file().has_packages()
            && leaf.bound_name().is_some()
            && leaf.is_reexport()
            && !usage.is_rewritten(leaf)
            && !usage.has_user_here(leaf, DocLinks::Count);
        return is_spare.then_some(KeptFor::Export);
    };
    let resolution = usage.names.resolve(&moved.reference);
    let follows = resolution
        .leaves()
        .any(|it| usage.names.ledger.redirect(&it.id()).is_some());
    (!follows).then_some(KeptFor::OtherUsers)
}

//! The imports that a file is to gain or have changed, and what names mean once it has them.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::file::FileNames;
use super::leaf_ref::LeafRef;
use super::ledger::Redirect;
use super::resolution::{Namespace, Resolution};
use super::resolver::Viewpoint;
use super::scope_ref::{FileOffset, ScopeRef};
use super::usage::ImportUsage;
use crate::lang::{Import, Item, ItemPath, Name, PathRoot};
use crate::term::Span;

pub struct Addition {
    pub scope: ScopeRef,
    /// The import that the rewritten code went through. The new one shares its conditions.
    pub like: Option<LeafRef>,
    pub import: Import,
    /// The path as `using` has it.
    pub quoted: ItemPath,
    /// Some code that needs it is compiled whenever it is.
    pub is_always_used: bool,
    /// It has another name or form than in `using`, where that could not be had.
    pub is_fallback: bool,
}

/// An import that is to lead elsewhere, under the name that it has.
pub struct Retarget {
    pub leaf: LeafRef,
    pub import: Import,
    pub redirect: Redirect,
}

/// A name in a scope.
pub type Binding = (FileOffset, Name);

#[derive(Default)]
pub struct ImportPlan {
    pub additions: BTreeMap<Binding, Addition>,
    pub retargets: BTreeMap<FileOffset, Retarget>,
    /// The imports that new text goes through.
    pub relied: BTreeMap<FileOffset, LeafRef>,
    /// New text needs these names to go on meaning what they do.
    pub looked_up: FxHashSet<Binding>,
}

/// What a path would mean, were it written.
pub enum Meaning {
    Other,
    /// Through an import that is to be added.
    Added(Binding),
    Present(Resolution),
    /// Through an import that is to be changed.
    Redirected(Resolution),
}

impl ImportPlan {
    /// Those that only some configurations would use, and those of a package that is also being
    /// imported under an alias, since a variable hides its name somewhere.
    pub fn poor_additions(&self) -> impl Iterator<Item = &Binding> {
        let has_aliased_twin = |addition: &Addition| {
            self.additions.values().any(|other| {
                other.is_fallback
                    && !addition.is_fallback
                    && other.import.path == addition.import.path
                    && other.import.form == addition.import.form
                    && other.scope.is(&addition.scope)
            })
        };
        let additions = self.additions.iter();
        let poor = additions.filter(move |(_, it)| !it.is_always_used || has_aliased_twin(it));
        poor.map(|(binding, _)| binding)
    }

    pub fn redirect<'p>(&'p self, leaf: &LeafRef, names: &'p FileNames) -> Option<&'p Redirect> {
        let own = self.retargets.get(&leaf.id()).map(|it| &it.redirect);
        own.or_else(|| names.ledger.redirect(&leaf.id()))
    }

    /// Whether `path` means one of `wanted` there, once the plan is carried out.
    pub fn meaning(
        &self,
        names: &FileNames,
        path: &ItemPath,
        from: Viewpoint,
        namespace: Namespace,
        wanted: &[Item],
    ) -> Meaning {
        let resolution = names.resolver.path(path, from, namespace);
        self.meaning_of(names, path, resolution, namespace, wanted)
    }

    /// The same, where it is known how `path` resolves before the plan.
    pub fn meaning_of(
        &self,
        names: &FileNames,
        path: &ItemPath,
        resolution: Resolution,
        namespace: Namespace,
        wanted: &[Item],
    ) -> Meaning {
        let is_wanted = |items: &[Item]| items.iter().any(|item| wanted.contains(item));

        if let Some((binding, addition)) = self.addition_for(path, &resolution) {
            let mut quoted = addition.quoted.clone();
            quoted.segments.extend_from_slice(&path.segments[1..]);
            let added = names.resolve_quoted(&quoted, names.top.library(), namespace);
            let possible = added.possible_targets().filter_map(|it| it.referent.item());
            return match is_wanted(&possible.collect::<Vec<_>>()) {
                true => Meaning::Added(binding.clone()),
                false => Meaning::Other,
            };
        }

        let redirect = resolution
            .leaves()
            .find_map(|leaf| self.redirect(leaf, names));
        if let Some(Redirect { old, new }) = redirect {
            let moved = |item: &Item| {
                let mut moved = new.clone();
                moved.path.extend_from_slice(item.path_below(old)?);
                Some(moved)
            };
            let items: Vec<_> = resolution.items().iter().filter_map(moved).collect();
            return match is_wanted(&items) {
                true => Meaning::Redirected(resolution),
                false => Meaning::Other,
            };
        }

        // No doubt is reported from here, so it needs no place.
        let at = Span::at(0);
        let is_visible = !resolution.targets.iter().any(|it| it.is_private);
        match is_visible && names.compare(path, &resolution, wanted, at).is_yes() {
            true => Meaning::Present(resolution),
            false => Meaning::Other,
        }
    }

    fn addition_for(
        &self,
        path: &ItemPath,
        resolution: &Resolution,
    ) -> Option<(&Binding, &Addition)> {
        let (PathRoot::Scope, Some(first)) = (path.root, path.segments.first()) else {
            return None;
        };
        let mut searched = resolution.searched.iter();
        searched.find_map(|scope| {
            self.additions
                .get_key_value(&(scope.clone(), first.clone()))
        })
    }

    /// Notes that new text goes the way of `resolution`.
    pub fn rely_on(&mut self, path: &ItemPath, resolution: &Resolution, names: &FileNames) {
        for leaf in resolution.leaves() {
            self.relied.insert(leaf.id(), leaf.clone());
            // What lies beyond an import that is changed is no longer needed.
            if self.redirect(leaf, names).is_some() {
                break;
            }
        }
        if let Some(first) = path.segments.first() {
            let scopes = resolution.searched.iter().cloned();
            self.looked_up
                .extend(scopes.map(|scope| (scope, first.clone())));
        }
    }

    /// Whether `scope` can import `name` without changing what any other code means.
    pub fn can_bind(&self, usage: &ImportUsage, scope: &ScopeRef, name: &Name) -> bool {
        let binding = (scope.id(), name.clone());
        if self.additions.contains_key(&binding)
            || self.looked_up.contains(&binding)
            || !scope.contents().declarations_of(name).is_empty()
        {
            return false;
        }

        let mut holders = scope
            .leaves()
            .filter(|leaf| leaf.bound_name() == Some(name));
        let is_given_up = |leaf: &LeafRef| {
            usage.is_vacant(leaf)
                && !self.relied.contains_key(&leaf.id())
                && !self.retargets.contains_key(&leaf.id())
        };
        holders.all(|leaf| is_given_up(&leaf)) && !usage.would_capture(scope, name)
    }
}

impl ImportUsage<'_, '_> {
    /// Whether code that stays has `name` mean something, which an import in `scope` would hide.
    fn would_capture(&self, scope: &ScopeRef, name: &Name) -> bool {
        let names = self.names;
        let passes_scope = |resolution: &Resolution| {
            !resolution.is_empty() && resolution.searched.contains(&scope.id())
        };
        let path = ItemPath {
            root: PathRoot::Scope,
            segments: vec![name.clone()],
        };
        let from = Viewpoint::code(scope, scope.scope().span.end());
        let is_bound = !names
            .resolver
            .path(&path, from, Namespace::Last)
            .targets
            .is_empty();
        if is_bound && self.survivors.spells(name) {
            return true;
        }

        let Some(references) = scope.references_to(name) else {
            return true;
        };
        let is_captured = references.iter().any(|it| {
            let is_leaving = it.leaf().is_some_and(|leaf| self.is_vacant(leaf));
            it.length == 1
                && self.survivors.has(it)
                && !is_leaving
                && passes_scope(&names.resolve(it))
                && !names.is_local(it)
        });

        // Where an import gives up the name, its users in other files have let go of it.
        let is_given_up = scope.leaves().any(|leaf| leaf.bound_name() == Some(name));
        let inner_files = names.run.workspace.files_within(scope).tops;
        let is_captured_in = |top: &ScopeRef| {
            let mut references = top.references_to(name).unwrap_or_default();
            references.retain(|it| it.length == 1 && passes_scope(&names.resolver.reference(it)));
            names.has_any_free(top, &references)
        };
        is_captured || (!is_given_up && inner_files.iter().any(is_captured_in))
    }
}

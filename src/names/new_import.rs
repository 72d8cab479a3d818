//! Spells an item by an import that the file does not have yet, or else by its whole path.

use super::full_path::FullPath;
use super::leaf_ref::LeafRef;
use super::occurrence::Reference;
use super::plan::Addition;
use super::resolution::Namespace;
use super::resolver::Viewpoint;
use super::scope_ref::ScopeRef;
use super::spelling::{Request, Speller, Spelling};
use crate::lang::{Binds, Import, ItemPath, PathRoot};

impl Speller<'_, '_> {
    pub(super) fn by_new_import(&mut self, request: &Request) -> Option<Spelling> {
        let path = ItemPath {
            root: PathRoot::Scope,
            segments: request.quoted.spelling(),
        };
        if request.is_hidden_by_local(&path) {
            return None;
        }

        let name = &path.segments[0];
        let lookup = self.resolve(request, &path);
        let replaced = self.replaced_import(request);
        let homes = [
            replaced.map(|leaf| (leaf.scope.clone(), Some(leaf))),
            Some((request.scope.module().clone(), None)),
        ];

        let (scope, like) = homes.into_iter().flatten().find(|(scope, _)| {
            lookup.searched.contains(&scope.id())
                && request.scope.outwards().any(|it| it.is(scope))
                && !self.forbidden.contains(&(scope.id(), name.clone()))
                && self.plan.can_bind(self.usage, scope, name)
        })?;
        let addition = self.addition(request, scope, like)?;
        self.plan
            .additions
            .insert((addition.scope.id(), name.clone()), addition);
        self.attempt(request, path)
    }

    /// The import of this file that gave the matched path its first name.
    pub(super) fn replaced_import(&self, request: &Request) -> Option<LeafRef> {
        let matched = request.matched.as_ref()?;
        let start = self.usage.names.resolve(&matched.with_length(1));
        // Under several conditional imports, the code needs a new one under all their conditions.
        let [target] = start.targets.as_slice() else {
            return None;
        };

        let named = target
            .route
            .iter()
            .find(|leaf| leaf.bound_name().is_some())?;
        let is_usable = self.usage.is_own(named) && !named.names_a_library();
        (is_usable && self.usage.names.may_edit(named)).then(|| named.clone())
    }

    fn addition(
        &self,
        request: &Request,
        scope: ScopeRef,
        like: Option<LeafRef>,
    ) -> Option<Addition> {
        let Import {
            path: quoted,
            binds,
            ..
        } = request.quoted.import.clone();
        let path = self.full_path(request, &quoted, Viewpoint::import(&scope))?;
        // A library needs no import.
        if path.segments.len() == 1
            && path.root != PathRoot::Top
            && binds == Binds::Name(path.segments[0].clone())
        {
            return None;
        }

        Some(Addition {
            is_always_used: like.as_ref().is_some_and(|leaf| self.usage.is_vacant(leaf)),
            is_fallback: false,
            scope,
            like,
            import: Import::new(path, binds),
            quoted,
        })
    }

    pub(super) fn full_path(
        &self,
        request: &Request,
        quoted: &ItemPath,
        from: Viewpoint,
    ) -> Option<ItemPath> {
        let names = self.usage.names;
        let standard_name =
            |matched: &Reference| names.standard_name_in(&matched.path(), &names.resolve(matched));
        let full = FullPath {
            quoted,
            from,
            namespace: if from.is_import {
                Namespace::Any
            } else {
                request.namespace
            },
            standard_name: request.matched.as_ref().and_then(standard_name),
        };
        names.full_path(self.plan, &full)
    }
}

//! Whether an import brings a trait into scope.

use super::file::FileNames;
use super::leaf_ref::LeafRef;
use super::resolution::{Namespace, Referent, Target};
use super::scope_ref::{FileOffset, ScopeRef};
use crate::lang::{Binds, ItemKind, NameStyle, Owner};
use crate::term::with_stack;

pub struct TraitSearch<'a, 't> {
    names: &'t FileNames<'a, 't>,
    visited: Vec<FileOffset>,
}

impl<'a, 't> TraitSearch<'a, 't> {
    pub fn new(names: &'t FileNames<'a, 't>) -> Self {
        Self {
            names,
            visited: Vec::new(),
        }
    }

    /// `None` if it is an item of a library that is not read, with the name of a type or a trait.
    pub fn is_trait(&self, leaf: &LeafRef) -> Option<bool> {
        let resolution = self.names.resolver.import(leaf, Namespace::Any);
        let kinds: Vec<_> = resolution
            .possible_targets()
            .map(|it| it.referent.kind())
            .collect();
        if kinds.contains(&Some(ItemKind::Trait)) {
            return Some(true);
        }

        let style = |name| self.names.language().name_style(name);
        let last = leaf.import().path.segments.last();
        let is_known = !kinds.is_empty() && !kinds.contains(&None);
        (is_known || last.map(style) != Some(NameStyle::Type)).then_some(false)
    }

    pub fn in_glob(&mut self, glob: &LeafRef) -> bool {
        let containers = self.names.resolver.import(glob, Namespace::Prefix);
        let targets: Vec<_> = containers.possible_targets().collect();
        targets.is_empty()
            || targets
                .into_iter()
                .any(|it| self.in_container(it, &glob.scope))
    }

    fn in_container(&mut self, container: &Target, viewer: &ScopeRef) -> bool {
        let language = self.names.language();
        if let Referent::Unseen(item, _) = &container.referent {
            let is_enumeration =
                item.path.last().map(|it| language.name_style(it)) == Some(NameStyle::Type);
            return !is_enumeration
                && (item.owner != Owner::Standard || language.has_standard_traits(item));
        }

        let bodies = self.names.resolver.bodies(&container.referent);
        bodies.is_empty() || bodies.iter().any(|body| self.in_scope(body, viewer))
    }

    fn in_scope(&mut self, scope: &ScopeRef, viewer: &ScopeRef) -> bool {
        if self.visited.contains(&scope.id()) {
            return false;
        }
        self.visited.push(scope.id());

        let mut declarations = scope.contents().declarations.iter();
        if declarations.any(|it| it.kind == ItemKind::Trait && scope.shows(it.visibility, viewer)) {
            return true;
        }
        let mut visible = scope
            .leaves()
            .filter(|it| scope.shows(it.statement().visibility, viewer));
        visible.any(|leaf| match leaf.import().binds {
            Binds::Members => with_stack(|| self.in_glob(&leaf)),
            _ => self.is_trait(&leaf).unwrap_or(true),
        })
    }
}

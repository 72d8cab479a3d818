//! Finds what a name means in a language of packages.

use super::leaf_ref::LeafRef;
use super::lookup::generic_name;
use super::occurrence::Reference;
use super::resolution::{Namespace, Referent, Resolution, Target};
use super::resolver::{Resolver, Viewpoint};
use super::scope_ref::ScopeRef;
use crate::lang::outline::ScopeKind;
use crate::lang::{ImportForm, Item, ItemKind, Library, Name, Owner, PackageStep, PathRoot};

impl Resolver<'_> {
    pub(super) fn first_name_among_packages(
        &self,
        root: PathRoot,
        name: &Name,
        from: Viewpoint,
    ) -> Resolution {
        let library = from.scope.library();
        if root == PathRoot::Global {
            return self.package_named(name, library);
        }

        let mut found = self.in_scopes(name, from);
        if !found.is_settled() {
            let beside = self.declared_beside(from.scope.top(), name, from.scope);
            if !beside.targets.is_empty() {
                found.guesses.clear();
            }
            found.add(beside);
        }
        if !found.is_settled() {
            found.add(self.in_prelude(name, library, Namespace::Any));
        }
        found
    }

    fn in_scopes(&self, name: &Name, from: Viewpoint) -> Resolution {
        let mut found = Resolution::default();
        let mut is_modules = false;
        for scope in from.scope.visible_scopes() {
            if !is_modules
                && let Some(generic) = generic_name(scope, name, from.offset, Namespace::Any)
            {
                found.add(Resolution::of(generic));
                break;
            }

            is_modules |= scope.contents().module_names.contains(name) && is_seen(scope, from);
            let is_passed =
                is_modules && scope.kind() != ScopeKind::Module && !scope.is(from.scope);
            if !is_passed && is_seen(scope, from) {
                let bound = self.name_in(scope, name, scope, Namespace::Any);
                found.add(bound.map_targets(|target| as_bound_in(scope, target, from)));
            }
            if found.is_settled() {
                break;
            }
        }
        found
    }

    /// What the other files of a package declare.
    fn declared_beside(&self, top: &ScopeRef, name: &Name, viewer: &ScopeRef) -> Resolution {
        let mut found = Resolution::default();
        for other in self.workspace.declarers_beside(top, name) {
            found.add(self.named_in(&self.at_hand(other), name, viewer, Namespace::Any));
        }
        found.searched.clear();
        found
    }

    fn package_named(&self, name: &Name, from: &Library) -> Resolution {
        match self.workspace.package(PackageStep::Named(name), from) {
            Some(top) => self.module(&top),
            None => unread_package(&self.language().package_name(name)),
        }
    }

    /// A strategy means the standard package, even where the project has one of its name.
    pub fn quoted_package(&self, name: &Name, from: &Library) -> Resolution {
        match self.language().is_standard_library(name) {
            true => unread_package(name),
            false => self.package_named(name, from),
        }
    }

    /// Follows the path of an import. It goes through modules, whatever else their packages have
    /// under their names.
    pub fn imported_members(
        &self,
        mut start: Resolution,
        names: &[Name],
        viewer: &ScopeRef,
        last: Namespace,
    ) -> Resolution {
        let modules = names
            .len()
            .saturating_sub(usize::from(last != Namespace::Prefix));
        for (position, name) in names.iter().enumerate() {
            let inner = match start.targets.first().map(|it| &it.referent) {
                Some(Referent::Module(top)) if position < modules => self
                    .workspace
                    .package(PackageStep::Inner(name), top.library()),
                _ => None,
            };
            match inner {
                Some(inner) => start = self.module(&inner),
                None => return self.members(start, &names[position..], viewer, last),
            }
        }
        start
    }

    pub(super) fn member_among_packages(
        &self,
        container: &Referent,
        name: &Name,
        viewer: &ScopeRef,
    ) -> Resolution {
        // What follows a variable is as unknown as the variable.
        let Some(item) = container.item() else {
            return Resolution::of(container.clone());
        };
        let unseen = || Resolution::of(Referent::Unseen(item.member(name), None));
        let Referent::Module(top) = container else {
            return unseen();
        };

        let mut found = self.name_in(top, name, viewer, Namespace::Any);
        found.add(self.declared_beside(top, name, viewer));
        if found.targets.is_empty()
            && let Some(inner) = self
                .workspace
                .package(PackageStep::Inner(name), top.library())
        {
            return self.module(&inner);
        }
        if found.is_empty() { unseen() } else { found }
    }
}

fn unread_package(name: &Name) -> Resolution {
    let top = Item::top_of(Owner::Unread(name.clone()));
    Resolution::of(Referent::Unseen(top, Some(ItemKind::Module)))
}

/// Only the code that stands directly in a class sees its names.
fn is_seen(scope: &ScopeRef, from: Viewpoint) -> bool {
    let mut closures = scope.contents().closures.iter();
    scope.kind() != ScopeKind::Class
        || (scope.is(from.scope) && !closures.any(|it| it.range().contains(&from.offset)))
}

/// A function's name never leads further out, and a class's does until it has been bound.
fn as_bound_in(scope: &ScopeRef, mut target: Target, from: Viewpoint) -> Target {
    match (scope.kind(), &target.referent) {
        (ScopeKind::Function, _) => target.is_conditional = false,
        (ScopeKind::Class, Referent::Declared(declared)) if target.route.is_empty() => {
            target.is_conditional |= from.offset < declared.declaration().definition.takes_effect;
        }
        _ => {}
    }
    target
}

impl Reference {
    /// `false` if it goes through another import of the same package.
    pub fn is_served_by(&self, leaf: &LeafRef) -> bool {
        if !matches!(leaf.import().form, ImportForm::Package(_)) || self.mention().is_none() {
            return true;
        }
        let whole = self.with_length(self.all_segments().len());
        leaf.serves(&whole.path().segments)
    }
}

impl LeafRef {
    /// Of `import a.b` and `import a.c`, a path needs the one that it has the most in common with.
    pub fn serves(&self, path: &[Name]) -> bool {
        if self.bound_name() != path.first() {
            return true;
        }
        let fit = |leaf: &Self| {
            let ImportForm::Package(inner) = &leaf.import().form else {
                return None;
            };
            let pairs = inner.iter().zip(&path[1..]);
            let shared = pairs.take_while(|(loaded, used)| loaded == used).count();
            Some((shared, shared == inner.len()))
        };

        let own = fit(self);
        let mut rivals = self
            .scope
            .leaves_where(|it| it.bound_name() == path.first());
        own.is_none() || rivals.all(|rival| rival.statement().is_conditional || fit(&rival) <= own)
    }
}

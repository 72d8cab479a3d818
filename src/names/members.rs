//! Follows the later segments of a path: into modules, enumerations and aliases of types.

use super::resolution::{Doubt, DoubtCause, Guess, Namespace, Referent, Resolution, Target};
use super::resolver::{Resolver, TARGET_LIMIT, Viewpoint};
use super::scope_ref::ScopeRef;
use crate::lang::{Item, ItemKind, Name, Owner};

impl Resolver<'_> {
    /// Follows `names` from `start`.
    pub fn members(
        &self,
        mut start: Resolution,
        names: &[Name],
        viewer: &ScopeRef,
        last: Namespace,
    ) -> Resolution {
        for (position, name) in names.iter().enumerate() {
            let is_last = position + 1 == names.len();
            let namespace = if is_last { last } else { Namespace::Prefix };
            start = self.step(start, name, viewer, namespace);
        }
        start
    }

    fn step(
        &self,
        containers: Resolution,
        name: &Name,
        viewer: &ScopeRef,
        namespace: Namespace,
    ) -> Resolution {
        let mut members = Resolution {
            doubt: containers.doubt,
            ..Resolution::default()
        };
        for container in containers.targets.iter().take(TARGET_LIMIT) {
            let found = self.member(&container.referent, name, viewer, namespace);
            members.add(found.map_targets(|member| member.within(container)));
        }
        for Guess { target, doubt } in containers.guesses.into_iter().take(TARGET_LIMIT) {
            let found = self.member(&target.referent, name, viewer, namespace);
            members
                .guesses
                .extend(found.targets.into_iter().map(|member| Guess {
                    target: member.within(&target),
                    doubt: doubt.clone(),
                }));
        }

        members.searched = containers.searched;
        members
    }

    fn member(
        &self,
        container: &Referent,
        name: &Name,
        viewer: &ScopeRef,
        namespace: Namespace,
    ) -> Resolution {
        if viewer.file().has_packages() {
            return self.member_among_packages(container, name, viewer);
        }
        if let Some(aliased) = self.aliased_type(container) {
            return self.step(aliased, name, viewer, namespace);
        }

        let mut found = Resolution::default();
        for body in self.bodies(container) {
            let mut visible = self.name_in(&body, name, viewer, namespace);
            if visible.targets.is_empty() {
                let hidden = self.named_in(&body, name, &body, namespace);
                visible.add(hidden.map_targets(|target| Target {
                    is_private: true,
                    ..target
                }));
            }
            found.add(visible);
        }
        let is_cut_short = found
            .doubt
            .as_ref()
            .is_some_and(|it| it.cause == DoubtCause::TooDeep);
        if !found.targets.is_empty() || !found.guesses.is_empty() || is_cut_short {
            return found;
        }

        let Some(item) = container.item() else {
            return found;
        };
        if let (Referent::Module(top), Namespace::Macro, []) =
            (container, namespace, &item.path[..])
        {
            let exported = self.macro_beyond_scope(name, top);
            if !exported.targets.is_empty() {
                return exported;
            }
        }
        if let Some(listed) = self.listed_members(&item, name, namespace) {
            return listed;
        }
        // It is an associated item, or a macro declares it, or its library is not read.
        if namespace != Namespace::Prefix && self.has_member(container, name, viewer) {
            return Resolution::default();
        }
        Resolution::of(Referent::Unseen(item.member(name), None))
    }

    /// Whether a container that is read has any item of this name.
    fn has_member(&self, container: &Referent, name: &Name, viewer: &ScopeRef) -> bool {
        let has_it = |body: &ScopeRef| {
            let found = self.name_in(body, name, viewer, Namespace::Any);
            !found.targets.is_empty()
        };
        self.bodies(container).iter().any(has_it)
    }

    /// What the table of the standard library has. `None` if it has no item of that name.
    pub(super) fn listed_members(
        &self,
        container: &Item,
        name: &Name,
        namespace: Namespace,
    ) -> Option<Resolution> {
        if container.owner != Owner::Standard {
            return None;
        }
        let listed = self.language().standard_members(container, name)?;
        if listed.is_empty() {
            return None;
        }

        let admitted = listed.into_iter().filter(|it| namespace.admits(it.kind));
        let targets = admitted.map(|it| Target::new(Referent::Unseen(it.item, Some(it.kind))));
        Some(Resolution {
            targets: targets.collect(),
            ..Resolution::default()
        })
    }

    /// What `container` stands for, if it is an alias of a type.
    pub(super) fn aliased_type(&self, container: &Referent) -> Option<Resolution> {
        let (scope, path) = match container {
            Referent::Generic { scope, alias_of } => (scope, alias_of.as_ref()?),
            Referent::Declared(declared) => {
                let alias_of = &declared.declaration().definition.alias_of;
                (&declared.scope, alias_of.as_ref()?)
            }
            Referent::Module(_) | Referent::Unseen(..) => return None,
        };

        let span = scope.scope().span;
        let from = Viewpoint::code(scope, span.end());
        let too_long = || Doubt::new(DoubtCause::TooDeep, scope, span);
        Some(self.chained(too_long, || {
            let aliased = self.path(path, from, Namespace::Prefix);
            let further = aliased
                .targets
                .first()
                .and_then(|it| self.aliased_type(&it.referent));
            // The imports of the alias's own scope are not those of the code that uses it.
            further
                .unwrap_or(aliased)
                .map_targets(|target| Target::new(target.referent))
        }))
    }

    /// The scopes that hold the members of `container`, as far as they are read.
    pub(super) fn bodies(&self, container: &Referent) -> Vec<ScopeRef> {
        let bodies = match container {
            Referent::Module(scope) if scope.file().has_packages() => {
                self.workspace.tops_of_package(scope)
            }
            Referent::Module(scope) => vec![scope.clone()],
            Referent::Declared(declared) if declared.declaration().kind != ItemKind::Macro => {
                self.workspace.bodies(declared)
            }
            _ => Vec::new(),
        };
        bodies.into_iter().map(|body| self.at_hand(body)).collect()
    }
}

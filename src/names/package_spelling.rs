//! The imports that a written path needs, in a language of packages.

use super::leaf_ref::LeafRef;
use super::plan::{Addition, Meaning};
use super::resolution::{DoubtCause, Namespace, Referent, Resolution};
use super::scope_ref::ScopeRef;
use super::spelling::{Request, Speller, Spelling};
use crate::lang::outline::{ScopeKind, Visibility};
use crate::lang::{Binds, Import, ImportForm, ItemPath, Name, Owner, PathRoot};
use crate::term::Role;

impl Speller<'_, '_> {
    /// `false` if its name alone keeps the item to another package.
    pub(super) fn is_exported_to(&self, request: &Request) -> bool {
        let names = self.usage.names;
        request
            .wanted
            .iter()
            .all(|item| match (&item.owner, item.path.first()) {
                (Owner::Read(package), Some(name)) if package != names.top.library() => {
                    names.language().visibility_by_name(name) != Some(Visibility::Library)
                }
                _ => true,
            })
    }

    /// By the first import that can be added: as `using` has it, or else in another form.
    pub(super) fn by_importing_package(&mut self, request: &Request) -> Option<Spelling> {
        let names = self.usage.names;
        let project = names.run.workspace.project;
        if !project.may_import(names.top.library(), &request.wanted.first()?.owner) {
            return None;
        }

        let quoted = request.quoted.path().segments;
        let imports = names
            .language()
            .imports_for(&request.quoted.import, &quoted);
        let with_path = |import: Import| {
            let mut segments = vec![import.bound_name()?.clone()];
            segments.extend_from_slice(&quoted[import.path.segments.len()..]);
            let root = PathRoot::Scope;
            Some((import, ItemPath { root, segments }))
        };
        let candidates: Vec<_> = imports.into_iter().filter_map(with_path).collect();

        // One that is being added for other code is better than one more.
        for (import, path) in &candidates {
            let mut additions = self.plan.additions.values();
            if additions.any(|it| it.import == *import)
                && let Some(spelling) = self.attempt(request, path.clone())
            {
                return Some(spelling);
            }
        }
        let mut candidates = candidates.into_iter();
        candidates.find_map(|(import, path)| self.by_import(request, import, path))
    }

    fn by_import(&mut self, request: &Request, import: Import, path: ItemPath) -> Option<Spelling> {
        let name = &path.segments[0];
        let lookup = self.resolve(request, &path);
        let is_after_glob = lookup
            .guesses
            .iter()
            .any(|it| it.doubt.cause == DoubtCause::UnreadGlob);
        let may_be_rebound = is_after_glob && import.form == ImportForm::Item;
        if request.is_hidden_by_local(&path) || may_be_rebound {
            return None;
        }

        let replaced = self.replaced_import(request);
        let replaced = replaced.filter(|leaf| leaf.scope.kind() != ScopeKind::Class);
        let homes = [
            replaced.map(|leaf| (leaf.scope.clone(), Some(leaf))),
            Some((request.scope.module().clone(), None)),
        ];
        let (scope, like) = homes.into_iter().flatten().find(|(scope, _)| {
            lookup.searched.contains(&scope.id())
                && !self.forbidden.contains(&(scope.id(), name.clone()))
                && self.may_add(&import, name, scope)
        })?;

        let runs_always = like
            .as_ref()
            .is_none_or(|it| !it.statement().is_conditional);
        if runs_always
            && self
                .usage
                .names
                .would_start_import_cycle(request.quoted, &scope)
        {
            return None;
        }

        let binding = (scope.id(), name.clone());
        let addition = Addition {
            is_fallback: import != request.quoted.import,
            ..addition(scope, like, import)
        };
        self.plan.additions.insert(binding.clone(), addition);
        let spelling = self.attempt(request, path);
        if spelling.is_none() {
            self.plan.additions.remove(&binding);
        }
        spelling
    }

    fn may_add(&self, import: &Import, name: &Name, scope: &ScopeRef) -> bool {
        let names = self.usage.names;
        let bound = names.resolver.named_in(scope, name, scope, Namespace::Any);
        let new = names
            .resolve_quoted(&import.path, scope.library(), Namespace::Any)
            .items();
        // It is there already, but comes too late or under a condition.
        let is_repeated = scope.file().binds_in_order()
            && !bound.targets.is_empty()
            && bound.targets.iter().all(|it| {
                !it.route.is_empty() && it.referent.item().is_some_and(|item| new.contains(&item))
            });
        if is_repeated {
            return !self
                .plan
                .additions
                .contains_key(&(scope.id(), name.clone()));
        }

        let beside = names.run.workspace.declarers_beside(&names.top, name);
        beside.is_empty() && self.plan.can_bind(self.usage, scope, name)
    }

    /// Notes the imports that `path` goes through. `None` if they do not reach its place.
    pub(super) fn use_imports(
        &mut self,
        request: &Request,
        path: &ItemPath,
        meaning: &Meaning,
    ) -> Option<()> {
        let unloaded = self.module_to_load(request, path);
        let resolution = match meaning {
            Meaning::Other => return None,
            Meaning::Present(resolution) | Meaning::Redirected(resolution) => resolution,
            Meaning::Added(binding) => {
                let Addition {
                    scope,
                    like,
                    import,
                    ..
                } = &self.plan.additions[binding];
                if like
                    .as_ref()
                    .is_some_and(|like| !self.has_run(request, like))
                {
                    return None;
                }
                return match unloaded.filter(|module| !import.loaded_path().starts_with(module)) {
                    Some(module) => self.load(module, path, scope.clone(), like.clone()),
                    None => Some(()),
                };
            }
        };

        let needed = self.usable_part(request, path, resolution)?;
        let is_loaded = |module: &Vec<Name>| {
            needed
                .leaves()
                .any(|it| it.import().loaded_path().starts_with(module))
        };
        if let Some(module) = unloaded.filter(|it| !is_loaded(it)) {
            let like = needed.leaves().next()?;
            return self.load(module, path, like.scope.clone(), Some(like.clone()));
        }
        self.plan.rely_on(path, &needed, self.usage.names);
        Some(())
    }

    /// The ways to the item that the new text can count on. `None` if there is none.
    fn usable_part(
        &self,
        request: &Request,
        path: &ItemPath,
        found: &Resolution,
    ) -> Option<Resolution> {
        let is_usable = |leaf: &LeafRef| match self.usage.is_own(leaf) {
            _ if !self.suits(request, leaf) => false,
            true => !self.usage.is_rewritten(leaf) && self.has_run(request, leaf),
            false => self.is_meant_for_others(request, path, leaf),
        };
        let mut usable = found.clone();
        usable.targets.retain(|it| it.route.iter().all(is_usable));
        usable
            .guesses
            .retain(|it| it.target.route.iter().all(is_usable));

        let mut best = usable.clone();
        best.targets.retain(|it| {
            it.route
                .first()
                .is_none_or(|leaf| leaf.serves(&path.segments))
        });
        [best, usable]
            .into_iter()
            .find(|it| it.possible_targets().next().is_some())
    }

    fn suits(&self, request: &Request, leaf: &LeafRef) -> bool {
        match leaf.import().form {
            ImportForm::Type => request.role != Role::Expression,
            ImportForm::Default => {
                request.quoted.import.path.segments.len() == 1 || self.was_needed(request, leaf)
            }
            _ => true,
        }
    }

    /// `util.os.getcwd` may work, but `os` is no part of what `util` offers.
    fn is_meant_for_others(&self, request: &Request, path: &ItemPath, leaf: &LeafRef) -> bool {
        let is_written = leaf
            .bound_name()
            .is_some_and(|it| path.segments[1..].contains(it));
        let is_projects = request
            .wanted
            .iter()
            .all(|it| matches!(it.owner, Owner::Read(_)));
        !is_written || (leaf.is_reexport() && is_projects) || self.was_needed(request, leaf)
    }

    fn was_needed(&self, request: &Request, leaf: &LeafRef) -> bool {
        let is_beside = |other: &LeafRef| {
            other.scope.is(&leaf.scope) && other.statement().span == leaf.statement().span
        };
        self.matched(request)
            .is_some_and(|it| it.leaves().any(is_beside))
    }

    /// Whether an import of this file has been run whenever the requested place is.
    fn has_run(&self, request: &Request, leaf: &LeafRef) -> bool {
        let mut unevaluated = request.scope.contents().unevaluated.iter();
        let is_evaluated = !unevaluated.any(|it| it.range().contains(&request.offset));
        if !leaf.scope.file().binds_in_order() || !is_evaluated || self.was_needed(request, leaf) {
            return true;
        }
        let mut between = request
            .scope
            .outwards()
            .take_while(|it| !it.is(&leaf.scope));
        let runs_later = between.any(|it| it.kind() == ScopeKind::Function);

        let statement = leaf.statement().span;
        let mut branches = leaf.scope.contents().conditional.iter();
        (runs_later || statement.end() <= request.offset)
            && branches.all(|it| !it.contains(statement) || it.range().contains(&request.offset))
    }

    /// The innermost module after the first name of `path` that needs an import of its own, unless
    /// the matched code went through it.
    fn module_to_load(&self, request: &Request, path: &ItemPath) -> Option<Vec<Name>> {
        let quoted = request.quoted.path().segments;
        let first = (quoted.len() + 1).checked_sub(path.segments.len())?;
        let mut lengths = (first + 1..=quoted.len()).rev();
        let length = lengths.find(|&it| self.is_module(request, &quoted[..it]))?;

        let written = &path.segments[..=length - first];
        let matched = request.matched.as_ref().map(|it| it.path().segments);
        (!matched.is_some_and(|it| it.starts_with(written))).then(|| quoted[..length].to_vec())
    }

    fn is_module(&self, request: &Request, path: &[Name]) -> bool {
        let names = self.usage.names;
        if let Some(known) = names.language().needs_own_import(path) {
            return known;
        }

        let import = &request.quoted.import;
        let whole = ItemPath {
            root: import.path.root,
            segments: path.to_vec(),
        };
        let found = names.resolve_quoted(&whole, names.top.library(), Namespace::Any);
        match found.targets.first().map(|it| &it.referent) {
            Some(Referent::Module(_)) => true,
            // What `from a import b` brings is taken for a module if a path goes on from it.
            Some(Referent::Unseen(..)) => {
                let is_item =
                    import.form == ImportForm::Item && path.len() == import.path.segments.len();
                let is_capitalized = path
                    .last()
                    .is_some_and(|it| it.as_str().starts_with(char::is_uppercase));
                let may_be_module =
                    !is_item || (!request.quoted.rest.is_empty() && !is_capitalized);
                import.loaded_path().starts_with(path) && may_be_module
            }
            _ => false,
        }
    }

    /// Adds `import a.b`, which only a path that starts with `a` can use.
    fn load(
        &mut self,
        module: Vec<Name>,
        path: &ItemPath,
        scope: ScopeRef,
        like: Option<LeafRef>,
    ) -> Option<()> {
        let (package, inner) = module
            .split_first()
            .filter(|_| path.segments.starts_with(&module))?;
        let import = Import {
            path: ItemPath {
                root: PathRoot::Global,
                segments: vec![package.clone()],
            },
            binds: Binds::Name(package.clone()),
            form: ImportForm::Package(inner.to_vec()),
        };

        // Several such imports bind one name, so this one goes by its whole text.
        let key = self.usage.names.language().show_import(&import);
        self.plan.looked_up.insert((scope.id(), package.clone()));
        let entry = self.plan.additions.entry((scope.id(), key.as_str().into()));
        entry.or_insert_with(|| addition(scope, like, import));
        Some(())
    }
}

fn addition(scope: ScopeRef, like: Option<LeafRef>, import: Import) -> Addition {
    Addition {
        scope,
        like,
        quoted: import.path.clone(),
        import,
        is_always_used: true,
        is_fallback: false,
    }
}

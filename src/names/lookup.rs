//! Finds what a name means in a scope: by a declaration, an import, a glob or a prelude.

use rustc_hash::FxHashSet;

use super::leaf_ref::LeafRef;
use super::resolution::{Doubt, DoubtCause, Guess, Namespace, Referent, Resolution, Target};
use super::resolver::{Resolver, Viewpoint};
use super::scope_ref::{FileOffset, ScopeRef};
use crate::lang::outline::ScopeKind;
use crate::lang::{Binds, ImportForm, Item, ItemKind, Library, Name, NameStyle, Owner, PathRoot};
use crate::term::with_stack;

/// One name that is being looked for, through any number of globs.
struct Query<'q> {
    name: &'q Name,
    namespace: Namespace,
    /// Globs may lead to one another.
    visited: FxHashSet<FileOffset>,
}

impl Resolver<'_> {
    /// What the first segment of a path means.
    pub(super) fn first_name(
        &self,
        root: PathRoot,
        name: &Name,
        from: Viewpoint,
        namespace: Namespace,
    ) -> Resolution {
        if from.scope.file().has_packages() {
            return self.first_name_among_packages(root, name, from);
        }

        let library = from.scope.library();
        let starts_at_top =
            library.imports_from_top && (from.is_import || root == PathRoot::Global);
        let may_be_library = matches!(namespace, Namespace::Prefix | Namespace::Any);
        let is_library = may_be_library && self.is_known_library(name, from.scope);

        let mut found = match root {
            _ if starts_at_top => self.name_in(from.scope.top(), name, from.scope, namespace),
            PathRoot::Global => Resolution::default(),
            // A glob cannot hide a library from an import.
            _ if is_library && from.is_import => self.named_in_scope(name, from.scope, namespace),
            _ => self.in_scope(name, from, namespace),
        };
        if is_library {
            found.guesses.clear();
            found.doubt = None;
        }
        if found.is_settled() {
            return found;
        }

        if namespace == Namespace::Macro {
            // Were a glob to have a macro of the prelude, its name would be ambiguous.
            if !self.in_prelude(name, library, namespace).targets.is_empty() {
                found.guesses.clear();
            }
            found.add_hidden(self.macro_beyond_scope(name, from.scope));
        }
        if is_library {
            found.add_hidden(self.library_named(name, from.scope));
        } else if !found.is_settled() {
            found.add_hidden(self.in_prelude(name, library, namespace));
        }

        // Without a manifest, any name that nothing else binds may be that of a library.
        let is_unbound = found.targets.is_empty() && (found.is_empty() || from.is_import);
        if may_be_library && is_unbound && self.language().name_style(name) == NameStyle::Variable {
            found.add(self.library_named(name, from.scope));
            found.guesses.clear();
        }
        found
    }

    pub(super) fn in_scope(
        &self,
        name: &Name,
        from: Viewpoint,
        namespace: Namespace,
    ) -> Resolution {
        let mut found = Resolution::default();
        for scope in from.scope.visible_scopes() {
            if let Some(generic) = generic_name(scope, name, from.offset, namespace) {
                found.add_hidden(Resolution::of(generic));
            } else if scope.kind() == ScopeKind::Module {
                let search = || self.name_in(scope, name, scope, namespace);
                found.add_hidden(self.remembered((scope.id(), name.clone(), namespace), search));
            } else if scope.kind() == ScopeKind::Block && scope.contents().may_bind_names() {
                found.add_hidden(self.name_in(scope, name, scope, namespace));
            }
            if found.is_settled() {
                break;
            }
        }
        found
    }

    /// The same without globs.
    fn named_in_scope(&self, name: &Name, from: &ScopeRef, namespace: Namespace) -> Resolution {
        let mut found = Resolution::default();
        for scope in from.visible_scopes() {
            if !found.is_settled() {
                found.add_hidden(self.named_in(scope, name, scope, namespace));
            }
        }
        found
    }

    /// What one scope has under `name`, as `viewer` sees it.
    pub fn name_in(
        &self,
        scope: &ScopeRef,
        name: &Name,
        viewer: &ScopeRef,
        namespace: Namespace,
    ) -> Resolution {
        let mut query = Query {
            name,
            namespace,
            visited: FxHashSet::default(),
        };
        self.search(scope, viewer, &mut query)
    }

    fn search(&self, scope: &ScopeRef, viewer: &ScopeRef, query: &mut Query) -> Resolution {
        let mut found = self.named_in(scope, query.name, viewer, query.namespace);
        if scope.file().binds_in_order() {
            return self.with_later_globs(found, scope, query);
        }
        if found.is_settled() {
            return found;
        }
        let mut globs = scope
            .leaves_where(|import| import.binds == Binds::Members)
            .peekable();
        if globs.peek().is_some() && !query.visited.insert(scope.id()) {
            return found;
        }

        let mut globbed = Resolution::default();
        for glob in globs {
            if scope.shows(glob.statement().visibility, viewer) {
                globbed.add(with_stack(|| self.through_glob(&glob, query)));
            }
        }
        // Were another glob to have the name too, it would be ambiguous.
        if !globbed.targets.is_empty() {
            globbed.guesses.clear();
        }

        globbed.doubt = self
            .macro_that_may_bind(scope, query.name)
            .or(globbed.doubt);
        found.add_hidden(globbed);
        found
    }

    /// A glob binds the name again if it comes after `named`. But what has a package's name is
    /// that package.
    fn with_later_globs(
        &self,
        mut named: Resolution,
        scope: &ScopeRef,
        query: &mut Query,
    ) -> Resolution {
        let globs: Vec<_> = scope
            .leaves_where(|it| it.binds == Binds::Members)
            .collect();
        if globs.is_empty() || !query.visited.insert(scope.id()) {
            return named;
        }

        let sure = named.targets.iter().filter(|it| !it.is_conditional);
        let bound_at = sure.filter_map(Target::bound_at).max();
        let is_package = |leaf: &LeafRef| leaf.import().form != ImportForm::Item;
        let is_package = named
            .targets
            .iter()
            .any(|it| it.route.first().is_some_and(is_package));
        for glob in globs.iter().filter(|it| Some(it.id().offset) > bound_at) {
            let mut globbed = with_stack(|| self.through_glob(glob, query));
            if is_package {
                globbed.guesses.clear();
            }
            globbed.searched.clear();
            named.add(globbed);
        }
        named
    }

    /// The declarations and imports that write the name.
    pub fn named_in(
        &self,
        scope: &ScopeRef,
        name: &Name,
        viewer: &ScopeRef,
        namespace: Namespace,
    ) -> Resolution {
        let mut found = Resolution {
            searched: vec![scope.id()],
            ..Resolution::default()
        };
        let contents = scope.contents();
        for position in contents.declarations_of(name) {
            let declaration = &contents.declarations[position];
            if namespace.admits(declaration.kind) && scope.shows(declaration.visibility, viewer) {
                found.targets.push(Self::declared(scope, position));
            }
        }

        let binds_it = |binds: &Binds| matches!(binds, Binds::Name(bound) if bound == name);
        for leaf in scope.leaves_where(|import| binds_it(&import.binds)) {
            if scope.shows(leaf.statement().visibility, viewer) {
                let mut imported = self.import(&leaf, namespace);
                imported.searched.clear();
                found.add(imported.map_targets(|target| target.through(&leaf)));
            }
        }

        if namespace != Namespace::Any && !scope.file().has_packages() {
            drop_other_kinds(&mut found.targets, namespace);
        }
        found
    }

    fn through_glob(&self, glob: &LeafRef, query: &mut Query) -> Resolution {
        let containers = self.import(glob, Namespace::Prefix);
        let mut found = Resolution {
            doubt: containers.doubt.clone(),
            ..Resolution::default()
        };

        for container in containers.possible_targets() {
            let bodies = self.bodies(&container.referent);
            let mut members = Resolution::default();
            for body in bodies.iter().filter(|it| self.is_exported(it, query.name)) {
                members.add(self.search(body, &glob.scope, query));
            }
            if bodies.is_empty() {
                members = self.unread_member(&container.referent, glob, query);
            }
            found.add(members.map_targets(|member| member.within(container).through(glob)));
        }
        found
    }

    /// Whether a glob of `body` takes in what that has under `name`.
    pub(super) fn is_exported(&self, body: &ScopeRef, name: &Name) -> bool {
        if !body.file().has_packages() {
            return true;
        }
        match &body.contents().exports {
            Some(exports) => exports.contains(name),
            None => body
                .item()
                .is_some_and(|it| self.language().glob_may_bring(&it, name)),
        }
    }

    /// What a glob of something that is not read may bring in.
    fn unread_member(&self, container: &Referent, glob: &LeafRef, query: &Query) -> Resolution {
        let Some(container) = container.item() else {
            return Resolution::default();
        };
        let language = self.language();
        if !language.glob_may_bring(&container, query.name) {
            return Resolution::default();
        }
        if container.owner == Owner::Standard
            && language.standard_members(&container, query.name).is_some()
        {
            let listed = self.listed_members(&container, query.name, query.namespace);
            return listed.unwrap_or_default();
        }

        let is_type = |name: &Name| language.name_style(name) == NameStyle::Type;
        let has_variants = container.path.last().is_some_and(is_type);
        if has_variants && !(is_type(query.name) && query.namespace.admits(ItemKind::Variant)) {
            return Resolution::default();
        }

        let guess = Guess {
            target: Target::new(Referent::Unseen(container.member(query.name), None)),
            doubt: Doubt::about(DoubtCause::UnreadGlob, glob),
        };
        Resolution {
            guesses: vec![guess],
            ..Resolution::default()
        }
    }

    pub(super) fn in_prelude(
        &self,
        name: &Name,
        library: &Library,
        namespace: Namespace,
    ) -> Resolution {
        let listed = self.language().prelude(name, library).into_iter();
        let admitted = listed.filter(|listed| namespace.admits(listed.kind));
        let targets = admitted.map(|it| Target::new(Referent::Unseen(it.item, Some(it.kind))));
        Resolution {
            targets: targets.collect(),
            ..Resolution::default()
        }
    }

    fn is_known_library(&self, name: &Name, from: &ScopeRef) -> bool {
        let library = from.library();
        self.language().is_standard_library(name)
            || library.dependencies().iter().any(|it| it.name == *name)
            || (library.dependencies.is_none() && self.named_libraries.contains(name))
            || library_imports(from, name).next().is_some()
    }

    /// The library that code in `from` calls `name`.
    fn library_named(&self, name: &Name, from: &ScopeRef) -> Resolution {
        for leaf in library_imports(from, name) {
            let imported = self.import(&leaf, Namespace::Prefix);
            if !imported.is_empty() {
                return imported;
            }
        }
        self.dependency(name, from.library())
    }

    /// The top of the library that the manifest calls `name`, or else of one published so.
    pub fn dependency(&self, name: &Name, library: &Library) -> Resolution {
        let unseen = |owner| {
            let top = Item::top_of(owner);
            Resolution::of(Referent::Unseen(top, Some(ItemKind::Module)))
        };
        let listed = library.dependencies();
        let by_name = listed.iter().find(|it| it.name == *name);
        let Some(dependency) = by_name.or_else(|| listed.iter().find(|it| it.library == *name))
        else {
            return match self.language().is_standard_library(name) {
                true => unseen(Owner::Standard),
                false => unseen(Owner::Unread(name.clone())),
            };
        };

        let directory = dependency.directory.as_ref();
        let read = directory.and_then(|directory| self.workspace.project.library_in(directory));
        match read.and_then(|library| self.workspace.top_of(&library)) {
            Some(top) => self.module(&top),
            None => unseen(Owner::Unread(dependency.library.clone())),
        }
    }
}

/// The imports at the top of a library that give another library this name in all its modules.
fn library_imports(from: &ScopeRef, name: &Name) -> impl Iterator<Item = LeafRef> {
    let leaves = from.top().library_imports();
    leaves.filter(move |leaf| matches!(&leaf.import().binds, Binds::Name(bound) if bound == name))
}

pub(super) fn generic_name(
    scope: &ScopeRef,
    name: &Name,
    offset: usize,
    namespace: Namespace,
) -> Option<Referent> {
    let mut parameters = scope.contents().parameters.iter();
    let generic = parameters.find(|it| it.reach.range().contains(&offset) && it.name == *name)?;
    namespace.admits(ItemKind::Type).then(|| Referent::Generic {
        scope: scope.clone(),
        alias_of: generic.alias_of.clone(),
    })
}

/// An import from a library that is not read may be of any kind. But it is not of the kind that
/// something else in the scope has, and `use log::log` is no module.
fn drop_other_kinds(targets: &mut Vec<Target>, namespace: Namespace) {
    let is_taken = |target: &Target| target.referent.kind().is_some() && !target.is_conditional;
    let has_known = targets.iter().any(is_taken);

    targets.retain(|target| {
        let Referent::Unseen(item, None) = &target.referent else {
            return true;
        };
        let is_namesake =
            matches!(&item.owner, Owner::Unread(it) if item.path == std::slice::from_ref(it));
        let hides_library = is_namesake && namespace == Namespace::Prefix;
        !has_known && !hides_library
    });
}

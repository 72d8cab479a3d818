//! Follows a path, segment by segment. `lookup` finds its first name.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::answer::UNKNOWN_ANCESTOR;
use super::macro_bindings::MacroBindings;
use super::occurrence::{Holder, Reference};
use super::resolution::{Cause, Doubt, Guess, Namespace, Referent, Resolution, Target};
use super::scope_ref::{DeclarationRef, FileOffset, LeafRef, ScopeRef};
use super::workspace::Workspace;
use crate::lang::outline::Usage;
use crate::lang::{Binds, Item, ItemKind, ItemPath, Language, Name, Owner, PathRoot};
use crate::term::with_stack;

/// How many imports and aliases may lead to one another.
const CHAIN_LIMIT: usize = 100;

/// A name has one meaning for each configuration, and nobody writes more than this many.
const TARGET_LIMIT: usize = 64;

/// Made for the questions about one file.
pub struct Resolver<'r> {
    pub workspace: &'r Workspace<'r>,
    /// The libraries that the strategy names. They are taken to exist.
    pub(super) named_libraries: &'r [Name],
    /// Stands for the file of the same path on disk.
    text_at_hand: ScopeRef,
    /// `None` while an import is being resolved, so that it does not lead to itself.
    imports: RefCell<FxHashMap<(FileOffset, Namespace), Option<Resolution>>>,
    chain_length: Cell<usize>,
    /// By module and name of the macro. `None` if its definition is not at hand.
    pub(super) macro_bindings: RefCell<FxHashMap<(FileOffset, Name), Option<Rc<MacroBindings>>>>,
    /// By scope and name.
    pub(super) macro_doubts: RefCell<FxHashMap<(FileOffset, Name), Option<Doubt>>>,
}

/// Where a path is written.
#[derive(Clone, Copy)]
pub struct Viewpoint<'v> {
    pub scope: &'v ScopeRef,
    pub offset: usize,
    pub is_import: bool,
}

impl<'v> Viewpoint<'v> {
    pub fn code(scope: &'v ScopeRef, offset: usize) -> Self {
        Self {
            scope,
            offset,
            is_import: false,
        }
    }

    pub fn import(scope: &'v ScopeRef) -> Self {
        Self {
            scope,
            offset: scope.scope().span.start(),
            is_import: true,
        }
    }
}

impl Reference {
    pub fn namespace(&self) -> Namespace {
        match &self.holder {
            _ if !self.is_whole() => Namespace::Prefix,
            Holder::Import(leaf) if leaf.import().binds == Binds::Members => Namespace::Prefix,
            Holder::Import(_) => Namespace::Any,
            Holder::Mention { .. } => match self.mention().map(|mention| mention.usage) {
                Some(Usage::Macro) => Namespace::Macro,
                _ if self.text_kind().may_name_a_module() => Namespace::Any,
                _ => Namespace::Last,
            },
        }
    }

    pub fn viewpoint(&self) -> Viewpoint<'_> {
        match &self.holder {
            Holder::Mention { scope, .. } => Viewpoint::code(scope, self.span().start()),
            Holder::Import(leaf) => Viewpoint::import(&leaf.scope),
        }
    }
}

impl<'r> Resolver<'r> {
    pub fn new(workspace: &'r Workspace, named_libraries: &'r [Name], top: &ScopeRef) -> Self {
        Self {
            workspace,
            named_libraries,
            text_at_hand: top.clone(),
            imports: RefCell::default(),
            chain_length: Cell::new(0),
            macro_bindings: RefCell::default(),
            macro_doubts: RefCell::default(),
        }
    }

    pub fn language(&self) -> &'static dyn Language {
        self.workspace.language
    }

    pub fn reference(&self, reference: &Reference) -> Resolution {
        let resolve = || {
            self.path(
                &reference.path(),
                reference.viewpoint(),
                reference.namespace(),
            )
        };
        match reference.leaf() {
            Some(leaf) if reference.is_whole() => self.import(leaf, reference.namespace()),
            Some(leaf) => self.without_import(leaf, resolve),
            None => resolve(),
        }
    }

    /// What an import brings in. For a glob, what it takes the members of.
    pub fn import(&self, leaf: &LeafRef, namespace: Namespace) -> Resolution {
        let key = (leaf.id(), namespace);
        if let Some(known) = self.imports.borrow().get(&key) {
            return known.clone().unwrap_or_default();
        }

        let from = Viewpoint::import(&leaf.scope);
        let resolution =
            self.without_import(leaf, || self.path(&leaf.import().path, from, namespace));
        let mut imports = self.imports.borrow_mut();
        imports.insert(key, Some(resolution.clone()));
        resolution
    }

    /// Runs `resolve` as if the import were not there, since none can lead to itself.
    fn without_import(&self, leaf: &LeafRef, resolve: impl FnOnce() -> Resolution) -> Resolution {
        const ALL: [Namespace; 4] = [
            Namespace::Prefix,
            Namespace::Last,
            Namespace::Macro,
            Namespace::Any,
        ];
        let keys = ALL.map(|namespace| (leaf.id(), namespace));
        let hide =
            |key: &(FileOffset, Namespace)| self.imports.borrow_mut().insert(key.clone(), None);
        let known = keys.each_ref().map(hide);

        let resolution = self.chained(|| Doubt::about(Cause::TooDeep, leaf), resolve);

        let mut imports = self.imports.borrow_mut();
        for (key, known) in keys.into_iter().zip(known) {
            match known {
                Some(known) => imports.insert(key, known),
                None => imports.remove(&key),
            };
        }
        resolution
    }

    fn chained(
        &self,
        too_long: impl FnOnce() -> Doubt,
        resolve: impl FnOnce() -> Resolution,
    ) -> Resolution {
        let length = self.chain_length.get();
        if length >= CHAIN_LIMIT {
            return Resolution::in_doubt(too_long());
        }

        self.chain_length.set(length + 1);
        let resolution = with_stack(resolve);
        self.chain_length.set(length);

        if resolution.targets.len() + resolution.guesses.len() > TARGET_LIMIT {
            return Resolution::in_doubt(too_long());
        }
        resolution
    }

    pub fn path(&self, path: &ItemPath, from: Viewpoint, namespace: Namespace) -> Resolution {
        let (start, rest) = match (path.root, path.segments.as_slice()) {
            (PathRoot::Top, rest) => (self.module(from.scope.top()), rest),
            (PathRoot::Ancestor(levels), rest) => (self.ancestor(from.scope, levels), rest),
            (root, [first, rest @ ..]) => {
                let first_namespace = if rest.is_empty() {
                    namespace
                } else {
                    Namespace::Prefix
                };
                (self.first_name(root, first, from, first_namespace), rest)
            }
            (_, []) => return Resolution::default(),
        };
        self.members(start, rest, from.scope, namespace)
    }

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
        if let Some(aliased) = self.aliased_type(container) {
            return self.step(aliased, name, viewer, namespace);
        }

        let mut found = Resolution::default();
        for body in self.bodies(container) {
            found.add(self.name_in(&body, name, viewer, namespace));
        }
        let is_cut_short = found
            .doubt
            .as_ref()
            .is_some_and(|it| it.cause == Cause::TooDeep);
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
        let too_long = || Doubt::new(Cause::TooDeep, scope, span);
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
            Referent::Module(scope) => vec![scope.clone()],
            Referent::Declared(declared) if declared.declaration().kind != ItemKind::Macro => {
                self.workspace.bodies(declared)
            }
            _ => Vec::new(),
        };
        bodies.into_iter().map(|body| self.at_hand(body)).collect()
    }

    /// The top of the file at hand is taken from its text, not from the disk.
    fn at_hand(&self, scope: ScopeRef) -> ScopeRef {
        let is_same_module = scope.scope().depth == 0
            && scope.is_in_file_of(&self.text_at_hand)
            && scope.library() == self.text_at_hand.library();
        if is_same_module {
            self.text_at_hand.clone()
        } else {
            scope
        }
    }

    pub(super) fn module(&self, scope: &ScopeRef) -> Resolution {
        Resolution::of(Referent::Module(self.at_hand(scope.clone())))
    }

    /// A file that is in no module tree has ancestors that nobody knows.
    fn ancestor(&self, scope: &ScopeRef, levels: usize) -> Resolution {
        let mut ancestors = std::iter::successors(Some(scope.module()), |it| it.parent_module());
        match ancestors.nth(levels) {
            Some(module) => self.module(module),
            None => {
                let unknown = Item::top_of(Owner::Unread(UNKNOWN_ANCESTOR.into()));
                Resolution::of(Referent::Unseen(unknown, Some(ItemKind::Module)))
            }
        }
    }

    pub(super) fn declared(scope: &ScopeRef, position: usize) -> Target {
        let declared = DeclarationRef {
            scope: scope.clone(),
            position,
        };
        Target {
            is_conditional: declared.declaration().is_conditional,
            ..Target::new(Referent::Declared(declared))
        }
    }
}

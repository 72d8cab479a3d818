//! Follows a path, segment by segment. `lookup` finds its first name.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::answer::UNKNOWN_ANCESTOR;
use super::leaf_ref::LeafRef;
use super::macro_bindings::MacroBindings;
use super::occurrence::{Holder, Reference};
use super::resolution::{Doubt, DoubtCause, Namespace, Referent, Resolution, Target};
use super::scope_ref::{DeclarationRef, FileOffset, ScopeRef};
use super::workspace::Workspace;
use crate::lang::outline::Usage;
use crate::lang::{Binds, Item, ItemKind, ItemPath, Language, Name, Owner, PackageStep, PathRoot};
use crate::term::with_stack;

/// How many imports and aliases may lead to one another.
const CHAIN_LIMIT: usize = 100;

/// A name has one meaning for each configuration, and nobody writes more than this many.
pub(super) const TARGET_LIMIT: usize = 64;

/// The answers that one file's thread has worked out so far.
pub type Memo<K, V> = RefCell<FxHashMap<K, V>>;

/// Made for the questions about one file.
pub struct Resolver<'r> {
    pub workspace: &'r Workspace<'r>,
    /// The libraries that the strategy names. They are taken to exist.
    pub(super) named_libraries: &'r [Name],
    /// Stands for the file of the same path on disk.
    text_at_hand: ScopeRef,
    /// `None` while an import is being resolved, so that it does not lead to itself.
    imports: Memo<(FileOffset, Namespace), Option<Resolution>>,
    chain_length: Cell<usize>,
    /// What a module's own code sees there under a name.
    in_modules: Memo<(FileOffset, Name, Namespace), Resolution>,
    /// By module and name of the macro. `None` if its definition is not at hand.
    pub(super) macro_bindings: Memo<(FileOffset, Name), Option<Rc<MacroBindings>>>,
    /// By scope and name.
    pub(super) macro_doubts: Memo<(FileOffset, Name), Option<Doubt>>,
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
            in_modules: RefCell::default(),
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

        let resolution = self.chained(|| Doubt::about(DoubtCause::TooDeep, leaf), resolve);

        let mut imports = self.imports.borrow_mut();
        for (key, known) in keys.into_iter().zip(known) {
            match known {
                Some(known) => imports.insert(key, known),
                None => imports.remove(&key),
            };
        }
        resolution
    }

    /// While an import is being resolved it is hidden, and an answer holds only for that time.
    pub(super) fn remembered(
        &self,
        key: (FileOffset, Name, Namespace),
        search: impl FnOnce() -> Resolution,
    ) -> Resolution {
        if self.chain_length.get() > 0 {
            return search();
        }
        if let Some(known) = self.in_modules.borrow().get(&key) {
            return known.clone();
        }
        let found = search();
        self.in_modules.borrow_mut().insert(key, found.clone());
        found
    }

    pub(super) fn chained(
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
        let is_like_import = from.is_import || path.root == PathRoot::Global;
        match is_like_import && from.scope.file().has_packages() {
            true => self.imported_members(start, rest, from.scope, namespace),
            false => self.members(start, rest, from.scope, namespace),
        }
    }

    /// The top of the file at hand is taken from its text, not from the disk.
    pub(super) fn at_hand(&self, scope: ScopeRef) -> ScopeRef {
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
        let found = match scope.file().has_packages() {
            true => self
                .workspace
                .package(PackageStep::Outer(levels), scope.library()),
            false => ancestors.nth(levels).cloned(),
        };
        match found {
            Some(module) => self.module(&module),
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

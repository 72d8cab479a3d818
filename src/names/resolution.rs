//! What a path may refer to, and the imports that it goes through on the way.

use std::sync::Arc;

use super::leaf_ref::LeafRef;
use super::scope_ref::{DeclarationRef, FileOffset, OutlinedFile, ScopeRef};
use crate::lang::{Binds, Item, ItemKind, ItemPath};
use crate::term::Span;

/// Which kinds of item a name may be, going by where it stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Namespace {
    /// More segments follow it.
    Prefix,
    /// It ends a path to a type or a value.
    Last,
    Macro,
    /// It ends an import, which takes every item of that name.
    Any,
}

impl Namespace {
    pub fn admits(self, kind: ItemKind) -> bool {
        match self {
            Self::Prefix => !matches!(kind, ItemKind::Value | ItemKind::Variant | ItemKind::Macro),
            Self::Last => !matches!(kind, ItemKind::Module | ItemKind::Macro),
            Self::Macro => kind == ItemKind::Macro,
            Self::Any => true,
        }
    }
}

#[derive(Clone)]
pub enum Referent {
    /// A module that is reached without its name: the top of a library, or an ancestor.
    Module(ScopeRef),
    Declared(DeclarationRef),
    /// A generic parameter, or a name for the type that is being implemented.
    Generic {
        scope: ScopeRef,
        alias_of: Option<ItemPath>,
    },
    /// An item whose declaration is not read. Its kind is known if a table lists it.
    Unseen(Item, Option<ItemKind>),
}

impl Referent {
    /// `None` for what no path from outside leads to.
    pub fn item(&self) -> Option<Item> {
        match self {
            Self::Module(scope) => scope.item(),
            Self::Declared(declared) => {
                let declaration = declared.declaration();
                // A macro is seen beyond its module, and is exported from the top.
                let module = match declaration.kind {
                    ItemKind::Macro => declared.scope.item().and(Some(declared.scope.top()))?,
                    _ => &declared.scope,
                };
                Some(module.item()?.member(&declaration.name))
            }
            Self::Generic { .. } => None,
            Self::Unseen(item, _) => Some(item.clone()),
        }
    }

    /// The top of the file that has it.
    pub fn file_top(&self) -> Option<ScopeRef> {
        match self {
            Self::Module(scope) => Some(scope.top().clone()),
            Self::Declared(declared) => Some(declared.scope.top().clone()),
            Self::Generic { .. } | Self::Unseen(..) => None,
        }
    }

    pub fn declaration(&self) -> Option<FileOffset> {
        let Self::Declared(declared) = self else {
            return None;
        };
        Some(declared.scope.at(declared.declaration().span.start()))
    }

    pub fn kind(&self) -> Option<ItemKind> {
        match self {
            Self::Module(_) => Some(ItemKind::Module),
            Self::Declared(declared) => Some(declared.declaration().kind),
            Self::Generic { .. } => Some(ItemKind::Type),
            Self::Unseen(_, kind) => *kind,
        }
    }
}

#[derive(Clone)]
pub struct Target {
    pub referent: Referent,
    /// The imports that lead to it, the nearest first.
    pub route: Vec<LeafRef>,
    /// Only some configurations bind the name so.
    pub is_conditional: bool,
    /// Its last name is given by an import's alias.
    pub is_aliased: bool,
    /// The path goes through something that is not visible where it is written.
    pub is_private: bool,
}

impl Target {
    pub fn new(referent: Referent) -> Self {
        Self {
            referent,
            route: Vec::new(),
            is_conditional: false,
            is_aliased: false,
            is_private: false,
        }
    }

    pub fn through(mut self, leaf: &LeafRef) -> Self {
        let import = leaf.import();
        if let Binds::Name(name) = &import.binds {
            self.is_aliased |= import.path.segments.last() != Some(name);
        }
        self.is_conditional |= leaf.statement().is_conditional;
        self.route.insert(0, leaf.clone());
        self
    }

    /// Where the scope that was asked for it has the import or the declaration.
    pub fn bound_at(&self) -> Option<usize> {
        let place = self.route.first().map(LeafRef::id);
        Some(place.or_else(|| self.referent.declaration())?.offset)
    }

    /// As a member of `container`, which the route starts with.
    pub fn within(mut self, container: &Self) -> Self {
        self.route.splice(0..0, container.route.iter().cloned());
        self.is_conditional |= container.is_conditional;
        self.is_private |= container.is_private;
        self
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DoubtCause {
    UnreadGlob,
    Configuration,
    Macro,
    Reexport,
    TooDeep,
    /// An earlier rule wrote the name, where a local variable may have it.
    Written,
    /// Other code binds the name too, and which one counts depends on what runs.
    Rebound,
    /// It is a key in a literal, which may be a field's name.
    Key,
}

/// Why it is not sure what a name means, and the code that is to blame.
#[derive(Clone)]
pub struct Doubt {
    pub cause: DoubtCause,
    pub file: Arc<OutlinedFile>,
    pub span: Span,
}

impl Doubt {
    pub fn new(cause: DoubtCause, scope: &ScopeRef, span: Span) -> Self {
        Self {
            cause,
            file: scope.file().clone(),
            span,
        }
    }

    pub fn about(cause: DoubtCause, leaf: &LeafRef) -> Self {
        Self::new(cause, &leaf.scope, leaf.leaf().span)
    }
}

/// What the name means if a glob whose items are not read has it.
#[derive(Clone)]
pub struct Guess {
    pub target: Target,
    pub doubt: Doubt,
}

#[derive(Clone, Default)]
pub struct Resolution {
    /// There are several for several configurations, or for several kinds of item.
    pub targets: Vec<Target>,
    /// They would hide the targets.
    pub guesses: Vec<Guess>,
    /// Something else may bind the name first.
    pub doubt: Option<Doubt>,
    /// The scopes that were asked for the path's first name, in order.
    pub searched: Vec<FileOffset>,
}

impl Resolution {
    pub fn of(referent: Referent) -> Self {
        Self {
            targets: vec![Target::new(referent)],
            ..Self::default()
        }
    }

    pub fn in_doubt(doubt: Doubt) -> Self {
        Self {
            doubt: Some(doubt),
            ..Self::default()
        }
    }

    pub fn is_empty(&self) -> bool {
        self.targets.is_empty() && self.guesses.is_empty() && self.doubt.is_none()
    }

    /// Whether the name is bound in every configuration, so that no outer scope matters.
    pub fn is_settled(&self) -> bool {
        self.targets.iter().any(|target| !target.is_conditional)
    }

    /// Adds another possibility that is as near as these.
    pub fn add(&mut self, other: Self) {
        self.targets.extend(other.targets);
        self.guesses.extend(other.guesses);
        self.doubt = self.doubt.take().or(other.doubt);
        self.searched.extend(other.searched);
    }

    /// Adds what these hide. Behind a conditional binding, only a sure one is worth a doubt.
    pub fn add_hidden(&mut self, mut hidden: Self) {
        if !self.targets.is_empty() {
            hidden.guesses.clear();
            hidden.doubt = None;
        }
        self.add(hidden);
    }

    pub fn map_targets(mut self, change: impl Fn(Target) -> Target) -> Self {
        self.targets = self.targets.into_iter().map(&change).collect();
        let guesses = self.guesses.into_iter().map(|guess| Guess {
            target: change(guess.target),
            ..guess
        });
        self.guesses = guesses.collect();
        self
    }

    pub fn possible_targets(&self) -> impl Iterator<Item = &Target> {
        let guessed = self.guesses.iter().map(|guess| &guess.target);
        self.targets.iter().chain(guessed)
    }

    /// Every import that it may go through.
    pub fn leaves(&self) -> impl Iterator<Item = &LeafRef> {
        self.possible_targets().flat_map(|target| &target.route)
    }

    pub fn goes_through(&self, leaf: &LeafRef) -> bool {
        self.leaves().any(|other| other.is(leaf))
    }

    pub fn items(&self) -> Vec<Item> {
        let targets = self.targets.iter();
        targets.filter_map(|it| it.referent.item()).collect()
    }
}

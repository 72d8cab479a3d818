//! Which imports a rewrite has taken uses from, and which of them anything still needs.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::file::FileNames;
use super::leaf_ref::LeafRef;
use super::occurrence::{Occurrence, Reference};
use super::resolution::Namespace;
use super::resolver::Viewpoint;
use super::scope_ref::{FileOffset, ScopeRef};
use super::survivors::{Survivors, covers};
use super::traits::TraitSearch;
use crate::lang::outline::{TextKind, Usage};
use crate::lang::{Binds, ItemPath, Name, NameStyle, PathRoot};
use crate::term::{ItemId, Span};

/// An import that some rewritten code went through.
pub struct Lost {
    pub leaf: LeafRef,
    /// That code used the name in a way that no trait is used.
    shows_no_trait: bool,
}

/// A segment of an import that a rule replaced with another item.
#[derive(Clone)]
pub struct Moved {
    pub reference: Reference,
    pub leaf: LeafRef,
    pub to: ItemId,
}

impl Moved {
    /// The item that the import names has moved, not a module that it is in.
    pub fn is_exact(&self) -> bool {
        self.reference.is_whole() && self.leaf.import().binds != Binds::Members
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DocLinks {
    Count,
    /// They would lead to the item that takes the name over.
    Follow,
}

pub struct ImportUsage<'a, 'u> {
    pub names: &'u FileNames<'a, 'u>,
    pub survivors: &'u Survivors<'a>,
    pub lost: BTreeMap<FileOffset, Lost>,
    pub moved: BTreeMap<FileOffset, Moved>,
    vacant: RefCell<FxHashMap<FileOffset, bool>>,
}

impl<'a, 'u> ImportUsage<'a, 'u> {
    /// `changed` are the outermost spans of the steps.
    pub fn new(
        names: &'u FileNames<'a, 'u>,
        survivors: &'u Survivors<'a>,
        changed: &[Span],
    ) -> Self {
        let mut usage = Self {
            names,
            survivors,
            lost: BTreeMap::new(),
            moved: BTreeMap::new(),
            vacant: RefCell::default(),
        };

        for &span in changed {
            for whole in names.top.references_in(span) {
                for gone in whole.prefixes().filter(|it| !survivors.has(it)) {
                    usage.add_lost(&gone);
                }
            }
        }
        for offset in names.ledger.released_in(&names.top.file().path) {
            let scope = names.top.scope_at(offset);
            let leaf = scope.and_then(|scope| scope.leaves().find(|it| it.id().offset == offset));
            if let Some(leaf) = leaf {
                let beyond = names.resolver.import(&leaf, Namespace::Any);
                for leaf in beyond.leaves().chain([&leaf]) {
                    usage.lost_entry(leaf);
                }
            }
        }
        usage
    }

    fn lost_entry(&mut self, leaf: &LeafRef) -> &mut Lost {
        self.lost.entry(leaf.id()).or_insert_with(|| Lost {
            leaf: leaf.clone(),
            shows_no_trait: false,
        })
    }

    pub fn add_lost(&mut self, gone: &Reference) {
        let resolution = self.names.resolve(gone);
        if resolution.leaves().next().is_none()
            || (self.is_variable_name(gone) && self.names.is_local(gone))
        {
            return;
        }
        let shows_no_trait = shows_no_trait(gone);
        for leaf in resolution.leaves().filter(|leaf| gone.is_served_by(leaf)) {
            let is_its_name = leaf.bound_name() == Some(&gone.name());
            self.lost_entry(leaf).shows_no_trait |= shows_no_trait && is_its_name;
        }
    }

    pub fn is_own(&self, leaf: &LeafRef) -> bool {
        leaf.scope.is_in_file_of(&self.names.top)
    }

    /// Whether the rewrite leaves this import of the file with nothing to do, but for what it
    /// writes anew.
    pub fn is_vacant(&self, leaf: &LeafRef) -> bool {
        if let Some(&known) = self.vacant.borrow().get(&leaf.id()) {
            return known;
        }
        // Imports that seem to need only each other stay.
        self.vacant.borrow_mut().insert(leaf.id(), false);

        let is_moved = self.moved.get(&leaf.id()).is_some_and(Moved::is_exact);
        let is_vacant =
            self.may_go(leaf) && (is_moved || !self.may_bring_trait(leaf)) && self.is_unused(leaf);
        self.vacant.borrow_mut().insert(leaf.id(), is_vacant);
        is_vacant
    }

    /// Whether a rule deleted or rewrote an import of this file by its spelling.
    pub fn is_rewritten(&self, leaf: &LeafRef) -> bool {
        let segments = leaf.leaf().segment_spans.iter();
        let mut gone = segments.filter(|&&segment| !covers(&self.survivors.kept, segment));
        gone.next().is_some() && !self.moved.contains_key(&leaf.id())
    }

    pub fn may_go(&self, leaf: &LeafRef) -> bool {
        (self.lost.contains_key(&leaf.id()) || self.moved.contains_key(&leaf.id()))
            && self.is_own(leaf)
            && !self.is_rewritten(leaf)
            && !leaf.is_reexport()
            && !leaf.names_a_library()
            // Such a glob also sets what other code reads from this file as it runs.
            && !(leaf.scope.file().binds_in_order() && leaf.import().binds == Binds::Members)
            && leaf.scope.scope().text_kind == TextKind::Code
            && self.names.may_edit(leaf)
    }

    /// No name goes through it any more, in any file.
    pub fn is_unused(&self, leaf: &LeafRef) -> bool {
        let ledger = self.names.ledger;
        let all_release =
            |files: Vec<_>| files.iter().all(|it| ledger.is_released_by(&leaf.id(), it));
        !ledger.is_relied_on(&leaf.id())
            && !self.has_user_here(leaf, DocLinks::Count)
            && self.users_elsewhere(leaf).is_some_and(all_release)
    }

    /// Whether this file still goes through an import, which may be another file's.
    pub fn has_user_here(&self, leaf: &LeafRef, doc_links: DocLinks) -> bool {
        let is_private_here = self.is_own(leaf) && !leaf.is_reexport();
        let region = if is_private_here {
            &leaf.scope
        } else {
            &self.names.top
        };

        // Those that may be variables come last, since telling takes parsing.
        let mut variables = Vec::new();
        let mut is_user = |reference: Reference| match reference.text_kind() {
            TextKind::DocLink if doc_links == DocLinks::Follow => false,
            _ if self.is_variable_name(&reference) => {
                variables.push(reference);
                false
            }
            _ => self.still_uses(&reference, leaf),
        };
        let has_user = match &leaf.import().binds {
            Binds::Name(name) => {
                let mut words = region.spans_of_word(name).into_iter();
                words.any(|word| match region.occurrence_at(word) {
                    Occurrence::References(found) => found.into_iter().any(&mut is_user),
                    Occurrence::Declaration(_) | Occurrence::Other => false,
                    Occurrence::TooDeep => true,
                })
            }
            Binds::Members => {
                let references = region.references_in(region.scope().span);
                references.into_iter().any(is_user)
            }
            Binds::Nothing => return false,
        };
        has_user
            || variables.iter().any(|it| self.still_uses(it, leaf))
            || self.may_serve_unplaced_name(leaf, region)
    }

    /// A variable with the name of a type is rare, and taking it for a user does no harm.
    fn is_variable_name(&self, reference: &Reference) -> bool {
        let style = self.names.language().name_style(&reference.name());
        (reference.is_lone_word() && style == NameStyle::Variable)
            || self.names.top.file().has_packages()
    }

    fn still_uses(&self, reference: &Reference, leaf: &LeafRef) -> bool {
        let goes_through =
            |it: &Reference| self.names.resolve(it).goes_through(leaf) && it.is_served_by(leaf);
        let Some(user) = reference.prefixes().find(|it| goes_through(it)) else {
            return false;
        };

        let Some(other) = reference.leaf() else {
            return self.survivors.has(&user)
                && !(self.is_variable_name(&user) && self.names.is_local(&user));
        };
        match self.moved.get(&other.id()) {
            Some(moved) if moved.is_exact() => self.has_user_here(other, DocLinks::Follow),
            Some(_) => false,
            None => self.survivors.has(&user) && !self.is_vacant(other),
        }
    }

    /// The names that rules wrote by their spelling, and those in the bodies of called macros,
    /// have no place in this text to be resolved at.
    fn may_serve_unplaced_name(&self, leaf: &LeafRef, region: &ScopeRef) -> bool {
        let in_macros = self.names_in_called_macros(region);
        if let Some(name) = leaf.bound_name()
            && self.is_own(leaf)
        {
            let mut words = self.survivors.moved_words(name);
            return self.survivors.spells(name)
                || in_macros.contains(name)
                || words.any(|word| self.names.referred_to_nothing(word));
        }

        let mut unplaced = in_macros.into_iter().chain(self.survivors.spelled_names());
        unplaced.any(|name| self.reaches(region, &name, leaf))
    }

    fn names_in_called_macros(&self, region: &ScopeRef) -> FxHashSet<Name> {
        let stays = |scope: &ScopeRef, word| {
            !scope.is_in_file_of(&self.names.top) || covers(&self.survivors.kept, word)
        };
        self.names.resolver.names_in_called_macros(region, &stays)
    }

    fn reaches(&self, scope: &ScopeRef, name: &Name, leaf: &LeafRef) -> bool {
        let path = ItemPath {
            root: PathRoot::Scope,
            segments: vec![name.clone()],
        };
        let from = Viewpoint::code(scope, scope.scope().span.end());
        let resolution = self.names.resolver.path(&path, from, Namespace::Any);
        resolution.goes_through(leaf)
    }

    /// The other files that go through an import of this one. `None` if that cannot be told.
    pub fn users_elsewhere(&self, leaf: &LeafRef) -> Option<Vec<Arc<Path>>> {
        let workspace = &self.names.run.workspace;
        if leaf.scope.file().has_packages() {
            return Some(workspace.importers_through(leaf));
        }
        let tops = match (&leaf.import().binds, leaf.is_reexport()) {
            (Binds::Nothing, _) => Vec::new(),
            (Binds::Name(name), true) => {
                let files = workspace.files_with(name, &leaf.scope.library().workspace);
                files
                    .iter()
                    .filter_map(|it| workspace.enter_file(it))
                    .collect()
            }
            _ => {
                let inner = workspace.files_within(&leaf.scope);
                inner.is_complete.then_some(inner.tops)?
            }
        };

        let mut users = Vec::new();
        for top in tops.iter().filter(|top| !top.is_in_file_of(&leaf.scope)) {
            if self.is_used_in(top, leaf)? {
                users.push(top.file().path.clone());
            }
        }
        Some(users)
    }

    fn is_used_in(&self, top: &ScopeRef, leaf: &LeafRef) -> Option<bool> {
        let resolver = &self.names.resolver;
        let references = match leaf.bound_name() {
            Some(name) => top.references_to(name)?,
            None => top.references_in(top.scope().span),
        };
        let goes_through = |it: &Reference| resolver.reference(it).goes_through(leaf);
        let users: Vec<_> = references.into_iter().filter(goes_through).collect();
        if self.names.has_any_free(top, &users) {
            return Some(true);
        }

        let is_seen = leaf
            .bound_name()
            .is_none_or(|name| self.reaches(top, name, leaf));
        let in_macros = || self.names_in_called_macros(top);
        Some(is_seen && in_macros().iter().any(|name| self.reaches(top, name, leaf)))
    }

    /// A trait serves by being in scope, where no name shows it.
    pub fn may_bring_trait(&self, leaf: &LeafRef) -> bool {
        if leaf.scope.file().has_packages() {
            return false;
        }
        let shows_no_trait = self
            .lost
            .get(&leaf.id())
            .is_some_and(|it| it.shows_no_trait);
        let mut traits = TraitSearch::new(self.names);
        match leaf.import().binds {
            Binds::Members => traits.in_glob(leaf),
            _ => match traits.is_trait(leaf) {
                Some(is_trait) => is_trait,
                None => !shows_no_trait,
            },
        }
    }
}

/// Whether the tokens round a reference rule out that it is a trait.
fn shows_no_trait(reference: &Reference) -> bool {
    let Some(mention) = reference.mention() else {
        return false;
    };
    let file = reference.scope().file();
    match mention.segments.get(reference.length) {
        None => mention.usage == Usage::Other,
        Some(&next) => file.language.is_constructor(&file.name_at(next)),
    }
}

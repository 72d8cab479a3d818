//! What the files of a run must know of one another.
//!
//! Each file is first rewritten as if it were the only one, and gives its `Facts`. These are frozen
//! into a `Ledger`, and the files that it concerns are rewritten again. So files stay parallel, and
//! their order cannot matter.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::resolution::Referent;
use super::scope_ref::FileOffset;
use crate::lang::{Item, ItemKind, Name};
use crate::term::{ItemId, Span};

/// What one file's rewrite means for the others. Imports are told apart by where they start.
#[derive(Debug, Default)]
pub struct FileFacts {
    /// Imports of other files that this one went through, and no longer needs.
    pub(super) released: Vec<FileOffset>,
    /// Imports of other files that its new text goes through.
    pub(super) relied: Vec<FileOffset>,
    pub(super) offers: Vec<Offer>,
    pub(super) renamed: Vec<Renamed>,
    /// The source that is still there, if anything was renamed. In order.
    pub(super) kept: Vec<Span>,
    /// What the user must add to a manifest.
    pub missing_dependencies: BTreeSet<String>,
}

impl FileFacts {
    /// Takes in what a doc test of the file renames. Its spans mean nothing in the file.
    pub fn add_renames_of(&mut self, doctest: Self) {
        let renames = doctest.renamed.into_iter().map(|renamed| renamed.rename);
        let span = Span::default();
        self.renamed
            .extend(renames.map(|rename| Renamed { rename, span }));
    }

    pub fn has_renames(&self) -> bool {
        !self.renamed.is_empty()
    }
}

/// An import that can lead to another item under the same name, if all who use it agree.
#[derive(Debug)]
pub struct Offer {
    pub leaf: FileOffset,
    pub redirect: Redirect,
    pub users: Vec<Arc<Path>>,
    /// The imports that it goes through as long as it stays as it is.
    pub upstream: Vec<FileOffset>,
}

/// What led to `old` now leads to `new`.
#[derive(Clone, Debug)]
pub struct Redirect {
    pub old: Item,
    pub new: Item,
}

/// One word that a rule renamed.
#[derive(Debug)]
pub struct Renamed {
    pub rename: Rename,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Rename {
    pub item: Item,
    /// A file may be a module of several libraries, each of which has its own item for these.
    pub declarations: Vec<FileOffset>,
    pub kind: Option<ItemKind>,
    pub new_name: Name,
    pub quoted: ItemId,
}

impl Rename {
    pub(super) fn is_of(&self, referent: &Referent) -> bool {
        let is_declared_here = |id| self.declarations.contains(&id);
        referent.declaration().is_some_and(is_declared_here)
            || referent.item().as_ref() == Some(&self.item)
    }

    pub(super) fn is_same_as(&self, other: &Self) -> bool {
        let mut declarations = self.declarations.iter();
        let is_same_item =
            self.item == other.item || declarations.any(|it| other.declarations.contains(it));
        is_same_item && self.new_name == other.new_name
    }
}

#[derive(Default)]
pub struct Ledger {
    /// For an import, the other files that no longer need it.
    released: FxHashMap<FileOffset, FxHashSet<Arc<Path>>>,
    relied: FxHashSet<FileOffset>,
    redirects: FxHashMap<FileOffset, Redirect>,
    /// The items whose renaming some file refuses.
    pub(super) refused: FxHashSet<Item>,
    /// The renamings that hold, with the files whose strings or doc links they change.
    pub(super) renames_in_text: FxHashMap<Arc<Path>, Vec<(Span, Name)>>,
    /// The files that have to be rewritten again.
    pub(super) concerned: FxHashSet<Arc<Path>>,
}

impl Ledger {
    pub fn concerns(&self, file: &Path) -> bool {
        self.concerned.contains(file)
    }

    pub(super) fn refuses(&self, item: &Item) -> bool {
        self.refused.contains(item)
    }

    pub(super) fn is_released_by(&self, leaf: &FileOffset, file: &Arc<Path>) -> bool {
        self.released
            .get(leaf)
            .is_some_and(|files| files.contains(file))
    }

    pub(super) fn released_in(&self, file: &Arc<Path>) -> Vec<usize> {
        let of_file = self.released.keys().filter(|leaf| leaf.file == *file);
        of_file.map(|leaf| leaf.offset).collect()
    }

    pub(super) fn is_relied_on(&self, leaf: &FileOffset) -> bool {
        self.relied.contains(leaf)
    }

    pub(super) fn redirect(&self, leaf: &FileOffset) -> Option<&Redirect> {
        self.redirects.get(leaf)
    }

    /// Decides which of the imports that serve several files are redirected.
    pub fn settle_offers(&mut self, files: &[(Arc<Path>, &FileFacts)]) {
        let offers = files.iter().flat_map(|(_, facts)| &facts.offers);
        for offer in self.agreed(offers.collect()) {
            self.concerned.insert(offer.leaf.file.clone());
            self.concerned.extend(offer.users.iter().cloned());
            let redirect = offer.redirect.clone();
            self.redirects.insert(offer.leaf.clone(), redirect);
        }
    }

    /// Takes in which imports each file has let go of or relies on. Gives the files that have those
    /// for which this is news.
    pub fn add_uses(&mut self, files: &[(Arc<Path>, &FileFacts)]) -> FxHashSet<Arc<Path>> {
        // Only a file that was changed can have dropped an import that another now relies on.
        let changed: FxHashSet<_> = files.iter().map(|(file, _)| file).collect();
        let mut owners = FxHashSet::default();

        for (file, facts) in files {
            for leaf in &facts.released {
                if self
                    .released
                    .entry(leaf.clone())
                    .or_default()
                    .insert(file.clone())
                {
                    owners.insert(leaf.file.clone());
                }
            }
            for leaf in &facts.relied {
                if self.relied.insert(leaf.clone()) && changed.contains(&leaf.file) {
                    owners.insert(leaf.file.clone());
                }
            }
        }
        self.concerned.extend(owners.iter().cloned());
        owners
    }

    /// An offer that is turned down still needs the imports that it goes through.
    fn agreed<'o>(&mut self, mut offers: Vec<&'o Offer>) -> Vec<&'o Offer> {
        loop {
            let (agreed, refused): (Vec<&Offer>, Vec<&Offer>) = offers.iter().partition(|offer| {
                let is_released = |file| self.is_released_by(&offer.leaf, file);
                !self.is_relied_on(&offer.leaf) && offer.users.iter().all(is_released)
            });
            if refused.is_empty() {
                return agreed;
            }

            let upstream = refused.iter().flat_map(|offer| &offer.upstream);
            self.relied.extend(upstream.cloned());
            offers = agreed;
        }
    }
}

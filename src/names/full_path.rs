//! How a file writes the whole path of an item.

use super::file::FileNames;
use super::plan::{ImportPlan, Meaning};
use super::resolution::{Namespace, Resolution};
use super::resolver::Viewpoint;
use crate::lang::{Hosting, Item, ItemPath, Name, Owner, PathRoot};

/// An item to be written in full.
pub struct FullPath<'p> {
    pub quoted: &'p ItemPath,
    pub from: Viewpoint<'p>,
    pub namespace: Namespace,
    /// The name by which the code that is replaced reached the standard library.
    pub standard_name: Option<Name>,
}

impl FileNames<'_, '_> {
    pub fn full_path(&self, plan: &ImportPlan, request: &FullPath) -> Option<ItemPath> {
        let resolution = self.resolve_quoted(request.quoted, self.top.library(), request.namespace);
        let possible = resolution
            .possible_targets()
            .filter_map(|it| it.referent.item());
        let wanted: Vec<_> = possible.collect();

        let full_paths = self.full_paths(request, wanted.first()?);
        let shorter = full_paths.iter().flat_map(without_inner_modules);
        let mut candidates = full_paths.iter().cloned().chain(shorter);
        candidates.find(|path| {
            let meaning = plan.meaning(self, path, request.from, request.namespace, &wanted);
            matches!(meaning, Meaning::Present(_) | Meaning::Redirected(_))
                && self.can_start(path, request)
        })
    }

    fn full_paths(&self, request: &FullPath, item: &Item) -> Vec<ItemPath> {
        if self.top.file().has_packages() {
            return vec![request.quoted.clone()];
        }

        let library = self.top.library();
        let (libraries, rest) = match (request.quoted.root, request.quoted.segments.as_slice()) {
            (PathRoot::Top, rest) => (self.names_of_companion(), rest),
            (_, [first, rest @ ..]) => (self.names_of_library(first, item, request), rest),
            (_, []) => return Vec::new(),
        };

        let mut paths = Vec::new();
        let first = request.quoted.segments.first();
        if request.quoted.root == PathRoot::Top || library.name.as_ref() == first {
            // The oldest edition has no `crate` in imports by habit, but allows it.
            paths.push(ItemPath {
                root: PathRoot::Top,
                segments: rest.to_vec(),
            });
        }
        for root in [PathRoot::Scope, PathRoot::Global] {
            paths.extend(libraries.iter().map(|name| ItemPath {
                root,
                segments: [std::slice::from_ref(name), rest].concat(),
            }));
        }
        paths
    }

    fn names_of_companion(&self) -> Vec<Name> {
        let library = self.top.library();
        let listed = library.dependencies().iter();
        let companions =
            listed.filter(|it| it.directory.is_some() && it.directory == library.companion);
        companions.map(|it| it.name.clone()).collect()
    }

    fn names_of_library(&self, quoted: &Name, item: &Item, request: &FullPath) -> Vec<Name> {
        let language = self.language();
        if item.owner == Owner::Standard && language.is_standard_library(quoted) {
            let mut names = language.standard_library_names(item, self.hosting());
            names.sort_by_key(|name| Some(name) != request.standard_name.as_ref());
            return names;
        }

        let listed = self.top.library().dependencies().iter();
        let renamed = listed
            .filter(|it| it.library == *quoted)
            .map(|it| it.name.clone());
        let mut names: Vec<_> = renamed.collect();
        if !self.is_renamed(quoted) {
            names.insert(0, quoted.clone());
        }
        names
    }

    /// The manifest has this library under another name only.
    fn is_renamed(&self, library: &Name) -> bool {
        let listed = self.top.library().dependencies();
        listed.iter().any(|it| it.library == *library)
            && !listed.iter().any(|it| it.name == *library)
    }

    fn hosting(&self) -> Hosting {
        match self.top.top().contents().is_freestanding {
            true => Hosting::Freestanding,
            false => Hosting::Hosted,
        }
    }

    /// Some libraries can be named only once the top of this one has imported them.
    fn can_start(&self, path: &ItemPath, request: &FullPath) -> bool {
        let (PathRoot::Scope | PathRoot::Global, Some(first)) = (path.root, path.segments.first())
        else {
            return true;
        };
        if self.top.file().has_packages() {
            return true;
        }

        let language = self.language();
        let starts_at_top = self.top.library().imports_from_top
            && (request.from.is_import || path.root == PathRoot::Global);

        let is_at_hand = match language.is_standard_library(first) {
            true => language.is_implicit_library(first, self.hosting(), self.top.library()),
            false => !starts_at_top,
        };
        let mut imports = self.top.top().leaves();
        is_at_hand
            || request.standard_name.as_ref() == Some(first)
            || imports.any(|leaf| leaf.names_a_library() && leaf.bound_name() == Some(first))
    }

    /// The name by which a path reaches the standard library, if it does.
    pub fn standard_name_in(&self, path: &ItemPath, resolution: &Resolution) -> Option<Name> {
        let imported = resolution.leaves().map(|leaf| &leaf.import().path);
        let mut firsts = std::iter::once(path)
            .chain(imported)
            .filter_map(|it| it.segments.first());
        let first = firsts.find(|name| self.language().is_standard_library(name));
        first.cloned()
    }
}

/// Where a module is private, one round it often exports its items.
fn without_inner_modules(path: &ItemPath) -> Vec<ItemPath> {
    let Some((last, modules)) = path.segments.split_last() else {
        return Vec::new();
    };
    let fewest = if path.root == PathRoot::Top { 0 } else { 1 };
    let shortened = |length: usize| ItemPath {
        root: path.root,
        segments: [&modules[..length], std::slice::from_ref(last)].concat(),
    };
    (fewest..modules.len()).rev().map(shortened).collect()
}

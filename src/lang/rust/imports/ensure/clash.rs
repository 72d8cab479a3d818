//! Whether a module has an import already, or has something else by its name.

use super::declared::{Declared, standard_items};
use crate::lang::{Binds, ItemPath, PathRoot};
use crate::term::Span;

/// A name of the module, with the place of the item that declares it.
pub struct Present {
    pub declared: Declared,
    pub place: Span,
}

pub enum Finding {
    Missing,
    Provided,
    /// In some configuration, the import would bind a name that this item binds too.
    Clashes(Span),
}

pub fn find(wanted: &Declared, present: &[Present]) -> Finding {
    let place_where = |holds: fn(&Declared, &Declared) -> bool| {
        let found = present
            .iter()
            .find(|present| holds(&present.declared, wanted));
        found.map(|present| present.place)
    };

    // A name that is declared hides the one that a glob brings in.
    if place_where(is_same_import).is_some() {
        Finding::Provided
    } else if let Some(place) = place_where(takes_name) {
        Finding::Clashes(place)
    } else if place_where(is_glob_over).is_some() {
        Finding::Provided
    } else {
        Finding::Missing
    }
}

fn is_same_import(present: &Declared, wanted: &Declared) -> bool {
    let binds_enough = present.binds == wanted.binds
        || (wanted.binds == Binds::Nothing && present.binds != Binds::Members);
    let paths = present.path.as_ref().zip(wanted.path.as_ref());
    present.is_certain
        && binds_enough
        && paths.is_some_and(|(left, right)| is_same_item(left, right))
}

fn takes_name(present: &Declared, wanted: &Declared) -> bool {
    let mut namespaces = present.namespaces.iter();
    matches!(wanted.binds, Binds::Name(_))
        && present.binds == wanted.binds
        && namespaces.any(|namespace| wanted.namespaces.contains(namespace))
}

fn is_glob_over(present: &Declared, wanted: &Declared) -> bool {
    let (Some(glob), Some(path)) = (&present.path, &wanted.path) else {
        return false;
    };
    let mut module = path.clone();
    let has_own_name = match (module.segments.pop(), &wanted.binds) {
        (Some(last), Binds::Name(name)) => last == *name,
        (last, binds) => last.is_some() && *binds == Binds::Nothing,
    };
    present.is_certain
        && present.binds == Binds::Members
        && has_own_name
        && is_same_item(glob, &module)
}

/// `::a::b` is `a::b`, and `core::mem` is `std::mem`.
fn is_same_item(left: &ItemPath, right: &ItemPath) -> bool {
    let root = |path: &ItemPath| match path.root {
        PathRoot::Global => PathRoot::Scope,
        root => root,
    };
    let is_spelled_alike = root(left) == root(right) && left.segments == right.segments;
    is_spelled_alike
        || standard_items(left).is_some_and(|items| Some(items) == standard_items(right))
}

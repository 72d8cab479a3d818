//! The table of the standard library, in the terms that every language shares.

use crate::lang::rust::manifest::Edition;
use crate::lang::rust::project::edition_of;
use crate::lang::rust::standard::{self, Home, StandardItem};
use crate::lang::{Hosting, Item, Library, ListedItem, Name, Owner};

pub fn members(container: &Item, name: &Name) -> Option<Vec<ListedItem>> {
    let members = standard::members(&container.path, name)?;
    Some(members.into_iter().map(listed).collect())
}

pub fn prelude(name: &Name, library: &Library) -> Vec<ListedItem> {
    let items = standard::prelude(name, edition_of(library));
    items.into_iter().map(listed).collect()
}

fn listed(standard: StandardItem) -> ListedItem {
    let item = Item {
        owner: Owner::Standard,
        path: standard.path,
    };
    ListedItem {
        item,
        kind: standard.kind,
    }
}

/// A `no_std` crate reaches `std` only where it has said `extern crate std`, which is often under
/// a feature. So there the lowest crate that has the item comes first.
pub fn library_names(item: &Item, hosting: Hosting) -> Vec<Name> {
    let lowest = match home(&item.path) {
        Home::Core => Some("core"),
        Home::Alloc => Some("alloc"),
        Home::Std => None,
    };
    let names = match hosting {
        Hosting::Hosted => [Some("std"), lowest],
        Hosting::Freestanding => [lowest, Some("std")],
    };
    names.into_iter().flatten().map(Name::from).collect()
}

/// That of the longest start of the path that the table lists.
fn home(path: &[Name]) -> Home {
    let mut starts = (0..path.len()).rev();
    let listed = starts.find_map(|length| standard::members(&path[..length], &path[length])?.pop());
    listed.map_or(Home::Std, |item| item.home)
}

pub fn offers(library: &Name, item: &Item) -> bool {
    let highest = match library.as_str() {
        "core" => Home::Core,
        "alloc" => Home::Alloc,
        _ => Home::Std,
    };
    let home = home(&item.path);
    item.owner != Owner::Standard
        || home == highest
        || highest == Home::Std
        || is_shared(item, highest, home)
}

/// `alloc` has its own copy of some of the modules of `core`.
fn is_shared(item: &Item, library: Home, home: Home) -> bool {
    let module = item.path.first().map(Name::as_str);
    (library, home) == (Home::Alloc, Home::Core)
        && matches!(module, Some("fmt" | "slice" | "str" | "borrow"))
}

pub fn is_implicit(name: &Name, hosting: Hosting, library: &Library) -> bool {
    match (name.as_str(), hosting) {
        ("std", Hosting::Hosted) | ("core", Hosting::Freestanding) => true,
        ("core", Hosting::Hosted) => edition_of(library) != Edition::E2015,
        _ => false,
    }
}

//! Items, and the libraries that hold them.

use std::hash::{Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::path::Name;

/// A tree of modules that is compiled as one: a library, a program or a test. In a language of
/// packages, whatever an import can name.
#[derive(Debug)]
pub struct Library {
    pub root_file: PathBuf,
    /// The folder that has all the code which could refer to it.
    pub workspace: PathBuf,
    /// `None` where no manifest says what it depends on.
    pub dependencies: Option<Arc<[LibraryDependency]>>,
    /// The folder of the library that this program or test is built beside.
    pub companion: Option<PathBuf>,
    /// What other libraries know it as.
    pub name: Option<Name>,
    /// The path of an import starts at the top of the library, not among the names in scope.
    pub imports_from_top: bool,
    pub dialect: Dialect,
}

/// The version of the language that a library is written in, numbered by the language.
#[derive(Clone, Copy, Debug)]
pub struct Dialect(pub(super) u8);

#[derive(Clone, Debug)]
pub struct LibraryDependency {
    /// As code spells it.
    pub name: Name,
    /// As it is published.
    pub library: Name,
    /// Where its source is, if it is at hand.
    pub directory: Option<PathBuf>,
}

/// The library that an item is in.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Owner {
    Read(Arc<Library>),
    Standard,
    /// One whose source is not read. Paths into it are taken at their word.
    Unread(Name),
}

/// What a name refers to, however it is spelled: the path to where it is declared.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Item {
    pub owner: Owner,
    pub path: Vec<Name>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ItemKind {
    Module,
    Type,
    Trait,
    /// A function, constant or static.
    Value,
    Variant,
    /// Also a derive or an attribute.
    Macro,
    /// Anything at all, in a language where a name means one thing.
    Object,
}

/// An item of the standard library.
#[derive(Clone, Debug)]
pub struct ListedItem {
    pub item: Item,
    pub kind: ItemKind,
}

/// Where a module's text is, and where those of the modules within it are looked for.
#[derive(Clone, Debug)]
pub struct ModulePlace {
    pub file: Arc<Path>,
    pub directory: PathBuf,
    /// It is written within another module's file.
    pub is_inline: bool,
}

impl Library {
    /// Any file of the run, or of a workspace round one, may import it.
    pub fn package(root_file: PathBuf, name: Option<Name>) -> Self {
        Self {
            root_file,
            workspace: PathBuf::new(),
            dependencies: None,
            companion: None,
            name,
            imports_from_top: false,
            dialect: Dialect(0),
        }
    }

    pub fn dependencies(&self) -> &[LibraryDependency] {
        self.dependencies.as_deref().unwrap_or_default()
    }
}

/// The path of a root has one spelling, so its bytes can be compared.
impl PartialEq for Library {
    fn eq(&self, other: &Self) -> bool {
        self.root_file.as_os_str() == other.root_file.as_os_str()
    }
}

impl Eq for Library {}

impl Hash for Library {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.root_file.as_os_str().hash(state);
    }
}

impl Item {
    pub fn top_of(owner: Owner) -> Self {
        Self {
            owner,
            path: Vec::new(),
        }
    }

    pub fn member(&self, name: &Name) -> Self {
        let mut member = self.clone();
        member.path.push(name.clone());
        member
    }

    /// The rest of its path, if it is `outer` or lies within it.
    pub fn path_below(&self, outer: &Self) -> Option<&[Name]> {
        let rest = self.path.strip_prefix(outer.path.as_slice())?;
        (self.owner == outer.owner).then_some(rest)
    }
}

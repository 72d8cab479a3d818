//! A type, as the server has inferred it. It has no lifetimes.

use std::sync::Arc;

use crate::lang::rust::keywords::is_primitive;
use crate::lang::rust::standard::STANDARD_LIBRARIES;

/// Stands for a part in the text of a `Compound`.
pub const HOLE: &str = "$part";

const AUTO_TRAITS: [&str; 3] = ["Send", "Sync", "Unpin"];

/// The standard types that dereference to their first argument.
const POINTERS: [&str; 14] = [
    "Arc",
    "Box",
    "Cow",
    "LazyCell",
    "LazyLock",
    "ManuallyDrop",
    "MutexGuard",
    "Pin",
    "Rc",
    "Ref",
    "RefMut",
    "RwLockReadGuard",
    "RwLockWriteGuard",
    "AssertUnwindSafe",
];

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Ty {
    Named(Named),
    Compound(Compound),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Named {
    pub name: String,
    /// A primitive type and a parameter have none.
    pub declaration: Option<Arc<Declaration>>,
    pub arguments: Vec<Ty>,
}

/// A reference, a tuple or any other type that is not a name.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Compound {
    /// With a `HOLE` for each part.
    pub text: String,
    pub parts: Vec<Ty>,
}

/// What tells two types of one name apart. It has no column, since probes move those.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Declaration {
    /// From the crate's name on, through private modules too.
    pub path: String,
    pub uri: String,
    pub line: u64,
}

pub fn is_standard_library(name: &str) -> bool {
    STANDARD_LIBRARIES.contains(&name)
}

pub fn first_segment(path: &str) -> &str {
    path.split("::").next().unwrap_or(path)
}

pub fn last_segment(path: &str) -> &str {
    path.rsplit("::").next().unwrap_or(path)
}

impl Named {
    /// A primitive type, or one of the prelude's auto traits, which the server does not link.
    pub fn is_built_in(&self) -> bool {
        let name = self.name.as_str();
        self.declaration.is_none() && (is_primitive(name.as_bytes()) || AUTO_TRAITS.contains(&name))
    }

    pub fn without_arguments(&self) -> Self {
        Self {
            name: self.name.clone(),
            declaration: self.declaration.clone(),
            arguments: Vec::new(),
        }
    }

    fn pointee(&self) -> Option<&Ty> {
        let library = first_segment(&self.declaration.as_ref()?.path);
        let is_pointer = is_standard_library(library) && POINTERS.contains(&self.name.as_str());
        if is_pointer {
            self.arguments.first()
        } else {
            None
        }
    }
}

impl Compound {
    /// That of a closure, a function or an `impl Trait`. Two that read alike may differ.
    pub fn is_anonymous(&self) -> bool {
        self.text.starts_with("impl ")
    }

    /// Its only part, if its text is that after `prefix`.
    pub fn after(&self, prefix: &str) -> Option<&Ty> {
        let fits = self.text.strip_prefix(prefix) == Some(HOLE);
        if fits { self.parts.first() } else { None }
    }
}

impl Ty {
    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Named(named) => &named.arguments,
            Self::Compound(compound) => &compound.parts,
        }
    }

    /// Whether the two are the same apart from their parts.
    pub fn is_built_like(&self, other: &Self) -> bool {
        let is_alike = match (self, other) {
            (Self::Named(ours), Self::Named(theirs)) => {
                ours.name == theirs.name && ours.declaration == theirs.declaration
            }
            (Self::Compound(ours), Self::Compound(theirs)) => ours.text == theirs.text,
            _ => false,
        };
        is_alike && self.parts().len() == other.parts().len()
    }

    /// It and all that it is made of.
    pub fn all_within(&self) -> Vec<&Self> {
        let below = self.parts().iter().flat_map(Self::all_within);
        std::iter::once(self).chain(below).collect()
    }

    pub fn as_named(&self) -> Option<&Named> {
        match self {
            Self::Named(named) => Some(named),
            Self::Compound(_) => None,
        }
    }

    pub fn is_anonymous(&self) -> bool {
        matches!(self, Self::Compound(compound) if compound.is_anonymous())
    }

    fn without_references(&self) -> &Self {
        let Self::Compound(compound) = self else {
            return self;
        };
        let referent = compound.after("&").or(compound.after("&mut "));
        referent.map_or(self, Self::without_references)
    }

    /// It and the types that it passes through on the way to `adjusted`, without their references.
    /// The server names only the end of that way.
    pub fn steps_to<'t>(&'t self, adjusted: Option<&'t Self>) -> Vec<&'t Self> {
        let mut step = self.without_references();
        let mut steps = vec![step];
        // Code that never returns is adjusted to any type.
        let diverges = matches!(self, Self::Compound(compound) if compound.text == "!");
        let end = match adjusted {
            Some(adjusted) if !diverges => adjusted.without_references(),
            _ => return steps,
        };

        while !step.is_built_like(end)
            && let Some(pointee) = step.as_named().and_then(Named::pointee)
        {
            step = pointee.without_references();
            steps.push(step);
        }
        if step != end {
            steps.push(end);
        }
        steps
    }
}

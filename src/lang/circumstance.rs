//! What a condition may ask about the project round a node.

use std::path::Path;

use super::item::Library;
use super::path::Name;

/// A release of a language.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Version {
    pub major: u32,
    pub minor: u32,
    pub patch: u32,
}

impl Version {
    /// Reads `1`, `1.70` or `1.70.1`.
    pub fn parse(text: &str) -> Option<Self> {
        let mut parts = text.splitn(3, '.');
        let mut next_number = || parts.next().unwrap_or("0").parse().ok();
        Some(Self {
            major: next_number()?,
            minor: next_number()?,
            patch: next_number()?,
        })
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Circumstance {
    Setting(Setting),
    /// The package declares something with one of these names.
    Defines(Vec<Name>),
    /// A source file of the package has a match of this regular expression.
    PackageText(String),
    /// The node names a function that runs when one of these does.
    ReachedFrom(Vec<Name>),
}

/// What manifests and attributes say of some code.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Setting {
    /// Its edition is of this year, or later.
    Edition(u16),
    /// It may use what came with this release.
    Supports(Version),
    HasStandardLibrary,
    /// A lint is turned off. The names are its own and then those of its groups.
    Allowed(Vec<Name>),
}

impl Setting {
    /// For a language whose manifests say no more than which release is the oldest to support.
    pub fn holds_for_release(&self, oldest: Option<Version>) -> bool {
        match self {
            Self::Supports(needed) => oldest.is_none_or(|oldest| oldest >= *needed),
            Self::HasStandardLibrary => true,
            Self::Edition(_) | Self::Allowed(_) => false,
        }
    }
}

/// The code that a setting is asked of.
pub struct Configured<'c> {
    /// Standard input and examples have none.
    pub path: Option<&'c Path>,
    pub library: &'c Library,
    /// The text of each attribute that covers it, the one that counts most first.
    pub attributes: &'c [&'c [u8]],
}

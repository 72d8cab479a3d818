//! A package, its crates and its dependencies. Every path is absolute and normalised.

use std::path::PathBuf;

use rustc_hash::FxHashMap;

use crate::lang::{Name, Version};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Edition {
    E2015,
    E2018,
    E2021,
    E2024,
}

impl Edition {
    pub fn from_year(year: &str) -> Option<Self> {
        match year {
            "2015" => Some(Self::E2015),
            "2018" => Some(Self::E2018),
            "2021" => Some(Self::E2021),
            "2024" => Some(Self::E2024),
            _ => None,
        }
    }

    pub fn year(self) -> u16 {
        match self {
            Self::E2015 => 2015,
            Self::E2018 => 2018,
            Self::E2021 => 2021,
            Self::E2024 => 2024,
        }
    }
}

#[derive(Debug)]
pub struct Package {
    pub name: String,
    pub directory: PathBuf,
    pub edition: Edition,
    /// The oldest compiler that it supports.
    pub rust_version: Option<Version>,
    /// By the name of a lint or a group.
    pub lint_levels: FxHashMap<String, String>,
    pub library: Option<Target>,
    /// Programs, tests, examples, benchmarks and the build script.
    pub other_targets: Vec<Target>,
    /// Of every kind, and for every platform.
    pub dependencies: Vec<Dependency>,
    /// The package's own directory if it is in no workspace.
    pub workspace_root: PathBuf,
}

/// One crate of a package.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Target {
    /// As code spells it.
    pub name: Name,
    pub root_file: PathBuf,
    pub edition: Edition,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Dependency {
    /// As code spells it.
    pub name: Name,
    /// The name of the real package, with underscores.
    pub library: Name,
    /// Where a path dependency is.
    pub directory: Option<PathBuf>,
}

/// How code spells the name of a package or a target.
pub fn crate_name(name: &str) -> Name {
    name.replace('-', "_").as_str().into()
}

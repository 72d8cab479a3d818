//! The strategy files that are built into the program.

use crate::diagnostic::Diagnostic;

pub const PRELUDE: &str = include_str!("../../strategies/prelude.elv");

/// A strategy file that `std:NAME` names.
pub struct Bundled {
    pub name: &'static str,
    pub text: &'static str,
}

impl Bundled {
    /// The comment on the first line.
    pub fn summary(&self) -> &'static str {
        let first_line = self.text.lines().next().unwrap_or_default();
        first_line.trim_start_matches(['/', ' '])
    }
}

macro_rules! bundled {
    ($($(#[$condition:meta])? $name:literal),* $(,)?) => {
        &[$($(#[$condition])? Bundled {
            name: $name,
            text: include_str!(concat!("../../strategies/", $name, ".elv")),
        }),*]
    };
}

pub const LIBRARY: &[Bundled] = bundled![
    "opt",
    "idioms",
    "modernize",
    "asserts",
    "cleanup",
    "lazy_lock",
    "once_cell",
    "rand_0_9",
    "parking_lot",
    "format_args",
    "dead_code",
    "review",
    "guards",
    "paper",
    #[cfg(feature = "go")]
    "go/modernize",
    #[cfg(feature = "python")]
    "python/modernize",
    #[cfg(feature = "typescript")]
    "typescript/modernize",
    #[cfg(feature = "typescript")]
    "typescript/react_root",
];

/// The text of `std:NAME`.
pub fn bundled(name: &str) -> Result<&'static str, Diagnostic> {
    if let Some(bundled) = LIBRARY.iter().find(|bundled| bundled.name == name) {
        return Ok(bundled.text);
    }

    let error = Diagnostic::error(format!("there is no bundled strategy `std:{name}`"))
        .suggest(name, LIBRARY.iter().map(|bundled| bundled.name))
        .help("`rewrite list` shows them");
    Err(error)
}

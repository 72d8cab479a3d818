//! The languages that there are.

use std::path::Path;

use super::language::Language;
use super::rust::Rust;

pub const DEFAULT: &dyn Language = &Rust {
    reads_macro_bodies: false,
};
const RUST_WITH_MACRO_BODIES: &dyn Language = &Rust {
    reads_macro_bodies: true,
};
pub const ALL: &[&dyn Language] = &[
    DEFAULT,
    #[cfg(feature = "go")]
    &super::go::Go,
    #[cfg(feature = "python")]
    &super::python::Python::LANGUAGE,
    #[cfg(feature = "typescript")]
    &super::typescript::TypeScript::LANGUAGE,
];

/// The same language, reading the bodies of its macros as code.
pub fn with_macro_bodies(language: &'static dyn Language) -> &'static dyn Language {
    if language.name() == RUST_WITH_MACRO_BODIES.name() {
        RUST_WITH_MACRO_BODIES
    } else {
        language
    }
}

/// The error lists those that there are.
pub fn named(name: &str) -> Result<&'static dyn Language, String> {
    let found = ALL.iter().find(|it| it.name().eq_ignore_ascii_case(name));
    found.copied().ok_or_else(|| {
        let names: Vec<_> = ALL.iter().map(|it| it.name().to_lowercase()).collect();
        format!("the languages are: {}", names.join(", "))
    })
}

/// By the file's extension.
pub fn of_file(path: &Path) -> Option<&'static dyn Language> {
    let extension = path.extension()?.to_str()?;
    let found = ALL.iter().find(|it| it.extensions().contains(&extension));
    found.copied()
}

/// The same language, as it reads this text. Without a path, the text alone decides.
pub fn in_dialect(
    language: &'static dyn Language,
    path: Option<&Path>,
    text: &[u8],
) -> &'static dyn Language {
    language.dialect(path, text).unwrap_or(language)
}

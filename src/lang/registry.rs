//! The languages that there are.

use super::language::Language;
use super::rust::Rust;

pub const DEFAULT: &dyn Language = &Rust {
    reads_macro_bodies: false,
};
const RUST_WITH_MACRO_BODIES: &dyn Language = &Rust {
    reads_macro_bodies: true,
};
pub const ALL: &[&dyn Language] = &[DEFAULT];

/// The same language, reading the bodies of its macros as code.
pub fn with_macro_bodies(language: &'static dyn Language) -> &'static dyn Language {
    if language.name() == RUST_WITH_MACRO_BODIES.name() {
        RUST_WITH_MACRO_BODIES
    } else {
        language
    }
}

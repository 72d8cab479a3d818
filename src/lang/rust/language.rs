//! The type that stands for Rust.

/// The language. Each part of `Language` is implemented in a file of its own.
pub struct Rust {
    /// Whether the bodies of `macro_rules!` are code.
    pub(in crate::lang) reads_macro_bodies: bool,
}

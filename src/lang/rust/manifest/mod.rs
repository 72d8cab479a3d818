//! What `Cargo.toml` files say about packages, their crates and their workspace. No cargo is run.

mod dependencies;
mod file;
mod lints;
mod package;
mod packages;
mod targets;
#[cfg(test)]
mod tests;

pub use file::{normalized, read_table};
pub use package::{Edition, Package, Target};
pub use packages::Packages;

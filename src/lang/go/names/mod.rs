//! Go's names beyond a function: what a file declares, imports and mentions, which package it is
//! in, and how its imports are edited.

mod declarations;
mod definitions;
mod editor;
mod ensure;
mod go_mod;
mod imports;
mod mentions;
mod naming;
mod package_name;
mod packages;
mod tokens;

pub use definitions::add_definitions;
pub use editor::edit_imports;
pub use ensure::ensure_import;
pub use packages::Packages;

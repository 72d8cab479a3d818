//! TypeScript's names beyond a function: what a file declares, imports and mentions, which file a
//! specifier leads to, and how imports are edited.
//!
//! The path of an item starts with its module's specifier, as one segment.

mod declarations;
mod definitions;
mod editor;
mod ensure;
mod imports;
mod lookups;
mod modules;
mod naming;
mod outline;
mod spelling;
mod tokens;

pub use definitions::add_definitions;
pub use editor::edit_imports;
pub use ensure::ensure_import;
pub use modules::{Modules, files_of, is_own_module, library_of};

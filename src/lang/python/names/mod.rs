//! Python's names: what each scope of a file binds, imports and mentions, which file an import
//! leads to, and how imports are edited.

mod code;
mod definitions;
mod editor;
mod exports;
mod expression;
mod imports;
mod in_text;
mod modules;
mod naming;
mod outline;
mod scopes;
mod standard;

pub use definitions::add_definitions;
pub use editor::{ImportOrder, edit_imports, ensure_import};
pub use modules::Modules;

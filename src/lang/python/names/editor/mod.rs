//! Edits a file's imports, as isort would order them and Black would lay them out.

mod ensure;
mod layout;
mod name_list;
mod order;
mod statements;

pub use ensure::ensure_import;
pub use statements::{ImportOrder, edit_imports};

//! Edits a file's imports. Their order is that in which modules run, so none is moved.

mod add;
mod edit;
mod remove;
mod specifier;

pub use edit::edit_imports;

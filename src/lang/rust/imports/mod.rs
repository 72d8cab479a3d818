//! `use` statements: what they import, and how one is added, changed or removed.

mod comments;
mod editor;
mod ensure;
mod header;
mod items;
mod order;
mod placement;
mod style;
mod syntax;
mod tree;
pub mod use_tree;
mod whitespace;

pub use editor::edit;
pub use ensure::ensure;
pub use style::ImportStyle;
pub use use_tree::leaves;

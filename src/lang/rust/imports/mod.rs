//! `use` statements: what they import, and how one is added, changed or removed.

mod ensure;
mod syntax;
pub mod use_tree;

pub use ensure::ensure;
pub use use_tree::leaves;

//! Local variables: which are in scope where, in source and in what rules build.

mod in_scope;
#[cfg(test)]
mod tests;
mod walk;

pub use in_scope::Locals;
pub use walk::{Descend, walk};

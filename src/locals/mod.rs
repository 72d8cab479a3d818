//! Local variables: which are in scope where, in source and in what rules build.
//!
//! `walk` keeps track of scopes, and `mentions` finds the names on its way. The rest answer one
//! question each with those.

mod binders;
mod captured;
mod escapes;
mod in_scope;
mod mentions;
mod substitute;
mod taken;
#[cfg(test)]
mod tests;
mod uses;
mod walk;

pub use binders::Binders;
pub use captured::{CapturedUse, captured_uses};
pub use escapes::escapes;
pub use in_scope::Locals;
pub use mentions::Reader;
pub use substitute::Substitution;
pub use taken::{TakenNames, enclosing_item};
pub use uses::{is_unused, is_use_of};
pub use walk::{Descend, walk};

//! `--verify`: runs a command in a copy of the project, and drops the changes that make it fail.
//!
//! Start at `verifier`. `search` chooses the changes to try, `offer` makes the files for them, and
//! `blame` reads from the command's output which of them it accuses.

mod blame;
mod complaints;
mod copier;
mod failure;
mod offer;
mod project_copy;
mod runner;
mod search;
mod verifier;

pub use offer::{Candidates, Proposal};
pub use runner::Runner;
pub use verifier::{Verified, Verifier};

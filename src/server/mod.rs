//! `rewrite lsp`: a language server, on standard input and output.
//!
//! Start at `session`, which is the loop. One thread reads messages, and one does all else: it
//! answers requests as they come, and checks documents when none waits. `strategy` has what is
//! done for `.elv` files, and `source` what is done for the code that a project's runs take.
//! Nothing here starts a program that a project could choose.

mod bundled_files;
mod capabilities;
mod documents;
mod frames;
mod inbox;
mod message;
mod outbox;
mod places;
mod positions;
mod reads;
mod session;
mod source;
mod state;
mod strategy;

pub use session::{Ending, serve};

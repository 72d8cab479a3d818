//! Rewrites Rust source with rules and strategies that are type-checked before they run.
//!
//! ```
//! let strategy = rewrite::Strategy::compile("rule `$v.is_empty()` -> `$v.len() == 0`")?;
//! let rewritten = strategy.apply("fn busy(q: &[u8]) -> bool { !q.is_empty() }")?;
//! assert_eq!(rewritten.text(), "fn busy(q: &[u8]) -> bool { !(q.len() == 0) }");
//! # Ok::<(), rewrite::Error>(())
//! ```
//!
//! Start at [`Strategy`]. The strategy language is described in the package's `docs/` folder.

mod analyzer;
mod api;
mod cli;
mod config;
mod diagnostic;
mod driver;
mod engine;
mod file;
mod format;
mod interaction;
mod interruption;
mod lang;
mod locals;
mod memo;
mod names;
mod prefilter;
mod process;
mod program;
#[cfg(test)]
mod properties;
mod report;
mod server;
mod source;
mod sync;
mod syntax;
mod term;
mod text;
mod types;
mod verify;

pub use api::{Error, FileChange, Rewritten, Run, Strategy};
#[doc(hidden)]
pub use cli::main as command_line;
#[cfg(fuzzing)]
#[doc(hidden)]
pub use config::errors_in_config;
pub use diagnostic::{Diagnostic, Position, Severity};

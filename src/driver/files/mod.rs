//! Source files on disk: finding, reading and replacing them.

mod globs;
mod source_file;
mod walk;
mod write;

pub use source_file::{SIZE_LIMIT, SourceFile};
pub use walk::{Found, Selection, find};
pub use write::{finish_writes, replace};

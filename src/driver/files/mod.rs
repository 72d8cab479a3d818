//! Source files on disk: finding, reading and replacing them.

mod attributes;
mod globs;
mod ignored;
mod paths;
mod source_file;
mod walk;
mod write;

pub use paths::path_from_bytes;
pub use source_file::{SIZE_LIMIT, SourceFile};
pub use walk::{Found, Selection, find};
pub use write::{finish_writes, replace};

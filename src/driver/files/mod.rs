//! Source files on disk: finding, reading and replacing them.

mod attributes;
mod dependencies;
mod globs;
mod ignored;
mod paths;
mod selection;
mod source_file;
mod surroundings;
mod walk;
mod write;

pub use globs::Globs;
pub use ignored::repository_of;
pub use paths::{path_from_bytes, real_path, relative_path};
pub use selection::Selection;
pub use source_file::{SIZE_LIMIT, SourceFile};
pub use surroundings::{files_round, shown_path};
pub use walk::{Found, find, find_in_languages};
pub use write::{finish_writes, replace};

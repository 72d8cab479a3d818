//! What the rest of the program needs to know about a source language.

mod language;
mod queries;
mod reading;
mod registry;
mod rust;
mod vocabulary;
mod writing;

pub use language::Language;
pub use queries::{Imported, Queries};
pub use reading::{
    Comment, DEPTH_LIMIT, Documents, GapScanner, Neighbour, ReadError, Reading, Verbatim,
};
pub use registry::{ALL, DEFAULT};
pub use vocabulary::{Hole, Imbalance, NodeKind, Quoted, Sort, Vocabulary};
pub use writing::{Context, Conventions, Holds, ListStyle, Separator, Writing};

//! Source text to values and back, for any language.

mod document;
mod legalize;
mod print;
mod read_back;
mod show;
mod writable;
mod write;

pub use document::{BrokenItem, Document};
pub use print::{Author, Printed, TextEdit};
pub use show::{core_syntax, head_in_core_syntax, sketch};
pub use write::write;

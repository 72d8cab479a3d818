//! Errors and warnings, with the source they point at.

mod escape;
mod lines;
mod mark;
mod message;
mod render;
mod sources;
mod warning;

pub use escape::{is_hidden, printable, printable_lines};
pub use lines::{LineColumn, LineIndex};
pub use mark::{Mark, Position};
pub use message::{Diagnostic, Severity, counted};
pub use sources::{FileId, Location, Sources};
pub use warning::WarningKind;

//! Source text to values and back, for any language.

mod document;
mod legalize;
mod print;
mod show;
mod text;
mod verify;

pub use document::Document;
pub use print::Printed;
pub use show::{core_syntax, head_in_core_syntax, sketch};

use crate::term::{Span, Term};

/// Writes `new`, a rewritten form of the whole of `document`, and reads the changes back.
///
/// `dropped` is the code that rules deleted: the comments in it go too. The error lists the places
/// whose new content cannot be written, or does not read back as it was meant.
pub fn write<'a>(
    document: &Document<'a>,
    old: Term<'a>,
    new: Term<'a>,
    dropped: Vec<Span>,
) -> Result<Printed, Vec<Span>> {
    let new = legalize::legalize(document, new)?;
    let printed = print::file(document, old, new, dropped);
    verify::verify(document, old, new, &printed)?;
    Ok(printed)
}

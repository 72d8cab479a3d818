//! From a strategy's result to text that is known to mean it.

use super::document::Document;
use super::legalize::legalize;
use super::print::{self, Printed};
use super::read_back::read_back;
use crate::term::{Span, Term};

/// Writes `new`, a rewritten form of the whole of `document`, and reads the changes back.
///
/// `dropped` is the code that rules deleted: the comments in it go too. The error lists the spans
/// whose new content cannot be written, or does not read back as it was meant.
pub fn write<'a>(
    document: &Document<'a>,
    old: Term<'a>,
    new: Term<'a>,
    dropped: Vec<Span>,
) -> Result<Printed, Vec<Span>> {
    let new = legalize(document, new)?;
    let printed = print::file(document, old, new, dropped);
    read_back(document, old, new, &printed)?;
    Ok(printed)
}

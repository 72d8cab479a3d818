//! The white space and comments of a quote.

/// What a quote has between two tokens. After each line break comes one tab for each level of
/// indentation, counted from the line on which the enclosing node starts.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Gap(pub Box<[u8]>);

impl Gap {
    pub fn breaks_line(&self) -> bool {
        self.0.contains(&b'\n')
    }

    pub fn has_comment(&self) -> bool {
        !self.0.iter().all(u8::is_ascii_whitespace)
    }
}

/// The parts of a quoted node's layout that do not stand before one of its children.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    /// Comments that open the quote.
    pub lead: Gap,
    /// Comments that end the quote.
    pub tail: Gap,
    /// The space before a list's closing delimiter.
    pub close: Gap,
    pub trailing_separator: bool,
}

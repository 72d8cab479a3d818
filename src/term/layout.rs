//! The white space and comments of a quote.

use std::sync::LazyLock;

/// What a quote has between two tokens. After each line break comes one tab for each level of
/// indentation, counted from the line on which the enclosing node starts.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Gap(pub Box<[u8]>);

pub static NEW_LINE: LazyLock<Gap> = LazyLock::new(|| Gap(Box::new(*b"\n")));
pub static INDENTED_LINE: LazyLock<Gap> = LazyLock::new(|| Gap(Box::new(*b"\n\t")));

/// A line of a gap, after the first.
pub struct GapLine<'g> {
    pub levels: usize,
    pub text: &'g [u8],
}

impl Gap {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn first_line(&self) -> &[u8] {
        self.0
            .split(|&byte| byte == b'\n')
            .next()
            .unwrap_or_default()
    }

    pub fn later_lines(&self) -> impl Iterator<Item = GapLine<'_>> {
        self.0.split(|&byte| byte == b'\n').skip(1).map(|line| {
            let levels = line.iter().take_while(|&&byte| byte == b'\t').count();
            GapLine {
                levels,
                text: &line[levels..],
            }
        })
    }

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
    /// The list could have had delimiters, as a tuple can.
    pub omits_delimiters: bool,
    /// The rule moves elements of this list's counterpart out of the list.
    pub is_remnant: bool,
    /// How a name is written, in a rule that writes it in two ways and so is about its spelling.
    /// Or how a string is, whose value has one spelling for all.
    pub spelling: Option<Box<[u8]>>,
    /// The path stands for this item, and is spelled anew for the place where it ends up.
    pub item: Option<ItemId>,
    /// The node is the value of this inferred type, whatever its names would mean in the file.
    pub inferred: Option<TypeId>,
}

/// The number of an item that a quote names through `using`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ItemId(pub u32);

impl ItemId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The number of an inferred type among those of its file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TypeId(pub u32);

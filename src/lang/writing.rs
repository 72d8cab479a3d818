//! From values to text.

use std::borrow::Cow;

use super::offside::Offside;
use crate::term::{Arena, Label, ParseOnDemand, Span, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holds {
    /// Elements with a separator between them, spelled with any space that goes before it.
    Separated(&'static str),
    Statements,
    Items,
    /// Laid out like statements, but only code within its parent: fields, say, or cases.
    Entries,
    /// Statements that only line ends and indentation delimit. See `Offside`.
    Lines,
}

/// How a list is written. Its delimiters and separators are not among its children.
#[derive(Clone, Copy, Debug)]
pub struct ListStyle {
    pub open: &'static str,
    pub close: &'static str,
    pub holds: Holds,
    /// With a space inside the delimiters.
    pub padded: bool,
    /// Elements that start a line are no deeper than the delimiters.
    pub flush: bool,
    /// A space between two elements on one line would be an element itself.
    pub tight: bool,
}

impl ListStyle {
    pub const fn new(open: &'static str, close: &'static str, holds: Holds) -> Self {
        Self {
            open,
            close,
            holds,
            padded: false,
            flush: false,
            tight: false,
        }
    }

    pub const fn commas(open: &'static str, close: &'static str) -> Self {
        Self::new(open, close, Holds::Separated(","))
    }

    pub const fn flush(self) -> Self {
        Self {
            flush: true,
            ..self
        }
    }

    pub const fn tight(self) -> Self {
        Self {
            tight: true,
            ..self
        }
    }

    pub const fn padded(self) -> Self {
        Self {
            padded: true,
            ..self
        }
    }

    /// The style as one list has it, which may leave its delimiters out.
    pub fn of(self, list: Term) -> Self {
        if self.is_block() || !list.omits_delimiters() {
            return self;
        }
        Self::new("", "", self.holds)
    }

    /// What lies between the delimiters of a list at `span`.
    pub fn inside(self, span: Span) -> Span {
        Span::new(
            span.start() + self.open.len(),
            span.end() - self.close.len(),
        )
    }

    /// Whether it holds statements or items, which have no separator.
    pub fn is_block(self) -> bool {
        self.separator().is_none()
    }

    pub fn separator(self) -> Option<&'static str> {
        match self.holds {
            Holds::Separated(separator) => Some(separator),
            Holds::Statements | Holds::Items | Holds::Entries | Holds::Lines => None,
        }
    }
}

/// Whether a separator follows a list element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    Required,
    Optional,
    Forbidden,
}

/// What a line does at the joint between two neighbours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Line {
    Breaks,
    GoesOn,
}

/// What surrounds a position, as far as parentheses depend on it. Only the language reads it.
/// The default is a position between delimiters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Context(pub(super) [u8; 3]);

/// What the language's usual formatter does.
pub struct Conventions {
    /// What ends the line before an indented block.
    pub block_opener: &'static str,
    /// One level, for a file that shows none.
    pub indent: &'static str,
    pub line_width: usize,
    /// What sets a comment off from the code on its line.
    pub comment_padding: &'static str,
    /// The tokens that it may add or drop.
    pub optional_tokens: &'static [&'static str],
    /// It may give a string other quotes, or write a number otherwise.
    pub respells_literals: bool,
    /// A deleted element takes along the blank lines that would be left over.
    pub closes_up_blank_lines: bool,
    /// An element of several lines that started one still does in a new list.
    pub sets_tall_elements_apart: bool,
}

/// From values to text.
pub trait Writing {
    fn conventions(&self) -> &'static Conventions;
    /// Whether a line may break before the child written at `position`, or before the closing
    /// delimiter of a list if that is one past the last. `context` is that of `parent`.
    fn may_break_before(&self, parent: Term, position: usize, context: Context) -> bool;
    fn list_style(&self, label: Label, children: &[Term]) -> Option<ListStyle>;
    fn offside(&self) -> Option<&'static dyn Offside> {
        None
    }
    /// Whether a statement means the same whatever stands round it.
    fn reads_statements_alone(&self) -> bool {
        self.offside().is_none()
    }
    /// New text as a file with this `source` must have it.
    fn encoded<'t>(&self, _source: &[u8], text: &'t [u8]) -> Cow<'t, [u8]> {
        Cow::Borrowed(text)
    }
    /// Whether the tokens of such a node are stretches of a string, and not code.
    fn holds_text(&self, _parent: Label) -> bool {
        false
    }
    /// How a name is written, with the escape that a keyword needs.
    fn name_spelling<'t>(&self, name: &'t [u8]) -> Cow<'t, [u8]> {
        Cow::Borrowed(name)
    }
    /// A name with that escape, whether or not it needs it.
    fn escaped_name(&self, name: &[u8]) -> Vec<u8> {
        name.to_vec()
    }
    /// The label of the nodes that may write one name for two things.
    fn shorthand_label(&self) -> Option<Label> {
        None
    }
    /// Such a node with each of the two on its own, unless it has them so already.
    fn long_form<'a>(&self, _term: Term<'a>, _arena: &'a Arena) -> Option<Term<'a>> {
        None
    }
    /// An edit of the long form of `term`, in shorthand again if it can be.
    fn short_form<'a>(&self, _term: Term<'a>, long: Term<'a>, _arena: &'a Arena) -> Term<'a> {
        long
    }
    /// Whether what replaces `old` needs all of its attributes and its visibility, even where
    /// another node replaces it too.
    fn shares_decoration(&self, _old: Term, _new: Term) -> bool {
        false
    }
    /// Whether a list with this label cannot be empty.
    fn needs_elements(&self, _list: Label) -> bool {
        false
    }
    fn separator_after(&self, list: Term, index: usize) -> Separator;
    /// The mark that is needed before the child at `position`, or before the closing delimiter,
    /// only because of what the line does there.
    fn mark_at(&self, _list: Term, _position: usize, _line: Line) -> Option<&'static str> {
        None
    }
    /// The mark that keeps the element at `index` from going on from the line above it.
    fn guard_before<'a>(
        &self,
        _list: Term<'a>,
        _index: usize,
        _source: &[u8],
        _parser: &dyn ParseOnDemand<'a>,
    ) -> Option<&'static str> {
        None
    }
    /// Whether a child is in the value without being written, like the name of a shorthand field.
    fn is_implied(&self, _parent: Label, _index: usize) -> bool {
        false
    }
    fn context(&self, parent: Term, index: usize, outer: Context) -> Context;
    fn needs_parentheses(&self, parent: Term, index: usize, context: Context) -> bool;
    /// Whether the context of a node can make a difference to the parentheses in it.
    fn heeds_context(&self, _term: Term) -> bool {
        true
    }
    /// Whether parentheses round it would only be noise: a name, a literal, a call and the like.
    fn is_self_contained(&self, term: Term) -> bool;
    /// Whether a space goes before the child written at `position`, where nothing else decides.
    fn space_before(&self, parent: Term, position: usize) -> bool;
    /// Whether the end of `before` and the start of `after` would be read as other tokens.
    fn would_fuse(&self, before: &[u8], after: &[u8]) -> bool;
    /// Respells a changed node as its children require. The error is the children that cannot stand
    /// there.
    fn legalize<'a>(&self, term: Term<'a>, arena: &'a Arena) -> Result<Term<'a>, Vec<Term<'a>>>;
    /// The same for what only the whole file tells, once each node is legal on its own. `source` is
    /// the old text.
    fn legalize_file<'a>(
        &self,
        file: Term<'a>,
        _source: &'a [u8],
        _parser: &dyn ParseOnDemand<'a>,
        _arena: &'a Arena,
    ) -> Result<Term<'a>, Vec<Term<'a>>> {
        Ok(file)
    }
    /// Whether a changed node is `written` in a way that needs a later release of the language than
    /// it did in the old `source`.
    fn needs_later_release(&self, _term: Term, _source: &[u8], _written: &[u8]) -> bool {
        false
    }
    /// Whether `reread` is what `intended` becomes by standing in another role.
    fn is_recast<'a, 'r>(
        &self,
        _intended: Term<'a>,
        _old: &dyn ParseOnDemand<'a>,
        _reread: Term<'r>,
        _new: &dyn ParseOnDemand<'r>,
    ) -> bool {
        false
    }
}

//! Changes to what the parser is shown, which are worked out before the code is masked.

use crate::term::Span;

#[derive(Clone, Copy)]
pub struct Patch {
    /// Whole tokens, whose delimiters pair.
    pub span: Span,
    pub action: Action,
}

/// Filler is text that the grammar wants and the source lacks. It is left out of the value, and so
/// is a node that holds one other node and otherwise only filler.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Action {
    FillAfter(&'static str),
    FillBefore(&'static str),
    StandIn(&'static str),
    /// A stand-in for a `$x` or `$(…)*`, which takes the place of whatever node that makes.
    Opaque(&'static str),
    /// The parser is not shown the token. It joins the node that has the next one.
    OmitToken,
    /// The attribute is parsed on its own, and joins the list that it stands in.
    OmitAttribute,
}

impl Patch {
    /// Where it takes effect.
    pub fn offset(self) -> usize {
        match self.action {
            Action::FillAfter(_) => self.span.end(),
            _ => self.span.start(),
        }
    }
}

/// Puts patches in the order in which they take effect.
pub fn sort(patches: &mut [Patch]) {
    patches.sort_by_key(|patch| {
        // Filler round a longer span stands further out.
        let length = patch.span.len() as isize;
        let (phase, nesting) = match patch.action {
            Action::FillAfter(_) => (0, length),
            Action::FillBefore(_) => (1, -length),
            _ => (2, -length),
        };
        (patch.offset(), phase, nesting)
    });
}

//! Comparing values, parts of which may not be parsed yet.

use super::label::Label;
use super::layout::ItemId;
use super::node::Term;
use super::stack::with_stack;

/// Parses `Label::Unparsed` nodes when something looks inside them.
pub trait ParseOnDemand<'a> {
    fn parse_unparsed(&self, term: Term<'a>) -> Term<'a>;

    /// Whether `term` is a path that means the item.
    fn refers_to(&self, term: Term<'a>, item: ItemId) -> bool {
        term.quoted_item() == Some(item)
    }

    /// `term` with its root parsed. Its children may still be unparsed.
    #[inline]
    fn parsed(&self, term: Term<'a>) -> Term<'a> {
        match term.label {
            Label::Unparsed(_) => self.parse_unparsed(term),
            _ => term,
        }
    }
}

/// For values that no source file is behind.
pub struct NothingUnparsed;

impl<'a> ParseOnDemand<'a> for NothingUnparsed {
    fn parse_unparsed(&self, term: Term<'a>) -> Term<'a> {
        term
    }
}

/// Whether two terms are the same value, wherever they came from.
pub fn equal<'a>(
    source: &(impl ParseOnDemand<'a> + ?Sized),
    left: Term<'a>,
    right: Term<'a>,
) -> bool {
    if std::ptr::eq(left, right) || is_same_unparsed_text(left, right) {
        return true;
    }

    if let (Some(left), Some(right)) = (left.inferred_type(), right.inferred_type()) {
        return left == right;
    }

    let (left, right) = (source.parsed(left), source.parsed(right));
    let is_alike = left.label == right.label
        && left.payload == right.payload
        && left.text == right.text
        && left.children.len() == right.children.len();
    if !is_alike || is_respelled(left, right) {
        return false;
    }

    // One spelling may stand for two items, which a rule tells apart.
    match (left.quoted_item(), right.quoted_item()) {
        (Some(item), _) if !source.refers_to(right, item) => return false,
        (None, Some(item)) if !source.refers_to(left, item) => return false,
        _ => {}
    }

    let mut pairs = left.children.iter().zip(right.children);
    std::ptr::eq(left.children, right.children)
        || with_stack(|| pairs.all(|(left, right)| equal(source, left, right)))
}

fn is_same_unparsed_text(left: Term, right: Term) -> bool {
    matches!(left.label, Label::Unparsed(_)) && left.label == right.label && left.text == right.text
}

/// Whether a rule that is about the spelling of a name made one of them from the other.
fn is_respelled(left: Term, right: Term) -> bool {
    left.label == Label::Name
        && (left.quoted_spelling().is_some() || right.quoted_spelling().is_some())
        && left.written_len() != right.written_len()
}

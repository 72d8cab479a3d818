//! The pieces from which the forms of a ``fn`…` `` rule are put together.

use crate::term::{Form, Pattern, Slot};

/// One part, on each side.
#[derive(Clone, Default)]
pub struct Choice {
    pub left: Vec<Pattern>,
    pub right: Vec<Pattern>,
}

impl Choice {
    pub fn written(old: &[Pattern], new: &[Pattern]) -> Self {
        Self {
            left: old.to_vec(),
            right: new.to_vec(),
        }
    }

    /// A part that the left side leaves to `captures`.
    pub fn captured(captures: Vec<Pattern>, new: &[Pattern]) -> Self {
        Self::written(&captures, if new.is_empty() { &captures } else { new })
    }

    pub fn then(&self, next: &Self) -> Self {
        Self {
            left: [&self.left[..], &next.left].concat(),
            right: [&self.right[..], &next.right].concat(),
        }
    }
}

/// Every way to follow one of `firsts` by one of `seconds`.
pub fn product(firsts: Vec<Choice>, seconds: Vec<Choice>) -> Vec<Choice> {
    let after = |first: &Choice| Vec::from_iter(seconds.iter().map(|second| first.then(second)));
    firsts.iter().flat_map(after).collect()
}

/// Numbers the captures that no quote has.
pub struct Captures {
    next: Slot,
}

impl Captures {
    pub fn starting_at(next: Slot) -> Self {
        Self { next }
    }

    fn slot(&mut self) -> Slot {
        let slot = self.next;
        self.next = Slot(slot.0 + 1);
        slot
    }

    pub fn one(&mut self) -> Pattern {
        Form::Capture(self.slot()).into()
    }

    pub fn any(&mut self) -> Pattern {
        Form::Splice(self.slot()).into()
    }

    pub fn optional(&mut self, old: &[Pattern], new: &[Pattern]) -> Choice {
        match old {
            [] => Choice::captured(vec![self.any()], new),
            _ => Choice::written(old, new),
        }
    }
}

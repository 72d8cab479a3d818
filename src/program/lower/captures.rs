//! Gives each variable of a rule a slot, and checks that it is bound and used rightly.

use super::lowerer::{Lowerer, Notation, Side};
use crate::diagnostic::Diagnostic;
use crate::program::rule::{Borrowed, Capture};
use crate::syntax::ast::{Arity, Variable};
use crate::term::{Slot, Span};

impl Lowerer<'_> {
    /// The slot for a variable on one side of the rule. It counts this use.
    pub(super) fn variable(&mut self, variable: &Variable, side: Side, notation: Notation) -> Slot {
        let known = match side {
            Side::Left => self.find(variable),
            Side::Right => self.slot_of_bound(variable),
        };
        let slot = match known {
            Some(slot) => slot,
            None => self.bind(variable, variable.arity),
        };

        if let Some(error) = self.misuse(variable, slot, side, notation) {
            self.errors.push(error);
        }

        let capture = &mut self.captures[slot.index()];
        match side {
            Side::Left => capture.on_left += 1,
            Side::Right => capture.on_right += 1,
        }
        slot
    }

    /// The slot for the `$y` of `$y = s $x`.
    pub(super) fn bind_result(&mut self, variable: &Variable, arity: Arity) -> Slot {
        if let Some(name) = &variable.name
            && let Some(earlier) = self.find(variable)
        {
            let message = format!("`${name}` is already bound");
            let error = self.bound_again(message, variable.span, earlier);
            self.errors.push(error.help("give the result a new name"));
        }
        self.bind(variable, arity)
    }

    /// The slot of a variable that must be bound already. It is an error if there is none.
    pub(super) fn slot_of_bound(&mut self, variable: &Variable) -> Option<Slot> {
        let slot = self.find(variable);
        if slot.is_none() && !self.lacks_quote {
            self.errors.push(self.unbound(variable));
        }
        slot
    }

    /// A slot that no variable stands for.
    pub(super) fn unnamed_slot(&mut self) -> Slot {
        self.add_slot(None, Arity::One, None)
    }

    fn bind(&mut self, variable: &Variable, arity: Arity) -> Slot {
        self.add_slot(variable.name.clone(), arity, Some(variable.span))
    }

    fn add_slot(&mut self, name: Option<String>, arity: Arity, bound_at: Option<Span>) -> Slot {
        self.captures.push(Capture {
            name,
            arity,
            on_left: 0,
            on_right: 0,
        });
        self.bound_at.push(bound_at);
        Slot(self.captures.len() as u32 - 1)
    }

    /// The slot of a name that this rule has bound, or else borrows from an enclosing one.
    pub(super) fn find(&mut self, variable: &Variable) -> Option<Slot> {
        let name = variable.name.as_ref()?;
        let has_name = |capture: &Capture| capture.name.as_ref() == Some(name);
        if let Some(index) = self.captures.iter().position(has_name) {
            return Some(Slot(index as u32));
        }

        let outer = self.outer.iter().rfind(|outer| outer.name == *name)?;
        let ours = self.add_slot(Some(name.clone()), outer.arity, None);
        self.borrowed.push(Borrowed {
            owner: outer.owner,
            theirs: outer.slot,
            ours,
        });
        Some(ours)
    }

    /// What is wrong with this use of the capture in `slot`, if anything is.
    fn misuse(
        &self,
        variable: &Variable,
        slot: Slot,
        side: Side,
        notation: Notation,
    ) -> Option<Diagnostic> {
        let name = variable.name.as_ref()?;
        let capture = &self.captures[slot.index()];

        if side == Side::Left && notation == Notation::Core && capture.on_left > 0 {
            let message = format!("`{name}` is bound twice in one pattern");
            let help = format!(
                "an unquoted pattern is linear; \
                 between backticks, writing `${name}` twice matches equal code"
            );
            return Some(self.bound_again(message, variable.span, slot).help(help));
        }

        // On the right, one node may be spliced, and a core term may take a list as one value.
        let must_agree = side == Side::Left || (notation == Notation::Quote && capture.is_list());
        if must_agree && capture.arity != variable.arity {
            let message = format!("`${name}` is written both with and without `...`");
            let help = format!("a list capture is `${name}...` everywhere");
            return Some(self.error(message, variable.span, "").help(help));
        }
        None
    }

    fn bound_again(&self, message: String, span: Span, earlier: Slot) -> Diagnostic {
        let error = self.error(message, span, "bound again here");
        match self.bound_at[earlier.index()] {
            Some(first) => error.at(self.mark(first, "first bound here")),
            None => error,
        }
    }

    fn unbound(&self, variable: &Variable) -> Diagnostic {
        let Some(name) = &variable.name else {
            let message = "a wildcard captures nothing, so it cannot be used here";
            let error = self.error(message, variable.span, "");
            return error.help("give the capture a name");
        };

        let known: Vec<_> = self
            .captures
            .iter()
            .filter_map(|capture| capture.name.as_deref())
            .collect();
        let message = format!("`{name}` is not bound");
        let error = self
            .error(message, variable.span, "no pattern captures this")
            .suggest(name, known.iter().copied());
        if known.is_empty() {
            return error;
        }
        error.note(format!("the captures here are ${}", known.join(", $")))
    }
}

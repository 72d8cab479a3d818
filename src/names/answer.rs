//! Whether what a path resolves to is the item that a rule is after.

use super::resolution::{Doubt, DoubtCause, Referent, Resolution, Target};
use crate::lang::{Bindings, Item, Language, Name, Owner};

#[derive(Clone)]
pub enum Answer {
    Yes,
    No,
    Doubt(Doubt),
}

impl Answer {
    pub fn is_yes(&self) -> bool {
        matches!(self, Self::Yes)
    }

    pub fn is_no(&self) -> bool {
        matches!(self, Self::No)
    }
}

pub struct Question<'q> {
    pub language: &'q dyn Language,
    /// The segments of the path, as it is written.
    pub written: &'q [Name],
    pub resolution: &'q Resolution,
    /// Several if the rule's own path leads to several, by configuration or by kind.
    pub wanted: &'q [Item],
}

impl Question<'_> {
    /// `here` gives a doubt that points at the path itself.
    pub fn answer(&self, here: impl Fn(DoubtCause) -> Doubt) -> Answer {
        let Resolution {
            targets, guesses, ..
        } = self.resolution;

        // The rule names the item, so it exists, and a glob of its module has it.
        if guesses.iter().any(|guess| self.is_wanted(&guess.target)) {
            return self.later_binding(&here).map_or(Answer::Yes, Answer::Doubt);
        }
        let hidden_by = guesses.first().map(|guess| &guess.doubt);
        let hidden_by = hidden_by.or(self.resolution.doubt.as_ref());

        if targets.iter().any(|target| self.is_wanted(target)) {
            return match (self.other_configuration(&here), hidden_by) {
                (Some(doubt), _) => Answer::Doubt(doubt),
                (None, Some(doubt)) => Answer::Doubt(doubt.clone()),
                (None, None) => Answer::Yes,
            };
        }

        if let Some(doubt) = self.unread_binding() {
            return Answer::Doubt(doubt.clone());
        }
        match targets.iter().find(|target| self.may_be_reexport(target)) {
            Some(target) => Answer::Doubt(blame(target, DoubtCause::Reexport, &here)),
            None => Answer::No,
        }
    }

    fn is_wanted(&self, target: &Target) -> bool {
        let item = target.referent.item();
        item.is_some_and(|item| self.wanted.contains(&item))
    }

    /// Where names are bound in order, a glob does not make another binding ambiguous.
    fn later_binding(&self, here: &impl Fn(DoubtCause) -> Doubt) -> Option<Doubt> {
        if self.language.bindings() == Bindings::Static {
            return None;
        }
        let is_rival = |target: &&Target| {
            let is_builtin = target.route.is_empty() && target.referent.declaration().is_none();
            !self.is_wanted(target) && !is_builtin
        };
        if let Some(rival) = self.resolution.targets.iter().find(is_rival) {
            return Some(blame(rival, DoubtCause::Rebound, here));
        }
        let last = self.resolution.guesses.last()?;
        (!self.is_wanted(&last.target)).then(|| last.doubt.clone())
    }

    fn other_configuration(&self, here: &impl Fn(DoubtCause) -> Doubt) -> Option<Doubt> {
        let targets = &self.resolution.targets;
        if let Some(other) = targets.iter().find(|target| !self.is_wanted(target)) {
            let culprit = targets.iter().find(|it| it.is_conditional).unwrap_or(other);
            return Some(match (self.language.bindings(), &other.referent) {
                (Bindings::Static, _) => blame(culprit, DoubtCause::Configuration, here),
                (Bindings::InOrder, Referent::Declared(it)) if other.route.is_empty() => {
                    Doubt::new(DoubtCause::Rebound, &it.scope, it.declaration().span)
                }
                (Bindings::InOrder, _) => blame(other, DoubtCause::Rebound, here),
            });
        }

        let found = self.resolution.items();
        let lacks_one = self.wanted.iter().any(|item| !found.contains(item));
        lacks_one.then(|| here(DoubtCause::Configuration))
    }

    /// A glob or a macro that may bring in a wanted item under its own name.
    fn unread_binding(&self) -> Option<&Doubt> {
        // A chain that is not followed to its end may rename any module on the way.
        let doubt = self.resolution.doubt.as_ref();
        let has_last_name = |item: &Item| item.path.last() == self.written.last();
        if doubt.is_some_and(|it| it.cause == DoubtCause::TooDeep)
            && self.wanted.iter().any(has_last_name)
        {
            return doubt;
        }

        let mut alike = self
            .wanted
            .iter()
            .filter(|it| ends_alike(self.written, &it.path));
        let wanted = alike.next()?;

        let mut guesses = self.resolution.guesses.iter();
        let guess = guesses.find(|guess| {
            let item = guess.target.referent.item();
            item.is_some_and(|item| may_offer(&item.owner, &wanted.owner))
        });
        guess.map(|guess| &guess.doubt).or(doubt)
    }

    fn may_be_reexport(&self, target: &Target) -> bool {
        let Some(item) = target.referent.item() else {
            return false;
        };
        let is_unread = matches!(item.owner, Owner::Unread(_));
        let mut of_same_library = self.wanted.iter().filter(|it| it.owner == item.owner);
        is_unread && of_same_library.any(|wanted| self.language.may_be_reexport(&item, wanted))
    }
}

/// Whether two paths agree in their last two segments, as far as they have them.
fn ends_alike(first: &[Name], second: &[Name]) -> bool {
    let mut pairs = first
        .iter()
        .rev()
        .zip(second.iter().rev())
        .take(2)
        .peekable();
    pairs.peek().is_some() && pairs.all(|(first, second)| first == second)
}

/// A library can offer only its own items and those of its dependencies.
fn may_offer(library: &Owner, item_of: &Owner) -> bool {
    match (library, item_of) {
        (Owner::Standard, other) => *other == Owner::Standard,
        (Owner::Unread(name), Owner::Read(_)) => name.as_str() == UNKNOWN_ANCESTOR,
        _ => true,
    }
}

/// Stands for the library of a module above a file that is in no module tree.
pub const UNKNOWN_ANCESTOR: &str = "..";

fn blame(target: &Target, cause: DoubtCause, here: &impl Fn(DoubtCause) -> Doubt) -> Doubt {
    let mut route = target.route.iter();
    let conditional = route.find(|leaf| leaf.statement().is_conditional);
    match conditional.or(target.route.last()) {
        Some(leaf) => Doubt::about(cause, leaf),
        None => here(cause),
    }
}

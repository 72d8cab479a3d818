//! `all`, `one` and `some`.

use super::build::spread_last;
use super::{Engine, Idle, Outcome};
use crate::program::{StrategyId, Traversal};
use crate::term::{Label, Node, Seat, Term, deep};

/// What a traversal does with one of a node's `kids`.
enum Visit {
    Skip,
    Child,
    /// Not a child itself, but its children are.
    Through,
}

impl<'a> Engine<'a, '_> {
    pub(super) fn traverse(
        &mut self,
        traversal: Traversal,
        strategy: StrategyId,
        term: Term<'a>,
    ) -> Outcome<'a> {
        let mut succeeded = false;
        let result = self.children(traversal, strategy, term, &mut succeeded)?;
        Ok(result.filter(|_| succeeded || traversal == Traversal::All))
    }

    fn visit(&self, parent: Term<'a>, index: usize) -> Visit {
        let kid = parent.kids[index];
        match (parent.label, kid.label) {
            (_, Label::Token) => Visit::Skip,
            (Label::Op, _) if index == 0 && parent.kids.len() > 1 => Visit::Skip,
            _ if self.is_off_limits(kid) => Visit::Skip,
            (_, Label::Tuple | Label::List) => Visit::Through,
            (Label::Decorated, _) if parent.listed && index + 1 == parent.kids.len() => {
                Visit::Through
            }
            _ if !(self.settings.enters_macros || self.only_looks)
                && self.program.language.is_macro_arguments(kid) =>
            {
                Visit::Skip
            }
            _ => Visit::Child,
        }
    }

    /// Fails only if `all` does. The parent is copied only once a child has changed.
    fn children(
        &mut self,
        traversal: Traversal,
        strategy: StrategyId,
        parent: Term<'a>,
        succeeded: &mut bool,
    ) -> Outcome<'a> {
        let mut changed: Option<Vec<Term<'a>>> = None;
        self.work(parent.kids.len() / 4, strategy, parent)?;
        for (index, &kid) in parent.kids.iter().enumerate() {
            let result = match self.visit(parent, index) {
                _ if *succeeded && traversal == Traversal::One => Some(kid),
                Visit::Skip => Some(kid),
                Visit::Through => deep(|| self.children(traversal, strategy, kid, succeeded))?,
                Visit::Child => self.child(strategy, kid, succeeded)?,
            };
            match result {
                None if traversal == Traversal::All => return Ok(None),
                Some(result) if !std::ptr::eq(result, kid) => {
                    let kids = changed.get_or_insert_with(|| parent.kids[..index].to_vec());
                    self.replace(kids, parent, result);
                }
                _ => changed.iter_mut().for_each(|kids| kids.push(kid)),
            }
        }
        let Some(mut kids) = changed else {
            return Ok(Some(parent));
        };
        let became_list = !parent.listed && spread_last(&mut kids);
        let result = match kids[..] {
            [inner] if parent.label == Label::Decorated && parent.listed => {
                self.arena.seated(inner, parent.seat)
            }
            _ if became_list => self.arena.node(Node {
                listed: true,
                ..*self.arena.edited(parent, &kids)
            }),
            _ => self.arena.edited(parent, &kids),
        };
        self.check_size(strategy, result)?;
        Ok(Some(result))
    }

    fn replace(&self, kids: &mut Vec<Term<'a>>, parent: Term<'a>, result: Term<'a>) {
        let is_list = || {
            let is_shared_list =
                matches!(parent.label, Label::List | Label::Run | Label::Decorated);
            parent.listed
                && (is_shared_list
                    || self
                        .program
                        .language
                        .list_style(parent.label, &[])
                        .is_some())
        };
        match result.run() {
            Some(_) if is_list() => self.arena.splice(kids, result),
            Some([only]) => kids.push(self.arena.seated(
                only,
                Seat {
                    role: only.seat.role,
                    ..result.seat
                },
            )),
            _ => kids.push(result),
        }
    }

    /// Gives back `kid` itself if nothing changed, even where it had to be parsed.
    fn child(&mut self, strategy: StrategyId, kid: Term<'a>, succeeded: &mut bool) -> Outcome<'a> {
        // Under a condition, the outcome may depend on the enclosing rule's captures.
        let key =
            (self.plan.has_loop && self.frames.is_empty() && !self.only_looks && kid.size > 8)
                .then_some((strategy, std::ptr::from_ref(kid) as usize));
        let known = self
            .host
            .foresee(strategy, kid)
            .or_else(|| self.normal.get(&key?).copied());
        let idle = match known {
            Some(idle) => idle,
            None => {
                let term = self.host.unfold(kid);
                if self.is_off_limits(term) {
                    return Ok(Some(kid));
                }
                let idle = match self.first(strategy, term)? {
                    Some(result) if !std::ptr::eq(result, term) => {
                        *succeeded = true;
                        return Ok(Some(result));
                    }
                    Some(_) => Idle::Succeeds,
                    None => Idle::Fails,
                };
                self.normal.extend(key.map(|key| (key, idle)));
                idle
            }
        };
        *succeeded |= idle == Idle::Succeeds;
        Ok((idle == Idle::Succeeds).then_some(kid))
    }
}

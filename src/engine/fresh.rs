//! `fresh`: a name that neither the source nor an earlier step has there.

use super::fresh_names::{Claim, Given};
use super::limits::Stopped;
use super::rule::Activation;
use super::state::Engine;
use crate::locals::{TakenNames, enclosing_item};
use crate::program::FreshName;
use crate::term::{Label, Node, Placement, Role, Slot, Span, Term};

impl<'a> Engine<'a, '_> {
    /// Binds the rule's fresh names.
    pub(super) fn bind_fresh_names(
        &mut self,
        active: Activation<'a>,
        matched: Term<'a>,
    ) -> Result<(), Stopped> {
        for fresh in &active.rule.fresh_names {
            let work = matched.size() as usize / 32;
            self.meter.count_work(work, active.strategy, matched)?;

            let placement = Placement {
                span: matched.placement.span,
                ..Placement::default()
            };
            let name = self.unused_name(active, fresh, matched);
            let leaf = self.arena.node(Node {
                placement,
                ..Node::leaf(Label::Name, self.arena.bytes(name.as_bytes()))
            });
            self.slots[active.first_slot + fresh.slot.index()] = Some(leaf);
        }
        Ok(())
    }

    /// Keeps later steps from the fresh names of the one that was just logged.
    pub(super) fn claim_fresh_names(&mut self, active: Activation<'a>, matched: Term<'a>) {
        for fresh in &active.rule.fresh_names {
            let Some(&step) = self.steps.last() else {
                return;
            };
            self.fresh.forget_undone(&self.steps);
            let claim = Claim {
                name: step.captures[fresh.slot.index()].text,
                scope: self.scope_of(active, fresh.slot, matched),
            };
            self.fresh.claims.insert(claim);
            self.fresh.given.push(Given {
                claim,
                stem: &fresh.stem,
                step_index: self.steps.len() - 1,
                step_result: step.after,
            });
        }
    }

    fn unused_name(
        &mut self,
        active: Activation<'a>,
        fresh: &'a FreshName,
        matched: Term<'a>,
    ) -> String {
        let stem = fresh.stem.as_str();
        let (reader, file) = (self.reader(), self.file());
        let scope = self.scope_of(active, fresh.slot, matched);
        self.fresh.forget_undone(&self.steps);

        let in_source = self.fresh.in_source.entry(stem);
        in_source.or_insert_with(|| TakenNames::in_code(reader, file, stem.as_bytes()));
        let in_match = TakenNames::in_code(reader, matched, stem.as_bytes());

        let is_taken = |name: &[u8]| {
            let is_claimed = |scope| self.fresh.claims.contains(&Claim { name, scope });
            self.fresh.in_source[stem].has_within(name, scope)
                || in_match.has(name)
                || is_claimed(scope)
                || is_claimed(file.placement.span)
                || self.slots.iter().flatten().any(|bound| bound.text == name)
        };

        let mut number = self.fresh.latest_number(stem, scope).unwrap_or(0);
        loop {
            let name = match number {
                0 => stem.to_owned(),
                _ => format!("{stem}{number}"),
            };
            if !is_taken(name.as_bytes()) {
                return name;
            }
            number += 1;
        }
    }

    fn file(&mut self) -> Term<'a> {
        self.fresh.file.get_or_insert_with(|| self.host.file())
    }

    /// A variable must be unique in its function, and anything else in its file.
    fn scope_of(&mut self, active: Activation, slot: Slot, matched: Term<'a>) -> Span {
        let mut is_variable = true;
        active.rule.right.walk(&mut |part| {
            let names_other = matches!(part.role, Role::Other | Role::TypeName);
            is_variable &= !(part.slot() == Some(slot) && names_other);
        });

        let file = self.file();
        if !is_variable {
            return file.placement.span;
        }
        enclosing_item(self.reader(), file, matched.placement.span)
    }
}

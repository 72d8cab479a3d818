//! Attributes and visibility: a rule need not mention them, and those it does not mention stay.

use super::build::in_place_of;
use super::matcher::Decorations;
use super::state::Engine;
use crate::term::{Label, Node, Placement, Span, Term, equal};

impl<'a> Engine<'a, '_> {
    /// Puts the decorations that a rule did not name on its `result`, which has the placement of
    /// the node that carried them.
    pub(super) fn redecorated(&self, old: &Decorations<'a>, result: Term<'a>) -> Term<'a> {
        let (present, old_inner) = old.owner.split_decoration();
        if present.is_empty() {
            return result;
        }

        let outer_placement = Placement {
            role: result.placement.role,
            ..old.owner.placement
        };
        if let Some(elements) = result.run() {
            let elements = self.redecorated_run(old, elements);
            let run = self.arena.edited(result, &elements);
            return self.arena.with_placement(run, outer_placement);
        }

        let (written, new_inner) = result.split_decoration();
        let mut children = self.merged(old, written);
        if children.is_empty() {
            return self.arena.with_placement(new_inner, outer_placement);
        }
        children.push(in_place_of(self.arena, new_inner, old_inner.placement));
        self.arena.edited(old.owner, &children)
    }

    /// The first element gets all the decorations. The others get those that decide whether code is
    /// compiled, or all if the language says that they share them. Code that only followed the
    /// decorated node gets none.
    fn redecorated_run(&self, old: &Decorations<'a>, elements: &[Term<'a>]) -> Vec<Term<'a>> {
        let old_inner = old.owner.undecorated();
        let is_follower = |element: Term| match (old.followers, element.placement.anchor) {
            (Some(followers), Some(anchor)) => followers.contains(anchor),
            _ => false,
        };
        let first = elements.iter().position(|element| !is_follower(element));

        let mut redecorated = Vec::new();
        for (index, &element) in elements.iter().enumerate() {
            redecorated.push(if is_follower(element) {
                element
            } else if Some(index) == first {
                let element = self.host.parsed(element);
                self.redecorated(old, in_place_of(self.arena, element, old_inner.placement))
            } else {
                self.with_shared_decorations(old, self.host.parsed(element))
            });
        }
        redecorated
    }

    fn with_shared_decorations(&self, old: &Decorations<'a>, element: Term<'a>) -> Term<'a> {
        let language = self.program.language;
        let (present, old_inner) = old.owner.split_decoration();
        let (own, inner) = element.split_decoration();
        let shares_all = language.shares_decoration(old_inner, inner);
        let has_visibility = own.iter().any(|own| language.is_visibility(own.label));

        let mut passed_on = Vec::new();
        for (position, &decoration) in present.iter().enumerate() {
            let is_overridden = has_visibility && language.is_visibility(decoration.label);
            let is_needed = shares_all || language.is_conditional_attribute(decoration);
            if is_needed && !is_overridden && !old.named.contains(&position) {
                passed_on.push(decoration);
            }
        }
        self.with_attributes(&passed_on, element)
    }

    fn with_attributes(&self, attributes: &[Term<'a>], term: Term<'a>) -> Term<'a> {
        if attributes.is_empty() {
            return term;
        }

        let (own, inner) = term.split_decoration();
        let inner_placement = Placement {
            gap: None,
            ..inner.placement
        };
        let inner = self.arena.with_placement(inner, inner_placement);

        let mut children = [attributes, own].concat();
        children.sort_by_key(|decoration| self.program.language.is_visibility(decoration.label));
        children.push(inner);
        self.arena.node(Node {
            placement: term.placement,
            ..Node::list(Label::Decorated, self.arena.terms(&children))
        })
    }

    /// The old decorations that stay, with each new one in the place of an old one or after those
    /// of its kind.
    fn merged(&self, old: &Decorations<'a>, written: &[Term<'a>]) -> Vec<Term<'a>> {
        let (present, inner) = old.owner.split_decoration();
        let is_visibility = |term: Term| self.program.language.is_visibility(term.label);
        let is_among = |terms: &[Term<'a>], term: Term<'a>| {
            terms.iter().any(|other| equal(self.host, other, term))
        };

        let mut fresh = written.to_vec();
        fresh.retain(|new| !is_among(present, new));

        let mut merged = Vec::new();
        for (position, &decoration) in present.iter().enumerate() {
            if is_visibility(decoration) {
                for attribute in fresh.extract_if(.., |new| !is_visibility(new)) {
                    merged.push(self.inserted_before(decoration, attribute));
                }
            }

            let successor = fresh
                .iter()
                .position(|new| is_visibility(new) == is_visibility(decoration));
            // A node has one visibility, so a new one replaces the old even if that is not named.
            let is_displaced = is_visibility(decoration) && successor.is_some();
            let is_taken = old.named.contains(&position) || is_displaced;
            if !is_taken || is_among(written, decoration) {
                merged.push(decoration);
            } else if let Some(successor) = successor {
                let new = fresh.remove(successor);
                merged.push(self.arena.with_placement(new, decoration.placement));
                // Order can matter, so what replaces the last that is named stays together.
                if let Some(next) = present
                    .get(position + 1)
                    .filter(|_| old.named.iter().all(|&it| it <= position))
                {
                    let rest = fresh.extract_if(.., |new| !is_visibility(new));
                    merged.extend(rest.map(|new| self.inserted_before(next, new)));
                }
            }
        }

        for new in fresh {
            merged.push(self.inserted_before(inner, new));
        }
        merged
    }

    fn inserted_before(&self, next: Term<'a>, new: Term<'a>) -> Term<'a> {
        let placement = Placement {
            span: Span::at(next.placement.span.start()),
            ..new.placement
        };
        self.arena.with_placement(new, placement)
    }
}

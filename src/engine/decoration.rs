//! Attributes and visibility: a rule need not mention them, and those it does not mention stay.

use super::Engine;
use super::matcher::Matcher;
use crate::term::{Label, Node, Pattern, Placement, Span, Term, equal};

/// Whether `left` is matched against what a decoration belongs to, rather than against the whole.
pub fn sees_through(left: &Pattern, is_guarded: bool) -> bool {
    match (left.label(), left.split_decoration().0) {
        (None, _) => is_guarded,
        (Some(Label::Decorated), written) => {
            !written.is_empty() && !written.iter().any(Pattern::is_splice)
        }
        _ => true,
    }
}

/// Matches `left` against a decorated term, and gives the positions of the decorations that it names.
pub fn match_through<'a>(
    matcher: &mut Matcher<'a, '_>,
    left: &Pattern,
    term: Term<'a>,
) -> Option<Vec<usize>> {
    let ((written, inner_pattern), (decoration, inner)) =
        (left.split_decoration(), term.split_decoration());
    if matcher.is_off_limits(term) || !matcher.matches(inner_pattern, inner) {
        return None;
    }
    let mut named = Vec::new();
    for pattern in written {
        let before = matcher.slots.to_vec();
        let position = (0..decoration.len()).find(|position| {
            matcher.slots.copy_from_slice(&before);
            !named.contains(position) && matcher.matches(pattern, decoration[*position])
        })?;
        named.push(position);
    }
    Some(named)
}

impl<'a> Engine<'a, '_> {
    /// Puts the decorations of `matched` that the rule did not name on `result`, which has its inner placement.
    pub(super) fn redecorated(
        &self,
        matched: Term<'a>,
        named: &[usize],
        result: Term<'a>,
    ) -> Term<'a> {
        let (decoration, inner) = matched.split_decoration();
        let (arena, language) = (self.arena, self.program.language);
        let outer_placement = Placement {
            role: result.placement.role,
            ..matched.placement
        };
        if decoration.is_empty() {
            return result;
        }
        if let Some(elements) = result.run() {
            let conditional: Vec<_> = (0..decoration.len())
                .filter(|position| {
                    !named.contains(position)
                        && language.is_conditional_attribute(decoration[*position])
                })
                .map(|position| decoration[position])
                .collect();
            let decorate = |(index, element): (usize, &Term<'a>)| match index {
                0 => self.redecorated(
                    matched,
                    named,
                    arena.with_placement(
                        element,
                        Placement {
                            role: element.placement.role,
                            ..inner.placement
                        },
                    ),
                ),
                _ if conditional.is_empty() => *element,
                _ => {
                    let (own, inner) = element.split_decoration();
                    let children = [
                        &conditional[..],
                        own,
                        &[arena.with_placement(
                            inner,
                            Placement {
                                gap: None,
                                ..inner.placement
                            },
                        )],
                    ]
                    .concat();
                    arena.node(Node {
                        placement: element.placement,
                        ..Node::list(Label::Decorated, arena.terms(&children))
                    })
                }
            };
            let elements: Vec<_> = elements
                .iter()
                .map(|element| self.host.parsed(element))
                .collect();
            let elements: Vec<_> = elements.iter().enumerate().map(decorate).collect();
            return arena.with_placement(arena.edited(result, &elements), outer_placement);
        }
        let (written, new_inner) = result.split_decoration();
        let mut children = self.merged(decoration, named, written, inner.placement.span);
        if children.is_empty() {
            return arena.with_placement(new_inner, outer_placement);
        }
        children.push(arena.with_placement(
            new_inner,
            Placement {
                role: new_inner.placement.role,
                ..inner.placement
            },
        ));
        arena.edited(matched, &children)
    }

    /// The old decorations that stay, with each new one in the place of an old one or after those of its kind.
    fn merged(
        &self,
        old: &[Term<'a>],
        named: &[usize],
        written: &[Term<'a>],
        inner: Span,
    ) -> Vec<Term<'a>> {
        let is_visibility = |term: Term| self.program.language.is_visibility(term.label);
        let is_there = |new: &&Term<'a>| old.iter().any(|&old| equal(self.host, old, new));
        let mut fresh: Vec<_> = written
            .iter()
            .filter(|new| !is_there(new))
            .copied()
            .collect();
        let mut merged = Vec::new();
        let insert = |merged: &mut Vec<Term<'a>>, new: Term<'a>, before: Span| {
            merged.push(self.arena.with_placement(
                new,
                Placement {
                    span: Span::new(before.start(), before.start()),
                    ..new.placement
                },
            ));
        };
        for (position, &old) in old.iter().enumerate() {
            if is_visibility(old) {
                fresh
                    .extract_if(.., |new| !is_visibility(new))
                    .for_each(|new| insert(&mut merged, new, old.placement.span));
            }
            let is_rewritten = written.iter().any(|&new| equal(self.host, old, new));
            let successor = fresh
                .iter()
                .position(|new| is_visibility(new) == is_visibility(old));
            if is_rewritten
                || !(named.contains(&position) || (is_visibility(old) && successor.is_some()))
            {
                merged.push(old);
            } else if let Some(successor) = successor {
                merged.push(
                    self.arena
                        .with_placement(fresh.remove(successor), old.placement),
                );
            }
        }
        fresh
            .into_iter()
            .for_each(|new| insert(&mut merged, new, inner));
        merged
    }
}

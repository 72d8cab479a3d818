//! `all`, `one` and `some`.

use super::build::spread_last;
use super::{Engine, NoOp, Outcome};
use crate::program::{StrategyId, Traversal};
use crate::term::{Label, Node, Payload, Placement, Term, with_stack};

/// What a traversal does with one of a node's `children`.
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
        let child = parent.children[index];
        match (parent.label, child.label) {
            (_, Label::Token) => Visit::Skip,
            (Label::Op, _) if index == 0 && parent.children.len() > 1 => Visit::Skip,
            _ if self.is_off_limits(child) => Visit::Skip,
            (_, Label::Tuple | Label::List) => Visit::Through,
            (Label::Decorated, _) if parent.has_list() && index + 1 == parent.children.len() => {
                Visit::Through
            }
            _ if !(self.settings.enters_macros || self.only_looks)
                && self.program.language.is_macro_arguments(child) =>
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
        self.work(parent.children.len() / 4, strategy, parent)?;
        for (index, &child) in parent.children.iter().enumerate() {
            let result = match self.visit(parent, index) {
                _ if *succeeded && traversal == Traversal::One => Some(child),
                Visit::Skip => Some(child),
                Visit::Through => {
                    with_stack(|| self.children(traversal, strategy, child, succeeded))?
                }
                Visit::Child => self.child(strategy, child, succeeded)?,
            };
            match result {
                None if traversal == Traversal::All => return Ok(None),
                Some(result) if !std::ptr::eq(result, child) => {
                    let children = changed.get_or_insert_with(|| parent.children[..index].to_vec());
                    self.replace(children, parent, result);
                }
                _ => changed.iter_mut().for_each(|children| children.push(child)),
            }
        }
        let Some(mut children) = changed else {
            return Ok(Some(parent));
        };
        let became_list = !parent.has_list() && spread_last(&mut children);
        let result = match children[..] {
            [inner] if parent.label == Label::Decorated && parent.has_list() => {
                self.arena.with_placement(inner, parent.placement)
            }
            _ if became_list => self.arena.node(Node {
                payload: Payload::List,
                ..*self.arena.edited(parent, &children)
            }),
            _ => self.arena.edited(parent, &children),
        };
        self.check_size(strategy, result)?;
        Ok(Some(result))
    }

    fn replace(&self, children: &mut Vec<Term<'a>>, parent: Term<'a>, result: Term<'a>) {
        let is_list = || {
            let is_shared_list =
                matches!(parent.label, Label::List | Label::Run | Label::Decorated);
            parent.has_list()
                && (is_shared_list
                    || self
                        .program
                        .language
                        .list_style(parent.label, &[])
                        .is_some())
        };
        match result.run() {
            Some(_) if is_list() => self.arena.splice(children, result),
            Some([only]) => children.push(self.arena.with_placement(
                only,
                Placement {
                    role: only.placement.role,
                    ..result.placement
                },
            )),
            _ => children.push(result),
        }
    }

    /// Gives back `child` itself if nothing changed, even where it had to be parsed.
    fn child(
        &mut self,
        strategy: StrategyId,
        child: Term<'a>,
        succeeded: &mut bool,
    ) -> Outcome<'a> {
        // Under a condition, the outcome may depend on the enclosing rule's captures.
        let key =
            (self.plan.has_loop && self.frames.is_empty() && !self.only_looks && child.size > 8)
                .then_some((strategy, std::ptr::from_ref(child) as usize));
        let known = self
            .host
            .predict(strategy, child)
            .or_else(|| self.normal.get(&key?).copied());
        let idle = match known {
            Some(idle) => idle,
            None => {
                let term = self.host.parsed(child);
                if self.is_off_limits(term) {
                    return Ok(Some(child));
                }
                let idle = match self.first(strategy, term)? {
                    Some(result) if !std::ptr::eq(result, term) => {
                        *succeeded = true;
                        return Ok(Some(result));
                    }
                    Some(_) => NoOp::Succeeds,
                    None => NoOp::Fails,
                };
                self.normal.extend(key.map(|key| (key, idle)));
                idle
            }
        };
        *succeeded |= idle == NoOp::Succeeds;
        Ok((idle == NoOp::Succeeds).then_some(child))
    }
}

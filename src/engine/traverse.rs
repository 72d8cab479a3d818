//! `all`, `one` and `some`.

use super::build::{in_place_of, spread_last};
use super::host::NoOp;
use super::matcher::Purpose;
use super::state::{Applied, Engine, MemoKey};
use crate::program::{StrategyId, Traversal};
use crate::term::{Label, Node, Payload, Term, with_stack};

/// Anything smaller is quicker to visit again than to remember.
const SMALLEST_MEMOIZED: u32 = 9;

/// One traversal on its way over a node's children.
struct Sweep {
    traversal: Traversal,
    strategy: StrategyId,
    /// On some child so far.
    has_succeeded: bool,
}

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
    ) -> Applied<'a> {
        let mut sweep = Sweep {
            traversal,
            strategy,
            has_succeeded: false,
        };
        let result = self.visit_children(&mut sweep, term)?;

        if sweep.has_succeeded || traversal == Traversal::All {
            Ok(result)
        } else {
            Ok(None)
        }
    }

    fn how_to_visit(&self, parent: Term<'a>, index: usize) -> Visit {
        let child = parent.children[index];
        let is_first = index == 0;
        let is_last = index + 1 == parent.children.len();

        let is_operator = matches!(parent.label, Label::Op) && is_first && !is_last;
        if matches!(child.label, Label::Token) || is_operator || self.stays_out_of(child) {
            return Visit::Skip;
        }

        // A node and its decorations are one node to a strategy.
        let is_decorated = matches!(parent.label, Label::Decorated) && parent.has_list() && is_last;
        if matches!(child.label, Label::Tuple | Label::List) || is_decorated {
            return Visit::Through;
        }

        let enters_macros = self.settings.enters_macros || self.purpose == Purpose::Look;
        if !enters_macros && self.program.language.is_macro_arguments(child) {
            return Visit::Skip;
        }
        Visit::Child
    }

    /// Fails only if `all` does.
    fn visit_children(&mut self, sweep: &mut Sweep, parent: Term<'a>) -> Applied<'a> {
        let language = self.program.language;
        if Some(parent.label) == self.plan.shorthand
            && let Some(long) = language.long_form(parent, self.arena)
        {
            return Ok(match self.visit_written_children(sweep, long)? {
                Some(result) if std::ptr::eq(result, long) => Some(parent),
                Some(result) => Some(language.short_form(parent, result, self.arena)),
                None => None,
            });
        }
        self.visit_written_children(sweep, parent)
    }

    /// The parent is copied only once a child has changed.
    fn visit_written_children(&mut self, sweep: &mut Sweep, parent: Term<'a>) -> Applied<'a> {
        let work = parent.children.len() / 4;
        self.meter.count_work(work, sweep.strategy, parent)?;

        let mut changed: Option<Vec<Term<'a>>> = None;
        for (index, &child) in parent.children.iter().enumerate() {
            let is_over = sweep.has_succeeded && sweep.traversal == Traversal::One;
            let result = match self.how_to_visit(parent, index) {
                Visit::Through if !is_over => with_stack(|| self.visit_children(sweep, child))?,
                Visit::Child if !is_over => self.visit_child(sweep, child)?,
                _ => Some(child),
            };

            match result {
                None if sweep.traversal == Traversal::All => return Ok(None),
                Some(result) if !std::ptr::eq(result, child) => {
                    let children = changed.get_or_insert_with(|| parent.children[..index].to_vec());
                    self.push_result(children, parent, result);
                }
                _ => {
                    if let Some(children) = &mut changed {
                        children.push(child);
                    }
                }
            }
        }

        let Some(children) = changed else {
            return Ok(Some(parent));
        };
        let result = self.with_children(parent, children);
        self.meter.check_size(sweep.strategy, result)?;
        Ok(Some(result))
    }

    /// Gives back `child` itself if nothing changed, even where it had to be parsed.
    fn visit_child(&mut self, sweep: &mut Sweep, child: Term<'a>) -> Applied<'a> {
        let key = self.memo_key(sweep.strategy, child);
        let predicted = self.host.predict(sweep.strategy, child);
        if let Some(known) = predicted.or_else(|| self.memo.get(&key?).copied()) {
            // Only parsing tells whether a child is broken or protected, and so does not count.
            if sweep.is_decided_by(known) && self.stays_out_of(self.host.parsed(child)) {
                return Ok(Some(child));
            }
            if sweep.traversal == Traversal::All && matches!(known, NoOp::Fails) {
                self.note_failure(sweep.strategy, child);
            }
            return Ok(sweep.leave_unchanged(child, known));
        }

        let term = self.host.parsed(child);
        if self.stays_out_of(term) {
            return Ok(Some(child));
        }

        let remarks_made = self.remarks.made;
        let no_op = match self.first(sweep.strategy, term)? {
            Some(result) if !std::ptr::eq(result, term) => {
                sweep.has_succeeded = true;
                return Ok(Some(result));
            }
            Some(_) => NoOp::Succeeds,
            None => NoOp::Fails,
        };
        // A remark may yet be forgotten, and must then be made again.
        if let Some(key) = key
            && (no_op == NoOp::Fails || self.remarks.made == remarks_made)
        {
            self.memo.insert(key, no_op);
        }
        Ok(sweep.leave_unchanged(child, no_op))
    }

    /// `None` where remembering does not pay, or would be wrong: in a condition, the result may
    /// depend on the enclosing rule's captures.
    fn memo_key(&self, strategy: StrategyId, term: Term<'a>) -> Option<MemoKey<'a>> {
        let is_memoized = self.plan.has_loop
            && self.enclosing_rules.is_empty()
            && self.purpose == Purpose::Rewrite
            && term.size() >= SMALLEST_MEMOIZED;
        is_memoized.then_some((strategy, std::ptr::from_ref(term)))
    }

    /// Adds what a child became to the new children of `parent`.
    fn push_result(&self, children: &mut Vec<Term<'a>>, parent: Term<'a>, result: Term<'a>) {
        match result.run() {
            Some(_) if self.can_take_run(parent) => self.arena.splice(children, result),
            Some([only]) => children.push(in_place_of(self.arena, only, result.placement)),
            _ => children.push(result),
        }
    }

    /// Whether `parent` may have any number of children.
    fn can_take_run(&self, parent: Term<'a>) -> bool {
        let language = self.program.language;
        let is_shared_list = matches!(parent.label, Label::List | Label::Run | Label::Decorated);
        parent.has_list() && (is_shared_list || language.list_style(parent.label, &[]).is_some())
    }

    fn with_children(&self, parent: Term<'a>, mut children: Vec<Term<'a>>) -> Term<'a> {
        if parent.has_list() {
            return match children[..] {
                // Its last decoration was deleted.
                [inner] if parent.label == Label::Decorated => {
                    self.arena.with_placement(inner, parent.placement)
                }
                _ => self.arena.edited(parent, &children),
            };
        }

        let payload = spread_last(&mut children);
        let edited = self.arena.edited(parent, &children);
        match payload {
            Payload::Tuple => edited,
            Payload::List => self.arena.node(Node { payload, ..*edited }),
        }
    }
}

impl Sweep {
    /// Whether such an end on the next child has another effect than passing over that child.
    fn is_decided_by(&self, no_op: NoOp) -> bool {
        match self.traversal {
            Traversal::All => matches!(no_op, NoOp::Fails),
            Traversal::One | Traversal::Some => {
                matches!(no_op, NoOp::Succeeds) && !self.has_succeeded
            }
        }
    }

    fn leave_unchanged<'a>(&mut self, child: Term<'a>, no_op: NoOp) -> Option<Term<'a>> {
        match no_op {
            NoOp::Succeeds => {
                self.has_succeeded = true;
                Some(child)
            }
            NoOp::Fails => None,
        }
    }
}

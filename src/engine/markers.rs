//! The code that `// rewrite: skip` marks, and what each marker keeps from it.
//!
//! The parser makes every marked node protected, since it does not know the strategy. This says
//! where a strategy may go in all the same.

use std::cmp::Reverse;
use std::rc::Rc;

use crate::program::{Program, Steps, StrategyId};
use crate::term::{Span, Term};

/// What a marker keeps from its code.
#[derive(Clone)]
pub enum Silence {
    Everything,
    /// Every change, and these steps. Other findings are reported.
    ChangesAnd(Rc<Steps>),
    Only(Rc<Steps>),
}

impl Silence {
    fn stops(&self, program: &Program, step: StrategyId) -> bool {
        match self {
            Self::Everything => true,
            Self::ChangesAnd(steps) => steps.contains(&step) || program.can_change(step),
            Self::Only(steps) => steps.contains(&step),
        }
    }
}

#[derive(Clone)]
pub struct Marked {
    /// Where the source has the node.
    pub span: Span,
    pub silence: Silence,
}

/// With none, protected code stays so.
#[derive(Clone, Default)]
pub struct Markers {
    /// By their starts, outer ones first.
    marked: Vec<Marked>,
    /// For each, the index of the nearest one round it.
    outer: Vec<Option<usize>>,
}

impl Markers {
    pub fn new(mut marked: Vec<Marked>) -> Self {
        marked.sort_by_key(|it| (it.span.start(), Reverse(it.span.end())));
        let mut open: Vec<usize> = Vec::new();
        let mut outer = Vec::new();
        for (index, Marked { span, .. }) in marked.iter().enumerate() {
            while open
                .pop_if(|it| !marked[*it].span.contains(*span))
                .is_some()
            {}
            outer.push(open.last().copied());
            open.push(index);
        }
        Self { marked, outer }
    }

    /// The same without what keeps all changes from code, or `None` if nothing does.
    pub fn allowing_changes(&self) -> Option<Self> {
        let mut relaxed = None;
        for (index, marked) in self.marked.iter().enumerate() {
            if let Silence::ChangesAnd(steps) = &marked.silence {
                let markers = relaxed.get_or_insert_with(|| self.clone());
                markers.marked[index].silence = Silence::Only(steps.clone());
            }
        }
        relaxed
    }

    /// What the markers of a protected node keep from it. With none, that is everything.
    pub fn of_node(&self, node: Term) -> impl Iterator<Item = &Silence> {
        let span = node.source_span().unwrap_or_default();
        let own = self.around(span.start()).filter(move |it| it.span == span);
        let mut silences = own.map(|it| &it.silence);
        let first = silences.next().unwrap_or(&Silence::Everything);
        std::iter::once(first).chain(silences)
    }

    /// Whether traversals stay out of a protected node.
    pub(super) fn close(&self, node: Term) -> bool {
        self.of_node(node)
            .any(|it| matches!(it, Silence::Everything))
    }

    /// Whether the pattern of `rule` may not look into a protected node.
    pub(super) fn hide(&self, program: &Program, rule: StrategyId, node: Term) -> bool {
        self.of_node(node).any(|it| it.stops(program, rule))
    }

    /// Whether `step` must fail at `span`, although the strategy has been let in there.
    #[inline]
    pub(super) fn stop(&self, program: &Program, step: StrategyId, span: Span) -> bool {
        // What is inserted before a node is no part of it.
        let is_before = |it: &Marked| span.is_empty() && span.start() == it.span.start();
        !self.marked.is_empty()
            && self.around(span.start()).any(|it| {
                !matches!(it.silence, Silence::Everything)
                    && !is_before(it)
                    && it.silence.stops(program, step)
            })
    }

    /// Like `stop`, for a finding, which a condition can also make within closed code.
    pub(super) fn mute(&self, program: &Program, step: StrategyId, span: Span) -> bool {
        self.around(span.start())
            .any(|it| it.silence.stops(program, step))
    }

    /// Those that hold `offset`, innermost first.
    fn around(&self, offset: usize) -> impl Iterator<Item = &Marked> {
        let started = self.marked.partition_point(|it| it.span.start() <= offset);
        let outwards = std::iter::successors(started.checked_sub(1), |&it| self.outer[it]);
        let marked = outwards.map(|index| &self.marked[index]);
        marked.filter(move |it| offset < it.span.end())
    }
}

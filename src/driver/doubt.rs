//! Questions that have no sure answer.
//!
//! The engine runs once taking each such answer as no, and once as yes. Only a step that both runs
//! take is sure, whatever `not` or a choice makes of the answer. The others are banned.

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashSet;

use crate::engine::Step;
use crate::names::Doubt;
use crate::term::{ItemId, Span};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum AssumedAnswer {
    #[default]
    No,
    Yes,
}

#[derive(Clone)]
pub struct OpenQuestion {
    /// The code that it is about.
    pub span: Span,
    pub subject: Subject,
}

#[derive(Clone)]
pub enum Subject {
    /// Whether a path means this item.
    Name(ItemId, Doubt),
}

#[derive(Default)]
pub struct OpenQuestions {
    pub assumption: Cell<AssumedAnswer>,
    asked: RefCell<Vec<OpenQuestion>>,
}

impl OpenQuestions {
    /// Notes a question, and gives the answer that is assumed for now.
    pub fn assume(&self, question: OpenQuestion) -> bool {
        self.asked.borrow_mut().push(question);
        self.assumption.get() == AssumedAnswer::Yes
    }

    pub fn were_asked(&self) -> bool {
        !self.asked.borrow().is_empty()
    }

    /// The question behind each of these steps: one within it, or else the last before it.
    pub fn behind(&self, steps: &[Step]) -> Vec<OpenQuestion> {
        let mut asked = self.asked.borrow_mut();
        asked.sort_by_key(|question| question.span);
        asked.dedup_by_key(|question| question.span);

        let behind_step = |step: &Step| {
            let first = asked.partition_point(|it| it.span.start() < step.span.start());
            let within = asked.get(first).filter(|it| step.span.contains(it.span));
            within.or(asked[..first].last()).or(asked.first()).cloned()
        };
        steps.iter().filter_map(behind_step).collect()
    }
}

/// The steps that only one of two runs took.
pub fn unsure_steps<'a>(first: &[Step<'a>], second: &[Step<'a>]) -> Vec<Step<'a>> {
    let only_in = |ours: &[Step<'a>], theirs: &[Step<'a>]| {
        let taken: FxHashSet<_> = theirs.iter().map(|step| (step.by, step.span)).collect();
        let missing = ours
            .iter()
            .filter(|step| !taken.contains(&(step.by, step.span)));
        missing.copied().collect::<Vec<_>>()
    };
    [only_in(first, second), only_in(second, first)].concat()
}

//! What happened to one file: its edits, and the steps behind each.

use std::ops::Range;

pub use super::attribution::TracedEdit;
use super::attribution::{FiringIndexes, credit_later_edits, group_edits};
use super::compiled::Compiled;
use super::steps_by_span::StepsBySpan;
use crate::engine::Step;
use crate::program::{Primitive, Program, Strategy, StrategyId};
use crate::source::{Author, Document, Printed, sketch};
use crate::term::{Span, Term};

#[derive(Clone, Debug)]
pub struct Change {
    pub old: Vec<u8>,
    pub new: Vec<u8>,
    pub edits: Vec<TracedEdit>,
    pub firings: Vec<Firing>,
    /// How many edits the strategy made. A formatter joins some, and adds others.
    pub count: usize,
    /// The edits, cut into groups that only make sense together.
    groups: Vec<Range<usize>>,
    pub(super) grouping: Grouping,
}

/// Which edits only make sense together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Grouping {
    ByStep,
    /// It gains imports, which any of its other edits may need.
    AddsImports,
    /// Its imports change with its code.
    WholeFile,
}

/// Which of several strategies, applied one after another, something comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct RunNumber(pub usize);

impl RunNumber {
    pub fn program(self, strategies: &[Compiled]) -> &Program {
        &strategies[self.0].program
    }
}

/// A step, without the values that it was taken on, so that it outlives the file's arena.
#[derive(Clone, Debug)]
pub struct Firing {
    pub run: RunNumber,
    pub by: StrategyId,
    pub span: Span,
    pub adds_import: bool,
    /// Only after `Change::show_steps`.
    pub shown: Option<Box<BeforeAndAfter>>,
}

#[derive(Clone, Debug)]
pub struct BeforeAndAfter {
    pub before: String,
    pub after: String,
}

/// New text for a span of the file.
pub struct NewText {
    pub old: Span,
    pub text: Vec<u8>,
    /// As in `TracedEdit`.
    pub firings: Vec<usize>,
}

/// The change of code within a comment, in terms of the file.
pub struct NestedChange {
    pub replacements: Vec<NewText>,
    pub firings: Vec<Firing>,
    pub grouping: Grouping,
}

impl Firing {
    fn new(program: &Program, step: &Step) -> Self {
        Self {
            run: RunNumber::default(),
            by: step.by,
            span: step.span,
            adds_import: matches!(
                program[step.by],
                Strategy::Primitive(Primitive::EnsureUse(_))
            ),
            shown: None,
        }
    }

    pub fn rule_name<'p>(&self, strategies: &'p [Compiled]) -> &'p str {
        self.run.program(strategies).name_of(self.by)
    }
}

impl Change {
    /// The caller fills in `old`, which the steps still borrow.
    pub(super) fn new(
        program: &Program,
        printed: Printed,
        steps: &[Step],
        grouping: Grouping,
    ) -> Self {
        let firings: Vec<_> = steps.iter().map(|it| Firing::new(program, it)).collect();
        let by_span = StepsBySpan::new(steps);
        let mut edits = Vec::with_capacity(printed.edits.len());
        for edit in &printed.edits {
            edits.push(TracedEdit {
                old: edit.old,
                new: edit.new,
                firings: match edit.author {
                    Author::Printer => by_span.behind(edit.changed),
                    Author::LaterPass => FiringIndexes::new(),
                },
            });
        }
        drop(by_span);
        credit_later_edits(&mut edits, &printed, steps.len());

        let mut change = Self::grouped(printed.text, edits, firings);
        change.tie_to_imports(grouping);
        change
    }

    /// One change of the text `old` with all of these, which must not overlap.
    pub(super) fn merged(old: &[u8], own: Option<&Self>, nested: Vec<NestedChange>) -> Self {
        let mut firings = own.map_or(Vec::new(), |own| own.firings.clone());
        let mut replacements = own.map_or(Vec::new(), Self::replacements);
        let mut grouping = own.map_or(Grouping::ByStep, |own| own.grouping);
        for change in nested {
            grouping = grouping.max(change.grouping);
            for mut replacement in change.replacements {
                for firing in &mut replacement.firings {
                    *firing += firings.len();
                }
                replacements.push(replacement);
            }
            firings.extend(change.firings);
        }
        replacements.sort_by_key(|replacement| replacement.old);

        let mut merged = Self::of_texts(old, replacements, firings);
        // An edit of imports has no step that ties it to the code that needs it.
        if merged.edits.iter().any(|edit| edit.firings.is_empty()) {
            merged.join_groups();
        }
        merged.tie_to_imports(grouping);
        merged
    }

    /// `replacements` are in order. The caller fills in `old`.
    pub(super) fn of_texts(old: &[u8], replacements: Vec<NewText>, firings: Vec<Firing>) -> Self {
        let mut new = Vec::new();
        let mut edits = Vec::new();
        let mut copied = 0;
        for replacement in replacements {
            new.extend_from_slice(&old[copied..replacement.old.start()]);
            copied = replacement.old.end();
            edits.push(TracedEdit {
                old: replacement.old,
                new: Span::new(new.len(), new.len() + replacement.text.len()),
                firings: replacement.firings.into(),
            });
            new.extend(replacement.text);
        }
        new.extend_from_slice(&old[copied..]);
        Self::grouped(new, edits, firings)
    }

    /// Parts the groups that only an import joins.
    pub fn group_by_step(&mut self) {
        self.groups = group_edits(&self.edits, self.firings.len());
    }

    pub(super) fn tie_to_imports(&mut self, grouping: Grouping) {
        self.grouping = self.grouping.max(grouping);
        if grouping != Grouping::ByStep {
            self.join_groups();
        }
    }

    pub(super) fn join_groups(&mut self) {
        let all = 0..self.edits.len();
        self.groups = vec![all];
    }

    fn replacements(&self) -> Vec<NewText> {
        let replacement = |edit: &TracedEdit| NewText {
            old: edit.old,
            text: self.new[edit.new.range()].to_vec(),
            firings: edit.firings.to_vec(),
        };
        self.edits.iter().map(replacement).collect()
    }

    /// Whether an edit changes something within this span of the old text.
    pub(super) fn touches(&self, span: Span) -> bool {
        let first = self
            .edits
            .partition_point(|edit| edit.old.end() <= span.start());
        self.edits
            .get(first)
            .is_some_and(|edit| edit.old.start() < span.end())
    }

    fn grouped(new: Vec<u8>, edits: Vec<TracedEdit>, firings: Vec<Firing>) -> Self {
        let mut change = Self {
            old: Vec::new(),
            groups: group_edits(&edits, firings.len()),
            grouping: Grouping::ByStep,
            count: edits.len(),
            new,
            edits,
            firings,
        };
        // The code that needs an import cannot be told apart from the file's other edits.
        if change.firings.iter().any(|it| it.adds_import) {
            change.tie_to_imports(Grouping::AddsImports);
        }
        change
    }

    /// Keeps each step's before and after, as source.
    pub(super) fn show_steps<'a>(&mut self, document: &Document<'a>, steps: &[Step<'a>]) {
        const LONGEST_SHOWN: u32 = 2000;
        let show = |term: Term<'a>| {
            if term.size() <= LONGEST_SHOWN {
                sketch(document, term)
            } else {
                "…".to_owned()
            }
        };
        for (firing, step) in self.firings.iter_mut().zip(steps) {
            firing.shown = Some(Box::new(BeforeAndAfter {
                before: show(step.before),
                after: show(step.after),
            }));
        }
    }

    pub fn group_count(&self) -> usize {
        self.groups.len()
    }

    pub fn group(&self, number: usize) -> &[TracedEdit] {
        &self.edits[self.groups[number].clone()]
    }

    pub fn groups(&self) -> impl Iterator<Item = &[TracedEdit]> {
        (0..self.group_count()).map(|number| self.group(number))
    }

    /// The indexes of the firings behind these edits, each once, in order.
    pub fn firings_of(&self, edits: &[TracedEdit]) -> Vec<usize> {
        let mut firings = Vec::new();
        for edit in edits {
            firings.extend_from_slice(&edit.firings);
        }
        firings.sort_unstable();
        firings.dedup();
        firings
    }

    /// The names of the rules behind these edits, each once, in the order of their first firing.
    pub fn rule_names<'p>(&self, strategies: &'p [Compiled], edits: &[TracedEdit]) -> Vec<&'p str> {
        let mut names = Vec::new();
        for firing in self.firings_of(edits) {
            let name = self.firings[firing].rule_name(strategies);
            if !names.contains(&name) {
                names.push(name);
            }
        }
        names
    }

    /// The same change with only the groups whose numbers `keep` accepts.
    pub fn only(&self, keep: impl Fn(usize) -> bool) -> Self {
        let mut new = Vec::new();
        let mut edits = Vec::new();
        let mut groups = Vec::new();
        let mut copied = 0;
        for (number, group) in self.groups().enumerate() {
            if !keep(number) {
                continue;
            }
            groups.push(edits.len()..edits.len() + group.len());
            for edit in group {
                new.extend_from_slice(&self.old[copied..edit.old.start()]);
                copied = edit.old.end();

                let start = new.len();
                new.extend_from_slice(&self.new[edit.new.range()]);
                edits.push(TracedEdit {
                    new: Span::new(start, new.len()),
                    ..edit.clone()
                });
            }
        }
        new.extend_from_slice(&self.old[copied..]);

        Self {
            old: self.old.clone(),
            count: edits.len(),
            new,
            edits,
            firings: self.firings.clone(),
            groups,
            grouping: self.grouping,
        }
    }
}

//! What happened to one file: its edits, and the steps behind each.

use std::ops::Range;

use crate::engine::Step;
use crate::program::{Primitive, Program, Strategy, StrategyId};
use crate::source::{Document, Printed, sketch};
use crate::term::{Span, Term};

#[derive(Clone, Debug)]
pub struct Edit {
    pub old: Span,
    pub new: Span,
    /// Indexes into `Change::firings`, in the order in which they were taken.
    pub firings: Vec<usize>,
}

/// A step, without the values that it was taken on.
#[derive(Clone, Debug)]
pub struct Firing {
    pub by: StrategyId,
    /// Before and after, if they were asked for.
    pub shown: Option<Box<(String, String)>>,
}

#[derive(Clone, Debug)]
pub struct Change {
    pub old: Vec<u8>,
    pub new: Vec<u8>,
    pub edits: Vec<Edit>,
    pub firings: Vec<Firing>,
    /// The edits, cut into groups that only make sense together.
    pub groups: Vec<Range<usize>>,
}

impl Change {
    /// The caller fills in `old`, which `document` still borrows.
    pub(super) fn new<'a>(
        program: &Program,
        document: &Document<'a>,
        printed: Printed,
        steps: &[Step<'a>],
        explains: bool,
    ) -> Self {
        const LONGEST_SHOWN: u32 = 2000;
        let show = |term: Term<'a>| {
            if term.size <= LONGEST_SHOWN {
                sketch(document, term)
            } else {
                "…".to_owned()
            }
        };
        let firing = |step: &Step<'a>| Firing {
            by: step.by,
            shown: explains.then(|| Box::new((show(step.before), show(step.after)))),
        };
        let by_place = StepsByPlace::new(steps);
        let edits: Vec<_> = printed
            .edits
            .iter()
            .map(|edit| Edit {
                old: edit.old,
                new: edit.new,
                firings: by_place.behind(edit.changed),
            })
            .collect();
        // Code that needs an import, and the import, cannot be told apart from the file's other edits.
        let adds_import = steps.iter().any(|step| {
            matches!(
                program[step.by],
                Strategy::Primitive(Primitive::EnsureUse(_))
            )
        });
        let groups = if adds_import {
            std::iter::once(0..edits.len()).collect()
        } else {
            groups(&edits, steps.len())
        };
        Self {
            old: Vec::new(),
            new: printed.text,
            edits,
            firings: steps.iter().map(firing).collect(),
            groups,
        }
    }

    /// The firings behind these edits, each once, in order.
    pub fn firings_of(&self, edits: Range<usize>) -> Vec<usize> {
        let mut firings: Vec<_> = self.edits[edits]
            .iter()
            .flat_map(|edit| &edit.firings)
            .copied()
            .collect();
        firings.sort_unstable();
        firings.dedup();
        firings
    }

    pub(super) fn steps_taken(&self) -> impl Iterator<Item = usize> {
        self.firings_of(0..self.edits.len()).into_iter()
    }

    /// The names of the rules behind these edits, each once, in the order in which they first fired.
    pub fn rule_names<'p>(&self, program: &'p Program, edits: Range<usize>) -> Vec<&'p str> {
        let mut names = Vec::new();
        for name in self
            .firings_of(edits)
            .into_iter()
            .map(|firing| program.name_of(self.firings[firing].by))
        {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        names
    }

    /// The same change with only the groups that `keep` accepts.
    pub fn only(&self, keep: impl Fn(usize) -> bool) -> Self {
        let mut part = Self {
            old: self.old.clone(),
            new: Vec::new(),
            edits: Vec::new(),
            firings: self.firings.clone(),
            groups: Vec::new(),
        };
        let mut copied = 0;
        for (_, group) in self.groups.iter().enumerate().filter(|group| keep(group.0)) {
            part.groups
                .push(part.edits.len()..part.edits.len() + group.len());
            for edit in &self.edits[group.clone()] {
                part.new
                    .extend_from_slice(&self.old[copied..edit.old.start()]);
                part.edits.push(Edit {
                    new: Span::new(part.new.len(), part.new.len() + edit.new.len()),
                    ..edit.clone()
                });
                part.new.extend_from_slice(&self.new[edit.new.range()]);
                copied = edit.old.end();
            }
        }
        part.new.extend_from_slice(&self.old[copied..]);
        part
    }
}

/// Edits that share a step go together, with all between them. So does one that has no step of its own.
fn groups(edits: &[Edit], steps: usize) -> Vec<Range<usize>> {
    let mut first_edit = vec![usize::MAX; steps];
    let mut groups: Vec<Range<usize>> = Vec::new();
    for (index, edit) in edits.iter().enumerate() {
        edit.firings
            .iter()
            .for_each(|&firing| first_edit[firing] = first_edit[firing].min(index));
        let mut start = edit
            .firings
            .iter()
            .map(|&firing| first_edit[firing])
            .min()
            .unwrap_or(index.saturating_sub(1));
        while let Some(group) = groups.pop_if(|group| group.end > start) {
            start = start.min(group.start);
        }
        groups.push(start..index + 1);
    }
    groups
}

/// Each step's place and number, in order of place, with the furthest end so far.
struct StepsByPlace(Vec<(Span, usize, usize)>);

impl StepsByPlace {
    fn new(steps: &[Step]) -> Self {
        let mut entries: Vec<_> = steps
            .iter()
            .enumerate()
            .map(|(index, step)| (step.span, index, 0))
            .collect();
        entries.sort_unstable();
        let mut furthest = 0;
        for entry in &mut entries {
            furthest = entry.0.end().max(furthest);
            entry.2 = furthest;
        }
        Self(entries)
    }

    /// The steps that an edit at `place` comes from. An import's step has an empty place.
    fn behind(&self, place: Span) -> Vec<usize> {
        let near = self.0[..self
            .0
            .partition_point(|entry| entry.0.start() <= place.end())]
            .iter()
            .rev()
            .take_while(|entry| entry.2 >= place.start());
        let touches = |step: Span| step.overlaps(place) || (step.is_empty() && step == place);
        let mut found: Vec<_> = near
            .clone()
            .filter(|entry| touches(entry.0))
            .map(|entry| entry.1)
            .collect();
        if found.is_empty() {
            found.extend(
                near.filter(|entry| entry.0.contains(place) || place.contains(entry.0))
                    .map(|entry| entry.1),
            );
        }
        found.sort_unstable();
        found
    }
}

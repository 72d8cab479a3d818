//! Whether the order of the rules matters: of the arms in each choice, and of the passes in each
//! sequence. It does not if no two can take the same code, or if all their overlaps join.

use std::rc::Rc;

use super::answer::Answer;
use super::confluence::is_same_code;
use super::overlap::Overlap;
use crate::interaction::analysis::Analysis;
use crate::interaction::index::ShapeIndex;
use crate::interaction::lab::Variation;
use crate::interaction::passes::{Order, Pass, arms, changing_parts, changing_steps, stages};
use crate::interaction::witness::Snippet;
use crate::program::{Strategy, StrategyId};

/// How many exchanges are tried on the probes.
const TRIAL_LIMIT: usize = 8;

/// Two parts of a choice or sequence, whose order may matter.
struct Rivals {
    whole: StrategyId,
    /// All its parts, nested ones included.
    parts: Rc<[StrategyId]>,
    positions: [usize; 2],
}

impl Analysis<'_, '_> {
    pub(super) fn ignores_order(&mut self, entry: StrategyId, probes: &[Snippet]) -> Answer {
        let Some(rivals) = self.all_rivals(entry) else {
            return Answer::NotKnown;
        };
        let files: Vec<_> = probes.iter().map(Snippet::file).collect();
        let mut tried = rivals.iter().take(TRIAL_LIMIT);
        if let Some(input) = tried.find_map(|rivals| self.difference(entry, rivals, probes, &files))
        {
            return Answer::No(input);
        }

        self.renew_limits();
        let reason = if changing_steps(self.program, &[entry]).len() < 2 && rivals.is_empty() {
            "it has no two rules"
        } else if rivals.is_empty() {
            "no two arms of a choice make different things of the same code"
        } else if self.passes_commute(entry, &rivals) {
            "no pass touches what another matches"
        } else if self.is_confluent(entry) {
            "it ends at a normal form, and all overlaps of its rules join"
        } else {
            return Answer::NotKnown;
        };
        Answer::Yes(reason.to_owned())
    }

    /// `None` past the limit on comparisons.
    fn all_rivals(&mut self, entry: StrategyId) -> Option<Vec<Rivals>> {
        let program = self.program;
        let mut rivals = Vec::new();
        for whole in changing_parts(program, &[entry]) {
            let (parts, pairs) = match program[whole] {
                Strategy::Choice(_) | Strategy::LeftChoice(_) => {
                    let arms = arms(program, whole);
                    let pairs = self.rival_arms(whole, &arms)?;
                    (arms, pairs)
                }
                Strategy::Sequence(_) => {
                    let stages = stages(program, whole);
                    let pairs = self.rival_passes(whole, &stages);
                    (stages, pairs)
                }
                _ => continue,
            };

            let parts = Rc::<[_]>::from(parts);
            rivals.extend(pairs.into_iter().map(|positions| Rivals {
                whole,
                parts: parts.clone(),
                positions,
            }));
        }
        Some(rivals)
    }

    /// Whether `part` is something that `whole` does, and not the way in which it goes on.
    fn is_movable(&self, whole: StrategyId, part: StrategyId) -> bool {
        !self.cycles.leads_back(whole, part) && !changing_steps(self.program, &[part]).is_empty()
    }

    fn rival_passes(&self, whole: StrategyId, stages: &[StrategyId]) -> Vec<[usize; 2]> {
        let is_pass = |id| self.is_movable(whole, id) && self.program.traverses(id);
        let passes: Vec<_> = (0..stages.len())
            .filter(|&at| is_pass(stages[at]))
            .collect();
        passes.windows(2).map(|pair| [pair[0], pair[1]]).collect()
    }

    /// The arms that may take the same input. A test between two rules counts too.
    fn rival_arms(&mut self, whole: StrategyId, arms: &[StrategyId]) -> Option<Vec<[usize; 2]>> {
        let first = arms.iter().position(|&arm| self.is_movable(whole, arm));
        let last = arms.iter().rposition(|&arm| self.is_movable(whole, arm));
        let (Some(first), Some(last)) = (first, last) else {
            return Some(Vec::new());
        };

        let mut pairs = Vec::new();
        let mut index = ShapeIndex::default();
        for later in first..=last {
            let traces = self.types.refined_traces(arms[later]);
            let inputs: Vec<_> = traces
                .iter()
                .map(|it| it.of_whole().input.clone())
                .collect();
            let mut rivals: Vec<usize> =
                inputs.iter().flat_map(|it| index.candidates(it)).collect();
            rivals.sort_unstable();
            rivals.dedup();

            for earlier in rivals {
                if self.may_disagree(arms[earlier], arms[later])? {
                    pairs.push([earlier, later]);
                }
            }
            inputs.iter().for_each(|input| index.insert(input, later));
        }
        Some(pairs)
    }

    /// Whether two arms may both succeed on some code, with different results.
    fn may_disagree(&mut self, first: StrategyId, second: StrategyId) -> Option<bool> {
        // The forms of one written rule never match the same function.
        if self.program.location(first) == self.program.location(second)
            && self.rule(first).is_some()
        {
            return Some(false);
        }
        if let (Some(first), Some(second)) = (self.rule(first), self.rule(second))
            && [&first, &second].iter().all(|rule| rule.is_reliable())
        {
            let [outer, inner] = [&first.general, &second.general];
            let overlap = Overlap::new(outer, &outer.input, inner, &inner.input);
            return self
                .spend(1)
                .then(|| overlap.is_some_and(|it| !it.is_trivial()));
        }

        let [ours, theirs] = [first, second].map(|id| self.types.refined_traces(id));
        self.spend(ours.len() * theirs.len()).then(|| {
            let mut tests = ours.iter().map(|trace| trace.of_whole().as_test());
            tests.any(|test| {
                theirs
                    .iter()
                    .any(|it| test.then(&it.of_whole(), &mut 0).is_some())
            })
        })
    }

    /// A probe that comes out differently once the rivals are exchanged.
    fn difference(
        &mut self,
        entry: StrategyId,
        rivals: &Rivals,
        probes: &[Snippet],
        files: &[String],
    ) -> Option<String> {
        let files: Vec<_> = files.iter().map(String::as_str).collect();
        let mut exchanged = rivals.parts.to_vec();
        let [first, second] = rivals.positions;
        exchanged.swap(first, second);
        let varied = self
            .lab
            .varied_results(entry, self.variation(rivals, exchanged), &files);

        for ((probe, file), varied) in probes.iter().zip(files).zip(varied) {
            let (Some(varied), Some(usual)) = (varied, self.lab.result(entry, file)) else {
                continue;
            };
            // Taking out the nesting must not be what made the difference.
            let flat = self.variation(rivals, rivals.parts.to_vec());
            if !is_same_code(&usual, &varied)
                && self.lab.varied_results(entry, flat, &[file]) == [Some(usual.clone())]
            {
                let [usual, varied] = [usual, varied].map(|file| probe.shown_in(&file));
                return Some(format!(
                    "{} becomes {usual}, and in another order {varied}",
                    probe.shown()
                ));
            }
        }
        None
    }

    fn variation(&self, rivals: &Rivals, parts: Vec<StrategyId>) -> Variation {
        let form = match self.program[rivals.whole] {
            Strategy::Sequence(_) => Strategy::Sequence(parts),
            Strategy::Choice(_) => Strategy::Choice(parts),
            _ => Strategy::LeftChoice(parts),
        };
        Variation {
            of: rivals.whole,
            form,
        }
    }

    /// Whether the only rivals are passes, and none of them can notice another.
    fn passes_commute(&mut self, entry: StrategyId, rivals: &[Rivals]) -> bool {
        let program = self.program;
        let are_passes = rivals
            .iter()
            .all(|it| matches!(program[it.whole], Strategy::Sequence(_)));
        let Some(passes) = self
            .passes_of(entry)
            .filter(|_| are_passes && self.reads_back_alike(entry))
        else {
            return false;
        };

        // `changed`, and a pass that can fail, see whether an earlier pass has dropped their match.
        let is_total = self.types.is_total(entry);
        let works_upwards = |pass: &Pass| matches!(pass.order, Order::BottomUp | Order::Innermost);
        is_total
            && passes.iter().all(works_upwards)
            && passes.iter().enumerate().all(|(position, pass)| {
                let others = passes
                    .iter()
                    .enumerate()
                    .filter(|&(other, _)| other != position);
                let others: Vec<_> = others.flat_map(|(_, other)| other.arms.clone()).collect();
                pass.arms.iter().all(|&arm| {
                    self.rule(arm).is_some_and(|rule| {
                        self.none_of(&others, |other| {
                            other.may_enable(&rule) || other.may_match_within(&rule)
                        })
                    })
                })
            })
    }
}

//! Where a file has a strategy's phrases, and what follows for each part of it.

use rustc_hash::FxHashMap;

use super::phrase::PhraseId;
use super::prediction::{Effect, Prediction, predictions};
use super::search::{Found, Searcher};
use super::triggers::{Trigger, TriggerTable};
use crate::engine::NoOp;
use crate::program::{Program, StrategyId};
use crate::term::Span;

/// Made once for a strategy, and used for every file.
pub struct Prefilter {
    searcher: Searcher,
    triggers: Vec<Trigger>,
    /// For each phrase, the numbers of the triggers that it leads.
    triggers_by_lead: Vec<Vec<usize>>,
    /// By strategy.
    predictions: Vec<Prediction>,
}

/// An occurrence of a phrase that leads a trigger.
struct Lead {
    offset: u32,
    phrase: PhraseId,
}

/// Where one file has the phrases.
pub struct Occurrences<'p> {
    prefilter: &'p Prefilter,
    /// In order of offset.
    leads: Vec<Lead>,
    /// For every phrase, its offsets in order.
    offsets: FxHashMap<PhraseId, Vec<u32>>,
    /// They trigger nothing.
    leads_in_comments: Vec<usize>,
}

impl Prefilter {
    pub fn new(program: &Program, root: StrategyId) -> Self {
        let mut table = TriggerTable::default();
        let predictions = predictions(program, root, &mut table);

        let mut triggers_by_lead = vec![Vec::new(); table.phrases.len()];
        for (number, trigger) in table.triggers.iter().enumerate() {
            triggers_by_lead[trigger.lead.index()].push(number);
        }

        Self {
            searcher: Searcher::new(table.phrases, program.language.gap_scanner()),
            triggers: table.triggers,
            triggers_by_lead,
            predictions,
        }
    }

    pub fn search(&self, source: &[u8]) -> Occurrences<'_> {
        let mut leads = Vec::new();
        let mut offsets: FxHashMap<PhraseId, Vec<u32>> = FxHashMap::default();
        let mut leads_in_comments = Vec::new();
        self.searcher.search(source, |phrase, found| {
            let is_lead = !self.triggers_by_lead[phrase.index()].is_empty();
            let offset = match found {
                Found::InCode(offset) => offset as u32,
                Found::InComment(offset) if is_lead => return leads_in_comments.push(offset),
                Found::InComment(_) => return,
            };
            offsets.entry(phrase).or_default().push(offset);
            if is_lead {
                leads.push(Lead { offset, phrase });
            }
        });

        leads.sort_unstable_by_key(|lead| lead.offset);
        for offsets in offsets.values_mut() {
            offsets.sort_unstable();
        }
        Occurrences {
            prefilter: self,
            leads,
            offsets,
            leads_in_comments,
        }
    }
}

impl Occurrences<'_> {
    /// How `strategy` ends on the untouched source at `span`, if no rule of it can match there.
    #[inline]
    pub fn predict(&self, strategy: StrategyId, span: Span) -> Option<NoOp> {
        let prediction = &self.prefilter.predictions[strategy.index()];
        let no_op = match prediction.effect {
            Effect::Succeeds => NoOp::Succeeds,
            Effect::Fails => NoOp::Fails,
            Effect::Either | Effect::Unknown => return None,
        };

        if self.is_triggered(prediction, span) {
            return None;
        }
        Some(no_op)
    }

    pub fn may_change(&self, strategy: StrategyId, span: Span) -> bool {
        let prediction = &self.prefilter.predictions[strategy.index()];
        prediction.effect == Effect::Unknown || self.is_triggered(prediction, span)
    }

    /// Unlike `may_change`, it does not count the rules that may apply to anything.
    pub fn has_trigger(&self, strategy: StrategyId, span: Span) -> bool {
        self.is_triggered(&self.prefilter.predictions[strategy.index()], span)
    }

    /// In order, the offsets near which `strategy` may change something, even in comments. `None`
    /// if it may do so anywhere.
    pub fn lead_offsets(&self, strategy: StrategyId) -> Option<Vec<usize>> {
        if self.prefilter.predictions[strategy.index()].effect == Effect::Unknown {
            return None;
        }
        let mut offsets = self.leads_in_comments.clone();
        offsets.extend(self.leads.iter().map(|lead| lead.offset as usize));
        offsets.sort_unstable();
        Some(offsets)
    }

    fn is_triggered(&self, prediction: &Prediction, span: Span) -> bool {
        let start = span.start() as u32;
        let end = span.end() as u32;
        let first = self.leads.partition_point(|lead| lead.offset < start);

        for lead in &self.leads[first..] {
            if lead.offset >= end {
                break;
            }
            for &number in &self.prefilter.triggers_by_lead[lead.phrase.index()] {
                if prediction.triggers.contains(number) && self.has_other_phrases(number, span) {
                    return true;
                }
            }
        }
        false
    }

    fn has_other_phrases(&self, trigger: usize, span: Span) -> bool {
        let others = &self.prefilter.triggers[trigger].others;
        others.iter().all(|&phrase| self.has_phrase(phrase, span))
    }

    fn has_phrase(&self, phrase: PhraseId, span: Span) -> bool {
        let Some(offsets) = self.offsets.get(&phrase) else {
            return false;
        };
        let first = offsets.partition_point(|&offset| offset < span.start() as u32);
        offsets
            .get(first)
            .is_some_and(|&offset| offset < span.end() as u32)
    }
}

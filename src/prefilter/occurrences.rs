//! Where a file has a strategy's phrases, and what follows for each part of it.

use rustc_hash::FxHashMap;

use super::phrase::{ItemUse, PhraseId, PhraseToken};
use super::prediction::{Effect, Prediction, predictions};
use super::search::{Found, Searcher};
use super::triggers::{Trigger, TriggerTable};
use crate::engine::NoOp;
use crate::program::{Program, StrategyId};
use crate::term::{ItemId, Span};

/// Made once for a strategy, and used for every file.
pub struct Prefilter {
    searcher: Searcher,
    triggers: Vec<Trigger>,
    /// For each phrase, the numbers of the triggers that it leads.
    triggers_by_lead: Vec<Vec<usize>>,
    /// The phrases that are a reference to an item.
    items: Vec<(ItemId, PhraseId)>,
    /// No other reference to one of them triggers anything.
    pub wants_only_calls: bool,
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

        let mut items = Vec::new();
        let mut wants_only_calls = true;
        for (index, phrase) in table.phrases.iter().enumerate() {
            if let [PhraseToken::Item(item, how)] = phrase[..] {
                wants_only_calls &= how == ItemUse::Called;
                items.push((item, PhraseId::new(index)));
            }
        }

        Self {
            items,
            wants_only_calls,
            searcher: Searcher::new(table.phrases, program.language.gap_scanner()),
            triggers: table.triggers,
            triggers_by_lead,
            predictions,
        }
    }

    /// The items that triggers have. `search` does not find those: see `add_references`.
    pub fn items(&self) -> Vec<ItemId> {
        self.items.iter().map(|&(item, _)| item).collect()
    }

    /// Whether `strategy` leaves alone every file that refers to none of those items.
    pub fn needs_an_item(&self, strategy: StrategyId) -> Option<NoOp> {
        let prediction = &self.predictions[strategy.index()];
        let mut triggers = prediction.triggers.ones();
        let all_have_one = triggers.all(|number| self.is_item(self.triggers[number].lead));
        if all_have_one {
            prediction.effect.no_op()
        } else {
            None
        }
    }

    fn is_item(&self, phrase: PhraseId) -> bool {
        self.items.iter().any(|&(_, of_item)| of_item == phrase)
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
    /// Whether some trigger lacks nothing but references to items, which are then worth finding.
    pub fn wants_references(&self) -> bool {
        let prefilter = self.prefilter;
        let may_be_there =
            |phrase: &PhraseId| prefilter.is_item(*phrase) || self.offsets.contains_key(phrase);
        let mut triggers = prefilter.triggers.iter();
        triggers.any(|it| prefilter.is_item(it.lead) && it.others.iter().all(may_be_there))
    }

    /// Takes the offsets of the references to each of `Prefilter::items`, in order.
    pub fn add_references(&mut self, references: &[Vec<usize>]) {
        for (&(_, phrase), offsets) in self.prefilter.items.iter().zip(references) {
            let offsets: Vec<_> = offsets.iter().map(|&offset| offset as u32).collect();
            let leads = offsets.iter().map(|&offset| Lead { offset, phrase });
            self.leads.extend(leads);
            self.offsets.insert(phrase, offsets);
        }
        self.leads.sort_unstable_by_key(|lead| lead.offset);
    }

    /// Whether the references to `item` have been sought, and the source at `span` is none.
    pub fn rules_out_reference(&self, item: ItemId, source: &[u8], span: Span) -> bool {
        let Prefilter {
            items,
            searcher,
            wants_only_calls,
            ..
        } = self.prefilter;
        let phrase = items.iter().find(|&&(other, _)| other == item);
        let Some(offsets) = phrase.and_then(|(_, phrase)| self.offsets.get(phrase)) else {
            return false;
        };
        let next = offsets.partition_point(|&offset| (offset as usize) < span.start());
        offsets
            .get(next)
            .is_none_or(|&offset| offset as usize >= span.end())
            && (!wants_only_calls || searcher.gaps.may_be_called(source, span.end()))
    }

    /// Has all code outside `spans` skipped. They are in order, and do not overlap.
    pub fn keep_within(&mut self, spans: &[Span]) {
        self.leads.retain(|lead| {
            let offset = lead.offset as usize;
            let next = spans.partition_point(|span| span.end() <= offset);
            spans.get(next).is_some_and(|span| span.start() <= offset)
        });
    }

    /// How `strategy` ends on the untouched source at `span`, if no rule of it can match there.
    #[inline]
    pub fn predict(&self, strategy: StrategyId, span: Span) -> Option<NoOp> {
        let prediction = &self.prefilter.predictions[strategy.index()];
        let no_op = prediction.effect.no_op()?;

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

//! Triggers: the few phrases, picked for being rare, without which a rule cannot match.

use std::cmp::Reverse;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::phrase::{Phrase, PhraseId, arithmetic, phrases_of};
use crate::lang::GapScanner;
use crate::program::{Primitive, Program, Strategy, StrategyId};
use crate::term::Operator;

/// Less rare phrases cost more to find than they save, unless there is nothing better.
const RARITY_WORTH_FINDING: usize = 6;
const MOST_PHRASES: usize = 3;

const FOLDED_OPERATORS: [Operator; 7] = [
    Operator::Add,
    Operator::Sub,
    Operator::Mul,
    Operator::Div,
    Operator::Rem,
    Operator::FloorDiv,
    Operator::Pow,
];

/// It is present in code that has all of its phrases.
pub struct Trigger {
    /// The rarest. The others are only looked up where this one is.
    pub lead: PhraseId,
    pub others: Vec<PhraseId>,
}

#[derive(Default)]
pub struct TriggerTable {
    pub phrases: Vec<Phrase>,
    pub triggers: Vec<Trigger>,
    phrase_ids: FxHashMap<Phrase, PhraseId>,
}

impl TriggerTable {
    /// Adds the triggers of a rule or primitive, one of which it needs, and gives their numbers.
    /// `None` if it may apply to anything.
    pub fn add_strategy(&mut self, program: &Program, id: StrategyId) -> Option<Range<usize>> {
        let language = program.language;
        let alternatives = match &program[id] {
            Strategy::Rule(rule, _) => vec![phrases_of(&program[*rule].left, language)],
            Strategy::Primitive(Primitive::Fold) => FOLDED_OPERATORS
                .into_iter()
                // An operator that the language lacks is shown by its name.
                .filter(|&operator| language.operator_symbol(operator) != operator.name())
                .map(|operator| vec![arithmetic(operator, language)])
                .collect(),
            _ => return None,
        };

        let first = self.triggers.len();
        for phrases in alternatives {
            let trigger = self.trigger(phrases, language.gap_scanner())?;
            self.triggers.push(trigger);
        }
        Some(first..self.triggers.len())
    }

    fn trigger(&mut self, mut phrases: Vec<Phrase>, gaps: &dyn GapScanner) -> Option<Trigger> {
        let rarity = |phrase: &Phrase| phrase.iter().map(|token| token.rarity(gaps)).sum::<usize>();
        phrases.sort_by_key(|phrase| Reverse(rarity(phrase)));

        let mut rarest = phrases.into_iter().take(MOST_PHRASES);
        let lead = self.intern(rarest.next()?);
        let mut others = Vec::new();
        for phrase in rarest {
            if rarity(&phrase) >= RARITY_WORTH_FINDING {
                others.push(self.intern(phrase));
            }
        }
        Some(Trigger { lead, others })
    }

    fn intern(&mut self, phrase: Phrase) -> PhraseId {
        if let Some(&id) = self.phrase_ids.get(&phrase) {
            return id;
        }

        let id = PhraseId::new(self.phrases.len());
        self.phrases.push(phrase.clone());
        self.phrase_ids.insert(phrase, id);
        id
    }
}

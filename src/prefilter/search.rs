//! Finds phrases in raw bytes. It may report a phrase that is not there, but never misses one.

use std::collections::BTreeMap;

use super::needles::Needles;
use super::phrase::{Phrase, PhraseId, PhraseToken};
use crate::lang::{GapScanner, Neighbour};

/// A phrase that a needle is a token of.
struct NeedleUse {
    phrase: PhraseId,
    position: usize,
}

/// With an offset within the phrase.
pub enum Found {
    InCode(usize),
    InComment(usize),
}

pub struct Searcher {
    phrases: Vec<Phrase>,
    needles: Needles,
    /// By needle.
    uses: Vec<Vec<NeedleUse>>,
    pub gaps: &'static dyn GapScanner,
}

impl Searcher {
    pub fn new(phrases: Vec<Phrase>, gaps: &'static dyn GapScanner) -> Self {
        let mut uses_by_text: BTreeMap<&[u8], Vec<NeedleUse>> = BTreeMap::new();
        for (index, tokens) in phrases.iter().enumerate() {
            let arguments = tokens.iter().rposition(|it| *it == PhraseToken::Arguments);
            let numbered = tokens.iter().enumerate().skip(arguments.unwrap_or(0));
            let rarest = numbered.max_by_key(|(_, token)| token.rarity(gaps));
            if let Some((position, PhraseToken::Exactly(text))) = rarest {
                let phrase = PhraseId::new(index);
                let uses = uses_by_text.entry(text).or_default();
                uses.push(NeedleUse { phrase, position });
            }
        }

        let (texts, uses): (Vec<_>, Vec<_>) = uses_by_text.into_iter().unzip();
        Self {
            needles: Needles::new(&texts),
            phrases,
            uses,
            gaps,
        }
    }

    /// Gives `found` each phrase.
    pub fn search(&self, source: &[u8], mut found: impl FnMut(PhraseId, Found)) {
        self.needles.search(source, |needle, offset| {
            for NeedleUse { phrase, position } in &self.uses[needle] {
                let (earlier, rest) = self.phrases[phrase.index()].split_at(*position);
                if self.may_start_at(rest, source, offset)
                    && self.may_come_before(earlier, source, offset)
                {
                    let place = if self.gaps.is_commented_out(source, offset) {
                        Found::InComment(offset)
                    } else {
                        Found::InCode(offset)
                    };
                    found(*phrase, place);
                }
            }
        });
    }

    fn may_start_at(&self, tokens: &[PhraseToken], source: &[u8], offset: usize) -> bool {
        let [first, others @ ..] = tokens else {
            return true;
        };
        let Some(mut end) = self.end_of(first, source, offset) else {
            return false;
        };

        for token in others {
            let Neighbour::At(start) = self.gaps.after(source, end) else {
                return true;
            };
            match self.end_of(token, source, start) {
                Some(later) => end = later,
                None => return false,
            }
        }
        true
    }

    fn may_come_before(&self, tokens: &[PhraseToken], source: &[u8], mut start: usize) -> bool {
        for (position, token) in tokens.iter().enumerate().rev() {
            if *token == PhraseToken::Arguments {
                let may_follow =
                    |&list: &usize| self.may_come_before(&tokens[..position], source, list);
                let lists = self.gaps.lists_before(source, start);
                return lists.is_none_or(|lists| lists.iter().any(may_follow));
            }
            let Neighbour::At(end) = self.gaps.before(source, start) else {
                return true;
            };
            match self.start_of(token, source, end) {
                Some(earlier) => start = earlier,
                None => return false,
            }
        }
        true
    }

    /// The start of `token`, if it ends at `end`.
    fn start_of(&self, token: &PhraseToken, source: &[u8], end: usize) -> Option<usize> {
        let length = match token {
            PhraseToken::Exactly(text) => text.len(),
            PhraseToken::AnyNumber => self.word_length(source[..end].iter().rev()),
            PhraseToken::Arguments | PhraseToken::Item(..) => return None,
        };
        let start = end.checked_sub(length)?;
        self.end_of(token, source, start).and(Some(start))
    }

    /// The end of `token`, if it starts at `start` and is not part of a longer word.
    fn end_of(&self, token: &PhraseToken, source: &[u8], start: usize) -> Option<usize> {
        let rest = &source[start..];
        let length = match token {
            PhraseToken::Exactly(text) if rest.starts_with(text) => text.len(),
            PhraseToken::AnyNumber if rest.first()?.is_ascii_digit() => {
                self.word_length(rest.iter())
            }
            _ => return None,
        };

        let end = start + length;
        if self.is_inside_word(source, start) || self.is_inside_word(source, end) {
            return None;
        }
        Some(end)
    }

    fn word_length<'s>(&self, bytes: impl Iterator<Item = &'s u8>) -> usize {
        bytes
            .take_while(|&&byte| self.gaps.is_word_byte(byte))
            .count()
    }

    fn is_inside_word(&self, source: &[u8], offset: usize) -> bool {
        offset > 0
            && offset < source.len()
            && self.gaps.is_word_byte(source[offset - 1])
            && self.gaps.is_word_byte(source[offset])
    }
}

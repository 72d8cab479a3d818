//! Finds phrases in raw bytes. It may report a phrase that is not there, but never misses one.

use std::collections::BTreeMap;

use aho_corasick::{AhoCorasick, AhoCorasickKind, MatchKind};
use memchr::memmem::Finder;

use super::phrase::{Phrase, PhraseId, PhraseToken};
use crate::lang::{GapScanner, Neighbour};

/// Up to this many needles, a pass for each is quicker than one for all.
const FEW_NEEDLES: usize = 3;
/// With this many, a DFA is too large to pay.
const TOO_MANY_FOR_DFA: usize = 2000;

/// The texts that are searched for: the rarest token of each phrase.
enum Needles {
    /// One vectorised pass for each.
    Few(Vec<Finder<'static>>),
    /// One pass for all.
    Many {
        automaton: AhoCorasick,
        /// The automaton finds only the longest needle at an offset. So these are, for each needle,
        /// those that it starts with, itself included.
        prefixes: Vec<Vec<usize>>,
    },
}

impl Needles {
    /// `texts` is sorted.
    fn new(texts: &[&[u8]]) -> Self {
        if texts.len() > FEW_NEEDLES
            && let Some(many) = Self::many(texts)
        {
            return many;
        }
        let finders = texts.iter().map(|text| Finder::new(text).into_owned());
        Self::Few(finders.collect())
    }

    fn many(texts: &[&[u8]]) -> Option<Self> {
        let kind = (texts.len() < TOO_MANY_FOR_DFA).then_some(AhoCorasickKind::DFA);
        let automaton = AhoCorasick::builder()
            .match_kind(MatchKind::LeftmostLongest)
            .kind(kind)
            .build(texts)
            .ok()?;

        let prefixes_of = |text: &&[u8]| {
            (1..=text.len())
                .filter_map(|length| texts.binary_search(&&text[..length]).ok())
                .collect()
        };
        Some(Self::Many {
            automaton,
            prefixes: texts.iter().map(prefixes_of).collect(),
        })
    }

    /// Gives `found` each needle's number and offset. Needles may overlap, as `<<` does with itself
    /// in `<<<`, so the search goes on one byte after the start of a find.
    fn search(&self, source: &[u8], mut found: impl FnMut(usize, usize)) {
        match self {
            Self::Few(finders) => {
                for (needle, finder) in finders.iter().enumerate() {
                    let mut from = 0;
                    while let Some(distance) = finder.find(&source[from..]) {
                        found(needle, from + distance);
                        from += distance + 1;
                    }
                }
            }
            Self::Many {
                automaton,
                prefixes,
            } => {
                let mut input = aho_corasick::Input::new(source);
                while let Some(longest) = automaton.find(input.clone()) {
                    for &needle in &prefixes[longest.pattern()] {
                        found(needle, longest.start());
                    }
                    input.set_start(longest.start() + 1);
                }
            }
        }
    }
}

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
    gaps: &'static dyn GapScanner,
}

impl Searcher {
    pub fn new(phrases: Vec<Phrase>, gaps: &'static dyn GapScanner) -> Self {
        let mut uses_by_text: BTreeMap<&[u8], Vec<NeedleUse>> = BTreeMap::new();
        for (index, tokens) in phrases.iter().enumerate() {
            let numbered = tokens.iter().enumerate();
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
        for token in tokens.iter().rev() {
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
            PhraseToken::Item(_) => return None,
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

//! Finds runs of tokens in raw bytes. It may report a run that is not there, but never misses one.

use aho_corasick::{AhoCorasick, AhoCorasickKind, MatchKind};
use memchr::memmem::Finder;

use super::RunId;
use super::tokens::Token;
use crate::lang::{GapScanner, Neighbour};

enum Needles {
    /// One vectorised pass for each.
    Few(Vec<Finder<'static>>),
    /// One pass for all. At each offset it finds the longest, so each needle lists those that start it.
    Many(AhoCorasick, Vec<Vec<usize>>),
}

pub struct Searcher {
    runs: Vec<Vec<Token>>,
    needles: Needles,
    /// For each needle, the runs whose rarest token it is, and that token's position.
    anchored: Vec<Vec<(RunId, usize)>>,
    gaps: &'static dyn GapScanner,
}

impl Searcher {
    pub fn new(runs: Vec<Vec<Token>>, gaps: &'static dyn GapScanner) -> Self {
        const FEW: usize = 3;
        let mut by_text: std::collections::BTreeMap<&[u8], Vec<(RunId, usize)>> =
            Default::default();
        for (id, run) in runs.iter().enumerate() {
            if let Some((position, Token::Exactly(text))) = run
                .iter()
                .enumerate()
                .max_by_key(|(_, token)| token.rarity())
            {
                by_text
                    .entry(text)
                    .or_default()
                    .push((id as RunId, position));
            }
        }
        let (texts, anchored): (Vec<_>, Vec<_>) = by_text.into_iter().unzip();
        let many = || {
            let starts = |text: &&[u8]| {
                (1..=text.len())
                    .filter_map(|length| texts.binary_search(&&text[..length]).ok())
                    .collect()
            };
            let kind = (texts.len() < 2000).then_some(AhoCorasickKind::DFA);
            let automaton = AhoCorasick::builder()
                .match_kind(MatchKind::LeftmostLongest)
                .kind(kind)
                .build(&texts)
                .ok()?;
            Some(Needles::Many(automaton, texts.iter().map(starts).collect()))
        };
        let few = || {
            Needles::Few(
                texts
                    .iter()
                    .map(|text| Finder::new(text).into_owned())
                    .collect(),
            )
        };
        let needles = (texts.len() > FEW).then(many).flatten().unwrap_or_else(few);
        Self {
            runs,
            needles,
            anchored,
            gaps,
        }
    }

    pub fn search(&self, source: &[u8], mut found: impl FnMut(RunId, usize)) {
        let mut try_needle = |needle: usize, offset: usize| {
            for &(run, position) in &self.anchored[needle] {
                if self.is_run_at(&self.runs[run as usize], position, source, offset)
                    && !self.gaps.is_commented_out(source, offset)
                {
                    found(run, offset);
                }
            }
        };
        // Tokens may overlap what was just found, as in `a<<<T>::X`, so each search goes on one byte later.
        let mut from = 0;
        match &self.needles {
            Needles::Few(finders) => {
                for (needle, finder) in finders.iter().enumerate() {
                    from = 0;
                    while let Some(length) = finder.find(&source[from..]) {
                        try_needle(needle, from + length);
                        from += length + 1;
                    }
                }
            }
            Needles::Many(automaton, starts) => {
                while let Some(longest) =
                    automaton.find(aho_corasick::Input::new(source).range(from..))
                {
                    starts[longest.pattern()]
                        .iter()
                        .for_each(|&needle| try_needle(needle, longest.start()));
                    from = longest.start() + 1;
                }
            }
        }
    }

    /// Whether `run` may stand round `offset`, where the text of its token at `position` is.
    fn is_run_at(&self, run: &[Token], position: usize, source: &[u8], offset: usize) -> bool {
        let Some(mut end) = self.token_from(&run[position], source, offset) else {
            return false;
        };
        for token in &run[position + 1..] {
            let Neighbour::At(start) = self.gaps.after(source, end) else {
                break;
            };
            let Some(next) = self.token_from(token, source, start) else {
                return false;
            };
            end = next;
        }
        let mut start = offset;
        for token in run[..position].iter().rev() {
            let Neighbour::At(end) = self.gaps.before(source, start) else {
                break;
            };
            let length = match token {
                Token::Exactly(text) => text.len(),
                Token::AnyNumber => source[..end]
                    .iter()
                    .rev()
                    .take_while(|&&byte| self.gaps.is_word_byte(byte))
                    .count(),
            };
            match end
                .checked_sub(length)
                .filter(|&earlier| self.token_from(token, source, earlier).is_some())
            {
                Some(earlier) => start = earlier,
                None => return false,
            }
        }
        true
    }

    /// The end of `token`, if it starts at `start` and is not part of a longer word.
    fn token_from(&self, token: &Token, source: &[u8], start: usize) -> Option<usize> {
        let is_word = |at: usize| {
            source
                .get(at)
                .is_some_and(|&byte| self.gaps.is_word_byte(byte))
        };
        let end = match token {
            Token::Exactly(text) => source[start..]
                .starts_with(text)
                .then_some(start + text.len())?,
            Token::AnyNumber => source
                .get(start)?
                .is_ascii_digit()
                .then(|| (start..).find(|&at| !is_word(at)))??,
        };
        let is_inside_word = |edge: usize| edge > 0 && is_word(edge - 1) && is_word(edge);
        (!is_inside_word(start) && !is_inside_word(end)).then_some(end)
    }
}

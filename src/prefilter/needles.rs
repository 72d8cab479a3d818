//! Finds several texts in raw bytes at once.

use aho_corasick::{AhoCorasick, AhoCorasickKind, MatchKind};
use memchr::memmem::Finder;

/// Up to this many needles, a pass for each is quicker than one for all.
const FEW_NEEDLES: usize = 3;
/// One shorter needle would keep the automaton from using vector instructions.
const SHORTEST_IN_AUTOMATON: usize = 3;
/// Beyond this many, short needles cost less in a slow automaton than in passes of their own.
const MOST_SHORT_NEEDLES: usize = 12;
/// With this many, a DFA is too large to pay.
const TOO_MANY_FOR_DFA: usize = 2000;

/// The texts that are searched for: the rarest token of each phrase.
pub struct Needles {
    /// With their numbers. Each takes one vectorised pass.
    alone: Vec<(usize, Finder<'static>)>,
    together: Option<Automaton>,
}

/// One pass for many needles.
struct Automaton {
    automaton: AhoCorasick,
    /// It finds only the longest needle at an offset. So these are, for each of its patterns, the
    /// numbers of those that it starts with, itself included.
    prefixes: Vec<Vec<usize>>,
}

impl Needles {
    /// `texts` is sorted, and a needle's number is its position there.
    pub fn new(texts: &[&[u8]]) -> Self {
        let short = texts.iter().filter(|it| it.len() < SHORTEST_IN_AUTOMATON);
        let shortest = match short.count() {
            0..=MOST_SHORT_NEEDLES => SHORTEST_IN_AUTOMATON,
            _ => 1,
        };
        let together = Automaton::new(texts, shortest);

        let mut alone = Vec::new();
        for (number, text) in texts.iter().enumerate() {
            if together.is_none() || text.len() < shortest {
                alone.push((number, Finder::new(text).into_owned()));
            }
        }
        Self { alone, together }
    }

    /// Gives `found` each needle's number and offset. Needles may overlap, as `<<` does with itself
    /// in `<<<`, so the search goes on one byte after the start of a find.
    pub fn search(&self, source: &[u8], mut found: impl FnMut(usize, usize)) {
        for (needle, finder) in &self.alone {
            let mut from = 0;
            while let Some(distance) = finder.find(&source[from..]) {
                found(*needle, from + distance);
                from += distance + 1;
            }
        }

        let Some(together) = &self.together else {
            return;
        };
        let mut input = aho_corasick::Input::new(source);
        while let Some(longest) = together.automaton.find(input.clone()) {
            for &needle in &together.prefixes[longest.pattern()] {
                found(needle, longest.start());
            }
            input.set_start(longest.start() + 1);
        }
    }
}

impl Automaton {
    /// For those of `texts` that have at least `shortest` bytes. `None` if they are few.
    fn new(texts: &[&[u8]], shortest: usize) -> Option<Self> {
        let patterns: Vec<_> = texts.iter().filter(|it| it.len() >= shortest).collect();
        if patterns.len() <= FEW_NEEDLES {
            return None;
        }
        let kind = (patterns.len() < TOO_MANY_FOR_DFA).then_some(AhoCorasickKind::DFA);
        let automaton = AhoCorasick::builder()
            .match_kind(MatchKind::LeftmostLongest)
            .kind(kind)
            .build(&patterns)
            .ok()?;

        let prefixes_of = |text: &&[u8]| {
            (shortest..=text.len())
                .filter_map(|length| texts.binary_search(&&text[..length]).ok())
                .collect()
        };
        let prefixes = patterns.into_iter().map(prefixes_of).collect();
        Some(Self {
            automaton,
            prefixes,
        })
    }
}

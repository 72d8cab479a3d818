//! Byte ranges in a text.

use std::fmt;
use std::num::NonZeroU32;
use std::ops::Range;

/// A byte range. File sizes are limited, so that offsets fit in 32 bits.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    start: u32,
    /// It is never 0, so an `Option<Span>` takes no more room than a span.
    end_plus_one: NonZeroU32,
}

impl Default for Span {
    fn default() -> Self {
        Self::at(0)
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.range().fmt(formatter)
    }
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self {
            start: start as u32,
            end_plus_one: NonZeroU32::MIN.saturating_add(end.max(start) as u32),
        }
    }

    /// The empty span at `offset`.
    pub fn at(offset: usize) -> Self {
        Self::new(offset, offset)
    }

    pub fn start(self) -> usize {
        self.start as usize
    }

    pub fn end(self) -> usize {
        self.end_plus_one.get() as usize - 1
    }

    pub fn range(self) -> Range<usize> {
        self.start()..self.end()
    }

    pub fn len(self) -> usize {
        self.end() - self.start()
    }

    pub fn is_empty(self) -> bool {
        self.start() == self.end()
    }

    /// The smallest span that holds both.
    pub fn join(self, other: Self) -> Self {
        Self {
            start: self.start.min(other.start),
            end_plus_one: self.end_plus_one.max(other.end_plus_one),
        }
    }

    pub fn contains(self, other: Self) -> bool {
        self.start <= other.start && other.end() <= self.end()
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.start() < other.end() && other.start() < self.end()
    }
}

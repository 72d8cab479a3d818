//! Steps through a macro's arguments so that no comma inside an expression or type is met.

use std::ops::Range;

use crate::lang::rust::tokens::Tokens;

/// How many token trees generic arguments or a closure's parameters may have.
const REACH: usize = 256;

/// A unit is a token tree, generic arguments, a closure's parameters, a `$x` or a `$(…)*`.
pub struct Units<'t> {
    pub tokens: &'t Tokens<'t>,
}

impl Units<'_> {
    /// `range` starts and ends in the same group.
    pub fn of(&self, range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let mut start = range.start;
        std::iter::from_fn(move || {
            if start >= range.end {
                return None;
            }
            let longer = self.after_long_unit(start).filter(|&end| end <= range.end);
            let unit = start..longer.unwrap_or_else(|| self.tokens.after_tree(start));
            start = unit.end;
            Some(unit)
        })
    }

    /// The first unit in `range` that is one of `texts`.
    pub fn find(&self, range: Range<usize>, texts: &[&str]) -> Option<usize> {
        let mut starts = self.of(range).map(|unit| unit.start);
        starts.find(|&start| {
            let text = self.tokens.text(start);
            texts.iter().any(|wanted| wanted.as_bytes() == text)
        })
    }

    fn after_long_unit(&self, start: usize) -> Option<usize> {
        let tokens = self.tokens;
        let mut ahead = tokens
            .trees(start + 1)
            .take(REACH)
            .take_while(|&index| !matches!(tokens.text(index), b";" | b"=>"));
        let follows_type = tokens
            .text_before(start)
            .first()
            .is_some_and(u8::is_ascii_uppercase);
        let is_infix = tokens.follows_operand(start);

        let last = match tokens.text(start) {
            b"$" => return tokens.after_opaque(start),
            b"<" | b"<<" if follows_type || !is_infix => {
                let mut depth = tokens.angles(start);
                ahead.find(|&index| {
                    depth += tokens.angles(index);
                    depth <= 0
                })
            }
            b"|" if !is_infix && tokens.text_before(start) != b"|" => {
                ahead.find(|&index| tokens.text(index) == b"|")
            }
            _ => None,
        };
        Some(last? + 1)
    }
}

//! Repairs of generic parameters and arguments, and of bounds.

use super::repairer::{REACH, Repairer};
use crate::lang::rust::lexer::Lexeme;
use crate::lang::rust::parse::patch::{Action, Patch};
use crate::lang::rust::parse::stand_in::NUMBER;
use crate::term::Span;

/// Filler for a list that the grammar does not let be empty. It is no expression, so a real error
/// such as `f(a +)` stays one.
const LIFETIME: &str = "'a";

impl Repairer<'_> {
    pub fn generics(&mut self, index: usize) {
        let tokens = self.tokens;
        let closes_angles = |index| tokens.angles(index) < 0;
        match (tokens.text(index), tokens.text(index + 1)) {
            // `Vec<>`, `T:` and `T: Copy +`.
            (b"<", _) if closes_angles(index + 1) => self.patch(index, Action::FillAfter(LIFETIME)),
            (b":" | b"+", _) if self.ends_bounds(index + 1) => {
                self.patch(index, Action::FillAfter(LIFETIME));
            }
            // `f::<-1>()`.
            (b"-", [b'0'..=b'9', ..])
                if matches!(tokens.text_before(index), b"<" | b",")
                    && (tokens.text(index + 2) == b"," || closes_angles(index + 2)) =>
            {
                self.patch_all(index..index + 2, Action::StandIn(NUMBER));
            }
            // `Fn::(u8)`.
            (b"::", b"(") => self.patch(index, Action::OmitToken),
            (b"::", b"<" | b"<<") => self.turbofish(index + 1),
            // `dyn 'a + Trait`.
            (b"dyn", [b'\'', ..]) => self.wrap(index + 1..index + 2, "(", "+id)"),
            (b"for", b"<") => self.binder(index),
            _ => {}
        }
    }

    fn ends_bounds(&self, index: usize) -> bool {
        match self.tokens.text(index) {
            b";" | b"=" | b"where" => true,
            // `f(a +, b)` could be a type like `Fn(A +, B)`, but is a slip.
            b"," | b")" | b"]" => self.comes_after(index, &[":", "<", "dyn", "impl"]),
            b"{" => self.comes_after(index, &["where", "trait", "impl", "->"]),
            _ => self.tokens.angles(index) < 0,
        }
    }

    /// Whether one of `words` comes before `index` in its statement, and in the same group.
    fn comes_after(&self, mut index: usize, words: &[&str]) -> bool {
        for _ in 0..REACH {
            match self.tokens.text_before(index) {
                text if words.iter().any(|word| word.as_bytes() == text) => return true,
                b"" | b";" | b"}" | b"{" | b"(" | b"[" => return false,
                _ => index = self.tokens.partner(index - 1),
            }
        }
        false
    }

    /// The grammar rejects `Vec::<u8>` as a type and `S::<u8> { a }` as a pattern, but takes either
    /// as the start of a longer path.
    fn turbofish(&mut self, opening: usize) {
        if let Some(end) = self.end_of_generics(opening)
            && !matches!(self.tokens.text(end), b"(" | b"::")
        {
            // The `>` may be part of a longer token, as in `Vec<Vec::<u8>>`.
            let closing = self.tokens.span(end - 1..end).start();
            let still_open: isize = self.angles_between(opening, end - 1).sum();
            self.patches.push(Patch {
                span: Span::new(closing, closing + still_open.unsigned_abs()),
                action: Action::FillAfter("::id"),
            });
        }
    }

    /// The angle brackets of each token tree.
    fn angles_between(&self, start: usize, end: usize) -> impl Iterator<Item = isize> {
        let trees = self.tokens.trees(start);
        trees
            .take_while(move |&index| index < end)
            .map(|index| self.tokens.angles(index))
    }

    /// `dyn A + for<'a> B<'a>`, and such a type without `dyn`.
    fn binder(&mut self, keyword: usize) {
        let tokens = self.tokens;
        let is_predicate = || {
            let end = self.find(keyword, &[":", ",", ";"]);
            end.is_some_and(|end| tokens.text(end) == b":")
        };
        let starts_type = match tokens.text_before(keyword) {
            b"dyn" | b"impl" | b"where" => false,
            b"," => !is_predicate(),
            _ => true,
        };
        let binds = matches!(tokens.text(keyword + 2), [b'\'', ..] | b">" | b"#");
        let Some(start) = self.end_of_generics(keyword + 1) else {
            return;
        };

        let is_in_path =
            |&index: &usize| tokens.is(index, Lexeme::Word) || tokens.text(index) == b"::";
        let after_path = start + (start..).take(REACH).take_while(is_in_path).count();
        let is_function = tokens.text(after_path) == b"(" || tokens.is(after_path, Lexeme::String);
        if starts_type && binds && !is_function {
            self.patch(keyword, Action::FillBefore("dyn"));
        }
    }
}

//! Repairs of names and literals.

use super::repairer::Repairer;
use crate::lang::rust::lexer::Lexeme;
use crate::lang::rust::parse::patch::Action;
use crate::lang::rust::parse::stand_in::NAME;

impl Repairer<'_> {
    pub fn name(&mut self, index: usize) {
        let tokens = self.tokens;
        let next = tokens.text(index + 1);
        let precedes_word = tokens.is(index + 1, Lexeme::Word) && !matches!(next, b"as" | b"in");
        let shown = match tokens.text(index) {
            b"macro_rules" if next == b"!" && tokens.is(index + 2, Lexeme::Word) => {
                // `macro_rules ! m {}`.
                return self.patch_all(index..index + 2, Action::StandIn("macro_rules!"));
            }
            // `default(x)` as a pattern, and `union { a: 1 }`.
            b"default" | b"union" | b"macro_rules" if !precedes_word => NAME,
            // `if gen {}`. Blocks with these keywords are not stable.
            b"gen" | b"try" if next == b"{" => NAME,
            // `fn(&_)`.
            b"_" => NAME,
            // `'\u{1_F600}'`.
            text if tokens.is(index, Lexeme::Char) && text.ends_with(b"}'") => "'a'",
            // It takes the `1.` of `1._f()` for a float.
            [b'0'..=b'9', ..]
                if next == b"." && matches!(tokens.text(index + 2), [b'_' | 0x80..=0xff, ..]) =>
            {
                return self.patch(index, Action::FillAfter(""));
            }
            // `extern r"C"`.
            _ if tokens.is(index, Lexeme::RawString) && tokens.text_before(index) == b"extern" => {
                "\"\""
            }
            _ => return,
        };
        self.patch(index, Action::StandIn(shown));
    }
}

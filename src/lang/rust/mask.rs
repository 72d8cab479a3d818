//! The text that tree-sitter is given: the code alone.
//!
//! Comments, indentation, the insides of strings, and the arguments of macros and attributes are
//! left out. Parsing them is slow and tells us nothing, since values take their text from the source.

use super::disguise::Disguises;
use super::kind::is_keyword;
use super::lexer::{Lexeme, Lexer, Token, is_word_byte};
use crate::term::Span;

#[derive(Default)]
pub struct Masked {
    pub text: Vec<u8>,
    /// For each byte of `text`, where the source has it.
    offsets: Vec<u32>,
}

impl Masked {
    /// Adds text that makes a file of a fragment. It counts as standing at `offset`.
    pub fn frame(mut self, text: &str, offset: usize) -> Self {
        self.spell(text.as_bytes(), offset);
        self
    }

    fn spell(&mut self, text: &[u8], offset: usize) {
        self.text.extend_from_slice(text);
        self.offsets.resize(self.text.len(), offset as u32);
    }

    fn copy(&mut self, source: &[u8], span: Span) {
        self.text.extend_from_slice(&source[span.range()]);
        self.offsets.extend(span.start() as u32..span.end() as u32);
    }

    pub fn source_offset(&self, offset: usize) -> usize {
        self.offsets
            .get(offset)
            .or(self.offsets.last())
            .map_or(0, |&offset| offset as usize)
    }

    pub fn source_span(&self, start: usize, end: usize) -> Span {
        let from = self.source_offset(start);
        Span::new(
            from,
            if end > start {
                self.source_offset(end - 1) + 1
            } else {
                from
            },
        )
    }

    pub fn code(self, source: &[u8], span: Span) -> Self {
        self.add(source, span, false)
    }

    /// Adds an `impl`, `trait` or `mod`, leaving out the items in its body.
    pub fn container(self, source: &[u8], span: Span) -> Self {
        self.add(source, span, true)
    }

    fn add(mut self, source: &[u8], span: Span, container: bool) -> Self {
        let mut lexer = Lexer::new(source, span);
        let mut recent = Recent::default();
        let mut disguises = Disguises::default();
        let mut depth = 0_isize;
        let mut end = span.start();
        while let Some(token) = lexer.next_code() {
            if token.start > end {
                self.spell(b" ", end);
            }
            match disguises.of(source, token, &mut lexer) {
                Some(shown) => self.stand_in(shown, Span::new(token.start, lexer.at)),
                None => self.copy(source, token.span()),
            }
            if token.opens() {
                let mut after = lexer.clone();
                let is_body =
                    container && depth == 0 && token.is(b'{') && !recent.expects_argument();
                if is_body {
                    after.at = span.end();
                }
                if is_body || (recent.opens_tokens(source, token) && after.skip_group(token)) {
                    lexer.at = after.at - 1;
                }
            }
            depth += isize::from(token.opens()) - isize::from(token.closes());
            recent.push(source, token);
            end = lexer.at;
        }
        self
    }

    /// Adds `shown` in place of the source at `span`: its first byte stands at the start, and the rest at the end.
    fn stand_in(&mut self, shown: &[u8], span: Span) {
        if self.text.last().copied().is_some_and(is_word_byte) && is_word_byte(shown[0]) {
            self.spell(b" ", span.start());
        }
        self.spell(&shown[..1], span.start());
        self.spell(&shown[1..], span.end() - 1);
    }
}

/// The last three tokens, the latest first.
#[derive(Default)]
struct Recent {
    tokens: [Option<Token>; 3],
    /// After `#[`, and nothing but a path since.
    in_attribute_path: bool,
}

impl Recent {
    fn is(&self, back: usize, byte: u8) -> bool {
        self.tokens[back].is_some_and(|token| token.is(byte))
    }

    fn word<'s>(&self, source: &'s [u8], back: usize) -> Option<&'s [u8]> {
        self.tokens[back]
            .filter(|token| token.lexeme == Lexeme::Word)
            .map(|token| token.text(source))
    }

    fn push(&mut self, source: &[u8], token: Token) {
        self.in_attribute_path = match token.text(source) {
            b"[" => self.is(0, b'#') || (self.is(0, b'!') && self.is(1, b'#')),
            _ => self.in_attribute_path && (token.lexeme == Lexeme::Word || token.is(b':')),
        };
        self.tokens = [Some(token), self.tokens[0], self.tokens[1]];
    }

    fn expects_argument(&self) -> bool {
        // A comma also ends a `where` clause; then the body is parsed with its header.
        self.is(0, b'<') || self.is(0, b',') || self.is(0, b'=')
    }

    /// Whether `opening` starts the arguments of a macro or attribute, or a macro's rules.
    fn opens_tokens(&self, source: &[u8], opening: Token) -> bool {
        let calls_macro =
            self.is(0, b'!') && self.word(source, 1).is_some_and(|name| !is_keyword(name));
        let defines_macro = self.is(1, b'!') && self.word(source, 2) == Some(b"macro_rules");
        calls_macro || defines_macro || (self.in_attribute_path && opening.opens())
    }
}

//! The text that tree-sitter is given: the code alone.
//!
//! Comments, indentation, the insides of strings, and the arguments of macros and attributes are
//! left out. Parsing them is slow and tells us nothing, since values take their text from the
//! source.

use std::ops::Range;

use super::patch::{Action, Patch};
use super::stand_in::StandIns;
use crate::lang::rust::keywords::{is_keyword, is_name_in_2015};
use crate::lang::rust::lexer::{Lexeme, Lexer, Token, is_word_byte};
use crate::term::Span;

/// A span of the source, and how to make a file of it.
#[derive(Clone, Copy)]
pub struct Excerpt {
    pub before: &'static str,
    pub span: Span,
    pub after: &'static str,
    /// It is an `impl`, `trait` or `mod`, and the items in its body are left out.
    pub hides_body: bool,
}

impl Excerpt {
    pub fn of_items(span: Span) -> Self {
        Self {
            before: "",
            span,
            after: "",
            hides_body: false,
        }
    }
}

#[derive(Default)]
pub struct Masked {
    pub text: Vec<u8>,
    /// For each byte of `text`, where the source has it.
    offsets: Vec<u32>,
    /// In `text`, in order.
    filler: Vec<Range<usize>>,
    /// In the source, in order.
    opaque: Vec<Span>,
    /// The patches that took something out, in order.
    pub omitted: Vec<Patch>,
    /// It has a closing brace that `statement_ends` should look at.
    pub may_run_on: bool,
}

impl Masked {
    /// `patches` is sorted. The text round the excerpt stands on the bytes next to it.
    pub fn new(source: &[u8], excerpt: Excerpt, patches: &[Patch]) -> Self {
        let span = excerpt.span;
        let mut masked = Self::default();
        masked.spell(excerpt.before.as_bytes(), span.start().saturating_sub(1));

        let mut masker = Masker {
            source,
            excerpt,
            patches,
            lexer: Lexer::new(source, span),
            stand_ins: StandIns::new(source),
            recent: Recent::default(),
            depth: 0,
            hidden_end: 0,
            masked,
        };
        masker.run();

        let mut masked = masker.masked;
        let last = source.len().saturating_sub(1);
        masked.spell(excerpt.after.as_bytes(), span.end().min(last));
        masked
    }

    pub fn source_offset(&self, offset: usize) -> usize {
        let known = self.offsets.get(offset).or(self.offsets.last());
        known.map_or(0, |&offset| offset as usize)
    }

    pub fn source_span(&self, range: Range<usize>) -> Span {
        let start = self.source_offset(range.start);
        if range.is_empty() {
            return Span::at(start);
        }
        Span::new(start, self.source_offset(range.end - 1) + 1)
    }

    #[inline]
    pub fn is_opaque(&self, span: Span) -> bool {
        self.opaque.binary_search(&span).is_ok()
    }

    pub fn has_filler(&self) -> bool {
        !self.filler.is_empty()
    }

    pub fn is_filler(&self, range: Range<usize>) -> bool {
        let first = self.filler.partition_point(|filler| filler.end < range.end);
        let filler = self.filler.get(first);
        filler.is_some_and(|filler| filler.start <= range.start)
    }

    fn spell(&mut self, text: &[u8], offset: usize) {
        self.text.extend_from_slice(text);
        self.offsets.resize(self.text.len(), offset as u32);
    }

    fn copy(&mut self, source: &[u8], span: Span) {
        self.text.extend_from_slice(&source[span.range()]);
        self.offsets.extend(span.start() as u32..span.end() as u32);
    }

    /// The first byte of `shown` stands at the start of `span`, and the rest at its end.
    fn stand_in(&mut self, shown: &str, span: Span) {
        let (first, rest) = shown.as_bytes().split_at(1);
        if self.text.last().copied().is_some_and(is_word_byte) && is_word_byte(first[0]) {
            self.spell(b" ", span.start());
        }
        self.spell(first, span.start());
        self.spell(rest, span.end() - 1);
    }

    fn fill(&mut self, text: &str, offset: usize) {
        let start = self.text.len();
        for part in [" ", text, " "] {
            self.spell(part.as_bytes(), offset);
        }
        self.filler.push(start..self.text.len());
    }
}

struct Masker<'s> {
    source: &'s [u8],
    excerpt: Excerpt,
    /// Those that are still to come.
    patches: &'s [Patch],
    lexer: Lexer<'s>,
    stand_ins: StandIns<'s>,
    recent: Recent,
    /// How many delimiters are open.
    depth: isize,
    /// The end of the last group whose inside was left out.
    hidden_end: usize,
    masked: Masked,
}

impl Masker<'_> {
    fn run(&mut self) {
        let mut end = self.excerpt.span.start();
        while let Some(token) = self.lexer.next_code() {
            if token.start > end {
                self.masked.spell(b" ", end);
            }
            match self.patch_for(token) {
                Some(patch) => self.replace(token, patch),
                None => self.add(token),
            }

            end = self.lexer.at;
            while let Some((patch, rest)) = self.patches.split_first()
                && let Action::FillAfter(text) = patch.action
                && patch.offset() == end
            {
                self.masked.fill(text, end - 1);
                self.patches = rest;
            }
        }
    }

    /// Adds the filler before `token`, and gives the patch that replaces it. Patches in code that
    /// was left out are passed over.
    #[inline]
    fn patch_for(&mut self, token: Token) -> Option<Patch> {
        while let Some((&patch, rest)) = self.patches.split_first()
            && patch.offset() <= token.start
        {
            self.patches = rest;
            match patch.action {
                _ if patch.span.start() != token.start => {}
                Action::FillBefore(text) => self.masked.fill(text, token.start),
                _ => return Some(patch),
            }
        }
        None
    }

    fn replace(&mut self, first: Token, patch: Patch) {
        match patch.action {
            Action::StandIn(shown) => self.masked.stand_in(shown, patch.span),
            Action::Opaque(shown) => {
                self.masked.stand_in(shown, patch.span);
                self.masked.opaque.push(patch.span);
                // What follows may be a word, as in `$(…)*x`.
                self.masked.spell(b" ", patch.span.end() - 1);
            }
            _ => {
                self.masked.spell(b" ", first.start);
                self.masked.omitted.push(patch);
            }
        }

        let mut replaced = Lexer::new(self.source, patch.span);
        while let Some(token) = replaced.next_code() {
            // `$name` counts as the name.
            if !token.is(b'$') {
                self.stand_ins.pass(token);
                self.recent.push(token);
            }
        }
        self.lexer.at = patch.span.end();
    }

    #[inline]
    fn add(&mut self, token: Token) {
        if let Some(brace) = self.recent.last.filter(|last| last.is(b'}')) {
            self.masked.may_run_on |= match self.source[token.start..] {
                [b'|', b'|', ..] | [b'&', b'&', ..] => true,
                [first, ..] => brace.end == self.hidden_end && b"([*-&|<.".contains(&first),
                [] => false,
            };
        }

        match self.stand_ins.of(token, &mut self.lexer) {
            Some(shown) => {
                let span = Span::new(token.start, self.lexer.at);
                self.masked.stand_in(shown, span);
            }
            None => self.masked.copy(self.source, token.span()),
        }

        if token.opens() {
            if let Some(end) = self.end_of_hidden_group(token) {
                self.lexer.at = end - 1;
                self.hidden_end = end;
            }
            self.depth += 1;
        } else if token.closes() {
            self.depth -= 1;
        }
        self.recent.push(token);
    }

    /// The end of the group that `opening` starts, if its inside is left out.
    fn end_of_hidden_group(&self, opening: Token) -> Option<usize> {
        let may_be_body = self.excerpt.hides_body && self.depth == 0 && opening.is(b'{');
        if may_be_body && !self.recent.expects_argument() {
            return Some(self.excerpt.span.end());
        }
        if !self.recent.expects_tokens(self.source) {
            return None;
        }

        let mut after = self.lexer.clone();
        after.skip_group(opening).then_some(after.at)
    }
}

/// The last three tokens.
#[derive(Default)]
struct Recent {
    last: Option<Token>,
    second_last: Option<Token>,
    third_last: Option<Token>,
    /// After `#[`, and nothing but a path since.
    in_attribute_path: bool,
}

fn is(token: Option<Token>, byte: u8) -> bool {
    token.is_some_and(|token| token.is(byte))
}

fn word(token: Option<Token>, source: &[u8]) -> Option<&[u8]> {
    let word = token.filter(|token| token.lexeme == Lexeme::Word)?;
    Some(word.text(source))
}

impl Recent {
    fn push(&mut self, token: Token) {
        self.in_attribute_path = if token.is(b'[') {
            is(self.last, b'#') || (is(self.last, b'!') && is(self.second_last, b'#'))
        } else {
            self.in_attribute_path && (token.lexeme == Lexeme::Word || token.is(b':'))
        };
        self.third_last = self.second_last;
        self.second_last = self.last.replace(token);
    }

    /// Whether braces here may be a generic argument. A comma also ends a `where` clause; then the
    /// body is parsed with its header.
    fn expects_argument(&self) -> bool {
        is(self.last, b'<') || is(self.last, b',') || is(self.last, b'=')
    }

    /// Whether a group here is the arguments of a macro or attribute, or a macro's rules.
    fn expects_tokens(&self, source: &[u8]) -> bool {
        let may_name_macro = |name| !is_keyword(name) || is_name_in_2015(name);
        let calls_macro =
            is(self.last, b'!') && word(self.second_last, source).is_some_and(may_name_macro);
        let defines_macro =
            is(self.second_last, b'!') && word(self.third_last, source) == Some(b"macro_rules");
        calls_macro || defines_macro || self.in_attribute_path
    }
}

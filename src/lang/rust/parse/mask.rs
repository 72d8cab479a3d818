//! The text that tree-sitter is given: the code alone.
//!
//! Comments, indentation, the insides of strings, and the arguments of macros and attributes are
//! left out. Parsing them is slow and tells us nothing, since values take their text from the
//! source.

use super::patch::{Action, Patch};
use super::stand_in::StandIns;
use crate::lang::backend::{Excerpt, Masked};
use crate::lang::rust::keywords::{is_keyword, is_name_in_2015};
use crate::lang::rust::lexer::{Lexeme, Lexer, Token};
use crate::term::Span;

/// A masked text, and what the masking found.
pub struct Masking {
    pub masked: Masked,
    /// The patches that took something out, in order.
    pub omitted: Vec<Patch>,
    /// It has a closing brace that `statement_ends` should look at.
    pub may_run_on: bool,
}

/// `patches` is sorted.
pub fn mask(source: &[u8], excerpt: Excerpt, patches: &[Patch]) -> Masking {
    let mut masker = Masker {
        source,
        excerpt,
        patches,
        lexer: Lexer::new(source, excerpt.span),
        stand_ins: StandIns::new(source),
        recent: Recent::default(),
        depth: 0,
        hidden_end: 0,
        masked: Masked::opening(excerpt),
        omitted: Vec::new(),
        may_run_on: false,
    };
    masker.run();
    masker.masked.close(source, excerpt);
    Masking {
        masked: masker.masked,
        omitted: masker.omitted,
        may_run_on: masker.may_run_on,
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
    omitted: Vec<Patch>,
    may_run_on: bool,
}

impl Masker<'_> {
    fn run(&mut self) {
        let mut end = self.excerpt.span.start();
        while let Some(token) = self.lexer.next_code() {
            if token.start > end && self.may_fuse(token) {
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

    /// Without needless spaces, code of one shape has one masked text however it is laid out.
    fn may_fuse(&self, token: Token) -> bool {
        let before = self.masked.text.last();
        let follows_delimiter = matches!(
            before,
            Some(b'(' | b')' | b'[' | b']' | b'{' | b'}' | b',' | b';')
        );
        !follows_delimiter && !token.closes()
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
                self.omitted.push(patch);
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
            self.may_run_on |= match self.source[token.start..] {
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

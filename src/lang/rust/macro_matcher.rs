//! Matches a macro's arguments against the rules of its `macro_rules!`, to learn which of their
//! tokens are code and which are the macro's own syntax.
//!
//! rustc never goes back into a repetition or a fragment that it has read, and neither does this.

use std::ops::Range;

use super::Rust;
use super::frames::Frame;
use super::lexer::Lexeme;
use super::parse::{Builder, Units, is_misread};
use super::tokens::Tokens;
use crate::lang::{Accepts, MacroBinding};
use crate::term::{Arena, Span, with_stack};

// The tokens that the Reference allows after each kind of fragment.
const AFTER_EXPRESSION: &[&str] = &["=>", ",", ";"];
const AFTER_PATTERN: &[&str] = &["=>", ",", "=", "if", "in"];
const AFTER_PARAMETER: &[&str] = &["=>", ",", "=", "if", "in", "|"];
const AFTER_TYPE: &[&str] = &[
    "=>", ",", "=", "|", ";", ":", ">", ">>", "[", "{", "as", "where",
];

pub fn bindings(rules: &[u8], source: &[u8], arguments: Span) -> Option<Vec<MacroBinding>> {
    let rules = Tokens::new(rules, Span::new(0, rules.len()))?;
    let input = Tokens::new(source, arguments)?;

    let is_matcher = |&index: &usize| rules.text(rules.after_tree(index)) == b"=>";
    rules.trees(1).filter(is_matcher).find_map(|opening| {
        let mut matcher = Matcher {
            source,
            rules: &rules,
            input: &input,
            bindings: Vec::new(),
        };
        matcher.group(opening, 0)?;
        Some(matcher.bindings)
    })
}

/// Each method takes a part of the matcher and an index into the input, and gives the index after
/// what it matched.
struct Matcher<'t> {
    source: &'t [u8],
    rules: &'t Tokens<'t>,
    input: &'t Tokens<'t>,
    bindings: Vec<MacroBinding>,
}

impl Matcher<'_> {
    fn group(&mut self, opening: usize, at: usize) -> Option<usize> {
        let closing = self.input.partner(at);
        let inside = opening + 1..self.rules.partner(opening);
        let end = with_stack(|| self.sequence(inside, at + 1..closing))?;
        (end == closing).then_some(closing + 1)
    }

    fn sequence(&mut self, parts: Range<usize>, mut rest: Range<usize>) -> Option<usize> {
        let rules = self.rules;
        let mut part = parts.start;
        while part < parts.end {
            let opaque = rules.after_opaque(part);
            let mut next = opaque.unwrap_or_else(|| rules.after_tree(part));
            rest.start = match opaque {
                Some(end) if rules.opens(part + 1) => self.repetition(part..end, rest.clone())?,
                Some(colon) if rules.text(colon) == b":" => {
                    next = colon + 2;
                    self.fragment(rules.text(colon + 1), rest.clone())?
                }
                _ if rest.is_empty() || rules.text(part) != self.input.text(rest.start) => {
                    return None;
                }
                _ if rules.opens(part) => self.group(part, rest.start)?,
                _ => rest.start + 1,
            };
            part = next;
        }
        Some(rest.start)
    }

    fn repetition(&mut self, whole: Range<usize>, rest: Range<usize>) -> Option<usize> {
        let opening = whole.start + 1;
        let inside = opening + 1..self.rules.partner(opening);
        let separator = inside.end + 1..whole.end - 1;
        let operator = self.rules.text(separator.end);

        let first_binding = self.bindings.len();
        let mut end = rest.start;
        while end < rest.end && (end == rest.start || operator != b"?") {
            let known = self.bindings.len();
            let start = if end == rest.start {
                Some(end)
            } else {
                self.sequence(separator.clone(), end..rest.end)
            };
            match start.and_then(|at| with_stack(|| self.sequence(inside.clone(), at..rest.end))) {
                Some(next) if next > end => end = next,
                _ => {
                    self.bindings.truncate(known);
                    break;
                }
            }
        }

        if end == rest.start {
            return (operator != b"+").then_some(end);
        }
        if operator != b"?" && self.is_list_of_code(inside, separator) {
            self.bindings.truncate(first_binding);
            self.bind(rest.start..end, Accepts::AnyCode);
        }
        Some(end)
    }

    /// Whether a rule may take several repeats as one, as in `$($token:tt)*` or `$($e:expr),*`.
    fn is_list_of_code(&self, inside: Range<usize>, separator: Range<usize>) -> bool {
        let texts: Vec<_> = inside.map(|index| self.rules.text(index)).collect();
        let separator: Vec<_> = separator.map(|index| self.rules.text(index)).collect();
        let [b"$", _name, b":", specifier] = texts[..] else {
            return false;
        };
        matches!(
            (specifier, &separator[..]),
            (b"tt" | b"item" | b"stmt", []) | (b"expr" | b"ty", [b","]) | (b"stmt", [b";"])
        )
    }

    fn fragment(&mut self, specifier: &[u8], rest: Range<usize>) -> Option<usize> {
        let input = self.input;
        let start = rest.start;
        if specifier == b"vis" {
            return Some(self.after_visibility(start));
        }
        if rest.is_empty() {
            return None;
        }

        let (end, accepts) = match specifier {
            b"tt" | b"ident" | b"lifetime" | b"literal" | b"block" => {
                let end = input.after_opaque(start);
                (
                    end.or_else(|| self.after_simple(specifier, start))?,
                    Accepts::SameKind,
                )
            }
            _ => (self.after_code(specifier, rest)?, Accepts::AnyCode),
        };
        self.bind(start..end, accepts);
        Some(end)
    }

    fn bind(&mut self, range: Range<usize>, accepts: Accepts) {
        let span = self.input.span(range);
        self.bindings.push(MacroBinding { span, accepts });
    }

    fn after_visibility(&self, start: usize) -> usize {
        let input = self.input;
        match [0, 1, 2].map(|ahead| input.text(start + ahead)) {
            [b"pub", b"(", b"crate" | b"self" | b"super" | b"in"] => input.after_tree(start + 1),
            [b"pub", ..] => start + 1,
            _ => start,
        }
    }

    /// A fragment whose first token says where it ends.
    fn after_simple(&self, specifier: &[u8], start: usize) -> Option<usize> {
        let input = self.input;
        let last = start + usize::from(specifier == b"literal" && input.text(start) == b"-");
        let (token, text) = (input.get(last)?, input.text(last));
        let is_number = text[0].is_ascii_digit();

        let fits = match (specifier, token.lexeme) {
            (b"tt", _) | (b"lifetime", Lexeme::Lifetime) => true,
            (b"block", _) => text == b"{",
            (b"ident", Lexeme::Word) => !is_number && text != b"_",
            (b"literal", Lexeme::Word) => is_number || matches!(text, b"true" | b"false"),
            (b"literal", Lexeme::Char | Lexeme::String | Lexeme::RawString) => true,
            _ => false,
        };
        fits.then(|| input.after_tree(last))
    }

    /// A fragment that goes on until a token that may follow it.
    fn after_code(&self, specifier: &[u8], rest: Range<usize>) -> Option<usize> {
        let (followers, frame) = match specifier {
            b"expr" | b"expr_2021" => (AFTER_EXPRESSION, Some(Frame::ARGUMENTS)),
            b"ty" | b"path" => (AFTER_TYPE, Some(Frame::TYPES)),
            b"pat" => (AFTER_PATTERN, Some(Frame::PATTERN)),
            b"pat_param" => (AFTER_PARAMETER, Some(Frame::PATTERN)),
            b"stmt" | b"meta" => (AFTER_EXPRESSION, None),
            b"item" => return self.after_item(rest),
            _ => return None,
        };

        // A follower may also be a part of it, as the `[` of `&[u8]` is.
        const ENDS_TRIED: usize = 4;
        let units = Units { tokens: self.input };
        let follower = |&from: &usize| {
            let later = self.input.after_tree(from)..rest.end;
            (from < rest.end).then(|| units.find(later, followers).unwrap_or(rest.end))
        };
        let first = units.find(rest.clone(), followers).unwrap_or(rest.end);
        std::iter::successors(Some(first), follower)
            .take(ENDS_TRIED)
            .find(|&end| {
                end > rest.start && frame.is_none_or(|frame| self.reads(rest.start..end, frame))
            })
    }

    fn reads(&self, range: Range<usize>, frame: Frame) -> bool {
        let arena = Arena::default();
        let language = Rust {
            reads_macro_bodies: true,
        };
        let build = Builder::new(language, self.source, &arena);
        let read = frame.read(build, self.input.span(range));
        read.is_ok_and(|term| !is_misread(term))
    }

    /// An item ends at a semicolon, or at its braces unless those are in a value or an import.
    fn after_item(&self, rest: Range<usize>) -> Option<usize> {
        let units = Units { tokens: self.input };
        let mut end = units.find(rest.clone(), &[";", "{", "=", "use"])?;
        if matches!(self.input.text(end), b"=" | b"use") {
            end = units.find(end..rest.end, &[";"])?;
        }
        Some(self.input.after_tree(end))
    }
}

//! Reads the parts of a macro's arguments that are code, where the whole is not.
//!
//! Commas part the arguments. Within one, `;`, `=>` and a closing brace before a word part its
//! clauses. A clause is a value, `key: value`, `key = value` or `key: Type = value`, and a value
//! may have a `%`, `?` or `if` before it. Only what fills such a place is code, so that the `a * b`
//! of `select a * b from c` is not. Groups are read wherever they stand.

use std::ops::Range;

use super::builder::Builder;
use super::group::{Group, with_argument_name};
use super::macro_body;
use super::misread::is_misread;
use super::top_level::TopLevel;
use super::units::Units;
use super::unparsed::Unparsed;
use crate::lang::ReadError;
use crate::lang::backend::placement_for;
use crate::lang::rust::frames::Frame;
use crate::lang::rust::keywords::is_keyword;
use crate::lang::rust::kind::Kind;
use crate::lang::rust::lexer::Lexeme;
use crate::lang::rust::tokens::Tokens;
use crate::term::{Label, Role, Span, Term};

/// Each level of groups reads its inside again, so deeper ones stay data.
const GROUP_DEPTH: usize = 16;

/// `span` includes the delimiters. It is an error if those within do not pair.
pub fn read_in_parts(build: Builder<'_>, span: Span) -> Result<Term<'_>, ReadError> {
    with_reader(build, span, |reader| reader.list(0))
}

/// Reads what `read_in_parts` left as `Unparsed::Braces`.
pub fn read_inner_group(build: Builder<'_>, span: Span) -> Result<Term<'_>, ReadError> {
    let in_parts = |_| with_reader(build, span, |reader| reader.deeper().list(0));
    Group::new(build, span).as_code().or_else(in_parts)
}

fn with_reader<'a>(
    build: Builder<'a>,
    span: Span,
    read: impl FnOnce(PartReader<'a, '_>) -> Term<'a>,
) -> Result<Term<'a>, ReadError> {
    let tokens = Tokens::new(build.source, span).ok_or(ReadError::Syntax(span.start()))?;
    Ok(read(PartReader {
        build,
        tokens: &tokens,
        depth: 0,
    }))
}

#[derive(Clone, Copy)]
struct PartReader<'a, 't> {
    build: Builder<'a>,
    tokens: &'t Tokens<'t>,
    depth: usize,
}

impl<'a, 't> PartReader<'a, 't> {
    fn units(self) -> Units<'t> {
        Units {
            tokens: self.tokens,
        }
    }

    fn token(self, index: usize) -> Term<'a> {
        self.build.token(self.tokens.span(index..index + 1))
    }

    /// The group that opens at `opening`.
    fn list(self, opening: usize) -> Term<'a> {
        let closing = self.tokens.partner(opening);
        let mut arguments = Vec::new();
        for range in self.arguments(opening + 1..closing) {
            arguments.push(with_argument_name(self.build, self.argument(range)));
        }

        let span = self.tokens.span(opening..closing + 1);
        let kind = Kind::macro_list(self.build.source[span.start()]);
        let placement = placement_for(Role::Other);
        self.build.node(kind, &arguments, span, placement)
    }

    /// If a comma has nothing before it, commas are no separators here.
    fn arguments(self, inside: Range<usize>) -> Vec<Range<usize>> {
        let mut arguments = Vec::new();
        let mut start = inside.start;
        while start < inside.end {
            let comma = self.units().find(start..inside.end, &[","]);
            let end = comma.unwrap_or(inside.end);
            if end == start {
                return vec![inside];
            }
            arguments.push(start..end);
            start = end + 1;
        }

        // Without its comma, `a; b,` would be statements.
        if arguments.len() == 1 && self.units().find(inside.clone(), &[";"]).is_some() {
            return vec![inside];
        }
        arguments
    }

    fn argument(self, range: Range<usize>) -> Term<'a> {
        let mut parts = Vec::new();
        let mut start = range.start;
        for unit in self.units().of(range.clone()) {
            if matches!(self.tokens.text(unit.start), b";" | b"=>" | b",") {
                self.clause(start..unit.start, &mut parts);
                parts.push(self.token(unit.start));
                start = unit.end;
            } else if self.ends_clause(&unit) {
                self.clause(start..unit.end, &mut parts);
                start = unit.end;
            }
        }
        self.clause(start..range.end, &mut parts);

        match parts[..] {
            [only] if only.label != Label::Token && only.placement.role != Role::Other => only,
            _ => {
                let placement = placement_for(Role::Other);
                self.build.joined(Kind::MacroTokens, &parts, placement)
            }
        }
    }

    /// Whether these are braces that nothing goes on from.
    fn ends_clause(self, unit: &Range<usize>) -> bool {
        let next = self.tokens.text(unit.end);
        let starts_another = self.tokens.is(unit.end, Lexeme::Word) || next == b"#";
        self.tokens.text(unit.start) == b"{"
            && starts_another
            && !matches!(next, b"else" | b"as" | b"in")
    }

    fn clause(self, range: Range<usize>, parts: &mut Vec<Term<'a>>) {
        if self.value(range.clone(), parts) {
            return;
        }
        let Some(separator) = self.units().find(range.clone(), &[":", "="]) else {
            return self.unread(range, parts);
        };
        self.key(range.start..separator, parts);
        parts.push(self.token(separator));

        let mut rest = separator + 1..range.end;
        if self.starts_bounds(separator, rest.clone()) {
            return self.unread(rest, parts);
        }
        if self.tokens.text(separator) == b":"
            && let Some(equals) = self.units().find(rest.clone(), &["="])
            && let Some(annotation) = self.code(rest.start..equals, Frame::TYPES)
        {
            parts.extend([annotation, self.token(equals)]);
            rest.start = equals + 1;
        }
        if !self.value(rest.clone(), parts) {
            self.unread(rest, parts);
        }
    }

    /// As in `T: Clone + Send`, which would read as a sum. What is bounded is a type or a lifetime.
    fn starts_bounds(self, separator: usize, rest: Range<usize>) -> bool {
        let is_bounded = match self.tokens.text_before(separator) {
            [first, ..] => first.is_ascii_uppercase() || matches!(first, b'>' | b'\''),
            [] => false,
        };
        let is_number = |unit: Range<usize>| {
            let text = self.tokens.text(unit.start);
            text.first().is_some_and(u8::is_ascii_digit)
        };

        is_bounded
            && self.tokens.text(separator) == b":"
            && self.units().find(rest.clone(), &["+"]).is_some()
            && self.units().find(rest.clone(), &["="]).is_none()
            && !self.units().of(rest).any(is_number)
    }

    /// Its last word is a name, though no variable.
    fn key(self, range: Range<usize>, parts: &mut Vec<Term<'a>>) {
        let is_name = |unit: &Range<usize>| {
            let text = self.tokens.text(unit.start);
            self.tokens.is(unit.start, Lexeme::Word)
                && !is_keyword(text)
                && !text[0].is_ascii_digit()
        };
        match self.units().of(range.clone()).last().filter(is_name) {
            Some(name) => {
                self.unread(range.start..name.start, parts);
                let span = self.tokens.span(name);
                parts.push(
                    self.build
                        .leaf(Label::Name, span, placement_for(Role::Other)),
                );
            }
            None => self.unread(range, parts),
        }
    }

    /// Adds an expression or type, and says whether `range` is one.
    fn value(self, range: Range<usize>, parts: &mut Vec<Term<'a>>) -> bool {
        let first = self.tokens.text(range.start);
        let read = |frame| self.code(range.clone(), frame);
        if !matches!(first, b"%" | b"?")
            && let Some(value) = read(Frame::ARGUMENTS).or_else(|| read(Frame::TYPES))
        {
            parts.push(value);
            return true;
        }

        if matches!(first, b"%" | b"?" | b"if")
            && let Some(value) = self.code(range.start + 1..range.end, Frame::ARGUMENTS)
        {
            parts.extend([self.token(range.start), value]);
            return true;
        }
        false
    }

    fn code(self, range: Range<usize>, frame: Frame) -> Option<Term<'a>> {
        if range.is_empty() || self.cannot_be_code(range.clone()) {
            return None;
        }
        match frame
            .read(self.build, self.tokens.span(range))
            .ok()?
            .children
        {
            [only] if !is_misread(only) => Some(only),
            _ => None,
        }
    }

    /// Saves a failed parse, which is slow.
    fn cannot_be_code(self, range: Range<usize>) -> bool {
        let is_foreign = |range| TopLevel::of(self.build, self.tokens.span(range)).is_foreign;
        let (first, last) = (range.start, range.end - 1);
        let is_array = self.tokens.text(first) == b"[" && self.tokens.partner(first) == last;

        self.has_key(range.clone())
            || self.has_function(range.clone())
            || is_foreign(range)
            || (is_array && first + 1 < last && is_foreign(first + 1..last))
    }

    /// Only a label has a colon at the top of an expression.
    fn has_key(self, range: Range<usize>) -> bool {
        let colon = self.units().find(range, &[":"]);
        colon.is_some_and(|colon| !self.tokens.text_before(colon).starts_with(b"'"))
    }

    /// No expression or type declares one at its top.
    fn has_function(self, range: Range<usize>) -> bool {
        let keyword = self.units().find(range, &["fn"]);
        keyword.is_some_and(|keyword| self.tokens.is(keyword + 1, Lexeme::Word))
    }

    /// Adds tokens as they are, and reads the groups among them.
    fn unread(self, range: Range<usize>, parts: &mut Vec<Term<'a>>) {
        let mut index = range.start;
        while index < range.end {
            let opaque = self.tokens.after_opaque(index);
            let opaque =
                opaque.filter(|&end| self.build.language.reads_macro_bodies && end <= range.end);
            let end = opaque.unwrap_or_else(|| self.tokens.after_tree(index));

            parts.push(if opaque.is_some() {
                macro_body::among_tokens(self.build, self.tokens.span(index..end))
            } else if self.tokens.opens(index) {
                self.group(index)
            } else {
                self.token(index)
            });
            index = end;
        }
    }

    fn group(self, opening: usize) -> Term<'a> {
        let Self { build, tokens, .. } = self;
        let span = tokens.span(opening..tokens.after_tree(opening));
        let before = |distance| tokens.text(opening.wrapping_sub(distance));

        let earlier = [before(4), before(3), before(2), before(1)];
        match earlier {
            [.., b"#"] | [.., b"#", b"!"] => build.unparsed(Unparsed::AttributeArguments, span),
            [_, b"macro_rules", b"!", _] | [b"macro_rules", b"!", b"$", _] => {
                build.unparsed(Unparsed::Data, span)
            }
            [.., b"!"] if tokens.is(opening.wrapping_sub(2), Lexeme::Word) => {
                build.unparsed(Unparsed::of_macro(self.token(opening - 2)), span)
            }
            _ if self.depth >= GROUP_DEPTH => build.data(span),
            // These are long, and most have no match.
            _ if self.depth == 0 && tokens.text(opening) == b"{" => {
                build.unparsed(Unparsed::Braces, span)
            }
            _ => {
                let whole = Group::new(build, span).as_code();
                whole.unwrap_or_else(|_| self.deeper().list(opening))
            }
        }
    }

    fn deeper(self) -> Self {
        let depth = self.depth + 1;
        Self { depth, ..self }
    }
}

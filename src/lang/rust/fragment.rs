//! Reading a part of a file on demand: an item, or the arguments of a macro or attribute.

use super::kind::{Kind, is_item, is_keyword};
use super::lexer::{Lexeme, Lexer, start_of_code};
use super::map;
use super::mask::Masked;
use super::mend::Builder;
use crate::lang::{Holds, ReadError};
use crate::term::{Fragment, Label, Node, Role, Seat, Span, Term, deep};

/// Macros whose arguments are tokens that happen to look like code.
const DATA_MACROS: &[&str] = &[
    "stringify",
    "quote",
    "quote_spanned",
    "parse_quote",
    "parse_quote_spanned",
    "quote_into",
    "quote_each_token",
    "concat_idents",
    "cfg",
    "Token",
    "custom_keyword",
    "custom_punctuation",
    "paste",
    "macro_rules",
];

/// Macros that take an expression and then a pattern.
const PATTERN_MACROS: &[&str] = &["matches", "assert_matches", "debug_assert_matches"];

/// How a stretch of unparsed text is to be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unread {
    Item,
    /// An item whose body holds items, which stay unparsed in their turn.
    Container,
    Code,
    ExpressionAndPattern,
    Data,
    AttributeArguments,
}

impl Unread {
    const ALL: [Self; 6] = [
        Self::Item,
        Self::Container,
        Self::Code,
        Self::ExpressionAndPattern,
        Self::Data,
        Self::AttributeArguments,
    ];

    pub fn of(term: Term) -> Option<Self> {
        match term.label {
            Label::Unparsed(Fragment(number)) => Self::ALL.get(usize::from(number)).copied(),
            _ => None,
        }
    }

    pub fn of_macro(path: Term) -> Self {
        let name = path.kids.last().unwrap_or(&path).text;
        let among = |names: &[&str]| names.iter().any(|known| known.as_bytes() == name);
        if among(DATA_MACROS) {
            Self::Data
        } else if among(PATTERN_MACROS) {
            Self::ExpressionAndPattern
        } else {
            Self::Code
        }
    }

    pub fn node(self, source: &[u8], span: Span) -> Node<'_> {
        Node::leaf(Label::Unparsed(Fragment(self as u8)), &source[span.range()])
    }
}

/// The text to put round a fragment so that it parses, and the children that lead back to it.
#[derive(Clone, Copy)]
pub struct Frame {
    pub before: &'static str,
    pub after: &'static str,
    path: &'static [usize],
}

impl Frame {
    pub const ARGUMENTS: Self = Self { before: "f(", after: ");", path: &[0, 0, 1] };
    pub const STATEMENTS: Self = Self { before: "fn f(){", after: "}", path: &[0, 3] };
    pub const TYPES: Self = Self { before: "struct S(", after: ");", path: &[0, 2] };
    pub const ARMS: Self = Self { before: "match x{", after: "}", path: &[0, 2] };
    /// Leads to an arm whose first children are the pattern and its guard.
    pub const PATTERN: Self = Self { before: "match x{", after: "=>0}", path: &[0, 2, 0] };
    pub const FIELD_DECLARATIONS: Self = Self { before: "struct S{", after: "}", path: &[0, 2] };
    pub const FIELD_INITIALIZERS: Self = Self { before: "S{", after: "};", path: &[0, 0, 1] };
    const ARRAY: Self = Self { before: "[", after: "];", path: &[0, 0] };

    /// Reads `span`. The frame's own tokens stand on the bytes next to it, which must exist.
    pub fn read<'a>(self, build: Builder<'a>, span: Span) -> Result<Term<'a>, ReadError> {
        let masked = Masked::default().frame(self.before, span.start().saturating_sub(1));
        let file = map::read(
            build,
            &masked.code(build.source, span).frame(self.after, span.end().min(build.source.len() - 1)),
        )?;
        // A fragment such as `a); g(b` parses, but breaks out of its frame.
        let inner = self.path.iter().try_fold(file, |node, &index| node.kids.get(index).copied());
        let fills_frame = |inner: &Term| inner.seat.place.end() >= span.end() && file.kids.len() == 1;
        inner.filter(fills_frame).ok_or(ReadError::Syntax(span.start()))
    }
}

/// The part of `span` that can hold code.
pub fn code_in(source: &[u8], span: Span) -> Span {
    if span.start() == 0 { Span::new(start_of_code(&source[..span.end()]), span.end()) } else { span }
}

pub fn parse<'a>(build: Builder<'a>, span: Span, holds: Holds) -> Result<Term<'a>, ReadError> {
    if holds == Holds::Statements {
        return Frame::STATEMENTS.read(build, span);
    }
    let file = map::read(build, &Masked::default().code(build.source, code_in(build.source, span)))?;
    Ok(build.node(Kind::SourceFile, file.kids, span, file.seat))
}

pub fn parse_unparsed<'a>(build: Builder<'a>, term: Term<'a>) -> Result<Term<'a>, ReadError> {
    let (Some(unread), Some(span)) = (Unread::of(term), term.span()) else { return Ok(term) };
    let masked = match unread {
        Unread::Item => Masked::default().code(build.source, span),
        Unread::Container => Masked::default().container(build.source, span),
        _ => return arguments(build, unread, span),
    };
    match map::read(build, &masked)?.kids {
        // Anything but one whole item means that the cut was wrong.
        [item] if item.seat.place == span && (is_item(item) || Kind::EmptyStatement.is(item)) => Ok(item),
        _ => Err(ReadError::Syntax(span.start())),
    }
}

/// Arguments that do not read as code are one token.
pub fn arguments<'a>(build: Builder<'a>, unread: Unread, span: Span) -> Result<Term<'a>, ReadError> {
    let kind = match build.source[span.start()] {
        b'(' => Kind::MacroParens,
        b'[' => Kind::MacroBrackets,
        _ => Kind::MacroBraces,
    };
    let seat = Seat { role: Role::Other, ..Seat::default() };
    let inside = Span::new(span.start() + 1, span.end() - 1);
    let outline = Outline::of(build.source, inside);
    let Some(code) = outline.code else { return Ok(build.node(kind, &[], span, seat)) };
    let read = match unread {
        Unread::Code => code_arguments(build, kind, inside, &outline),
        Unread::ExpressionAndPattern => {
            expression_and_pattern(build, inside, &outline).map(|kids| (kind, kids))
        }
        Unread::AttributeArguments => attribute_arguments(build, inside).map(|kids| (kind, kids)),
        _ => Err(ReadError::Syntax(span.start())),
    };
    match read {
        Ok((kind, kids)) => Ok(build.node(kind, &kids, span, seat)),
        Err(ReadError::Syntax(_)) => {
            let mut lexer = Lexer::new(build.source, code);
            let words: Vec<_> =
                std::iter::from_fn(|| lexer.next_code()).map(|token| token.text(build.source)).collect();
            let tokens = Node { text: build.arena.bytes(&words.join(&b' ')), ..*build.token(code) };
            Ok(build.node(kind, &[build.arena.node(tokens)], span, seat))
        }
        Err(error) => Err(error),
    }
}

/// The top level of a macro's arguments, which says what is worth trying.
#[derive(Default)]
struct Outline {
    /// From the first token to the last.
    code: Option<Span>,
    commas: Vec<usize>,
    semicolons: usize,
    ends_with_semicolon: bool,
    /// Has a `$` or a `=>`, which no expression or statement has at its top level.
    is_foreign: bool,
    starts_with_item: bool,
}

impl Outline {
    fn of(source: &[u8], span: Span) -> Self {
        let mut outline = Self::default();
        let mut lexer = Lexer::new(source, span);
        while let Some(token) = lexer.next_code() {
            match token.lexeme {
                Lexeme::Punctuation(b',') => outline.commas.push(token.start),
                Lexeme::Punctuation(b';') => outline.semicolons += 1,
                Lexeme::Punctuation(b'$') => outline.is_foreign = true,
                Lexeme::Punctuation(b'=') => outline.is_foreign |= source[token.end] == b'>',
                _ if token.opens() => outline.is_foreign |= !lexer.skip_group(token),
                _ => {}
            }
            if outline.code.is_none() {
                let starts = token.text(source);
                outline.starts_with_item =
                    matches!(starts, b"#" | b"pub" | b"fn" | b"impl" | b"mod" | b"use" | b"struct");
            }
            outline.ends_with_semicolon = token.is(b';');
            outline.code = Some(Span::new(outline.code.map_or(token.start, Span::start), lexer.at));
        }
        outline
    }
}

type Arguments<'a> = Result<Vec<Term<'a>>, ReadError>;

fn code_arguments<'a>(
    build: Builder<'a>,
    kind: Kind,
    inside: Span,
    outline: &Outline,
) -> Result<(Kind, Vec<Term<'a>>), ReadError> {
    let repeats = kind == Kind::MacroBrackets && outline.semicolons == 1 && !outline.ends_with_semicolon;
    let frames: &[Frame] = match outline.semicolons {
        _ if outline.is_foreign => &[],
        _ if repeats => &[Frame::ARRAY, Frame::STATEMENTS],
        0 if outline.starts_with_item => &[Frame::STATEMENTS, Frame::ARGUMENTS],
        0 => &[Frame::ARGUMENTS, Frame::STATEMENTS],
        _ => &[Frame::STATEMENTS],
    };
    for frame in frames {
        match frame.read(build, inside) {
            Ok(list) if list.kids.iter().any(|kid| is_misread(kid)) => {}
            Ok(list) if Kind::ArrayRepeat.is(list) => return Ok((Kind::MacroRepeat, list.kids.to_vec())),
            Ok(list) => {
                return Ok((
                    kind,
                    list.kids
                        .iter()
                        .enumerate()
                        .map(|(nth, kid)| with_argument_name(build, nth, kid))
                        .collect(),
                ));
            }
            Err(ReadError::Syntax(_)) => {}
            Err(error) => return Err(error),
        }
    }
    Err(ReadError::Syntax(inside.start()))
}

/// In `println!("{n}", n = 1)`, `n` names an argument. It is not a variable.
fn with_argument_name<'a>(build: Builder<'a>, position: usize, argument: Term<'a>) -> Term<'a> {
    match argument.kids {
        [name, equals, value]
            if position > 0
                && Kind::AssignmentExpression.is(argument)
                && name.label == Label::Name
                && !argument.seat.statement =>
        {
            let name = build.arena.seated(name, Seat { role: Role::Other, ..name.seat });
            build.arena.node(Node { kids: build.arena.terms(&[name, equals, value]), ..*argument })
        }
        _ => argument,
    }
}

/// Whether the grammar accepted what Rust does not: a keyword as a name, or `Vec<T>::new()` as two comparisons.
pub fn is_misread(term: Term) -> bool {
    let compares = |term: Term| term.operator().is_some_and(super::precedence::is_comparison);
    let chains = compares(term)
        && term.kids[1..].iter().any(|kid| compares(kid) && kid.span() == Some(kid.seat.place));
    chains
        || (term.label == Label::Name && is_keyword(term.text))
        || deep(|| term.kids.iter().any(|kid| is_misread(kid)))
}

fn expression_and_pattern<'a>(build: Builder<'a>, inside: Span, outline: &Outline) -> Arguments<'a> {
    let mut error = ReadError::Syntax(inside.start());
    // A comma may also stand in a turbofish, so the first one need not end the expression.
    for (nth, &comma) in outline.commas.iter().enumerate().take(4) {
        let Ok(subject) = Frame::ARGUMENTS.read(build, Span::new(inside.start(), comma)) else { continue };
        for end in outline.commas[nth + 1..].iter().copied().take(4).chain([inside.end()]) {
            match Frame::PATTERN.read(build, Span::new(comma + 1, end)) {
                Ok(arm) => {
                    let rest =
                        Frame::ARGUMENTS.read(build, Span::new(inside.end().min(end + 1), inside.end()))?;
                    return Ok([subject.kids, &[guarded_pattern(build, arm)], rest.kids].concat());
                }
                Err(other) => error = other,
            }
        }
    }
    Err(error)
}

/// What an arm of `Frame::PATTERN` was made of.
pub fn guarded_pattern<'a>(build: Builder<'a>, arm: Term<'a>) -> Term<'a> {
    match arm.undecorated().kids {
        [first, .., last, _, _] => {
            let kids = &arm.undecorated().kids[..3];
            build.node(Kind::MatchPattern, kids, first.seat.place.join(last.seat.place), arm.seat)
        }
        kids => kids.first().unwrap_or(&arm),
    }
}

/// Attributes hold names, literals, `key = value` and nested lists. Anything else is left as tokens.
fn attribute_arguments<'a>(build: Builder<'a>, inside: Span) -> Arguments<'a> {
    fn has_operator(term: Term) -> bool {
        term.label == Label::Op || deep(|| term.kids.iter().any(|kid| has_operator(kid)))
    }
    let list = Frame::ARGUMENTS.read(Builder { is_data: true, ..build }, inside)?;
    if has_operator(list) { Err(ReadError::Syntax(inside.start())) } else { Ok(list.kids.to_vec()) }
}

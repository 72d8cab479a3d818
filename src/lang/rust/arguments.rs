//! Reads the arguments of a macro or attribute, where they are code.

use super::fragment::{Frame, Unread};
use super::kind::Kind;
use super::lexer::{Lexeme, Lexer};
use super::names::is_bare_keyword;
use super::normalize::Builder;
use super::precedence::is_comparison;
use crate::lang::ReadError;
use crate::term::{Label, Node, Placement, Role, Span, Term, with_stack};

/// Arguments that do not read as code are one token.
pub fn read<'a>(build: Builder<'a>, unread: Unread, span: Span) -> Result<Term<'a>, ReadError> {
    let kind = match build.source[span.start()] {
        b'(' => Kind::MacroParens,
        b'[' => Kind::MacroBrackets,
        _ => Kind::MacroBraces,
    };
    let placement = Placement {
        role: Role::Other,
        ..Placement::default()
    };
    let inside = Span::new(span.start() + 1, span.end() - 1);
    let outline = Outline::of(build.source, inside);
    let Some(code) = outline.code else {
        return Ok(build.node(kind, &[], span, placement));
    };
    let read = match unread {
        Unread::Code => code_arguments(build, kind, inside, &outline),
        Unread::ExpressionAndPattern => {
            expression_and_pattern(build, inside, &outline).map(|children| (kind, children))
        }
        Unread::AttributeArguments => {
            attribute_arguments(build, inside).map(|children| (kind, children))
        }
        _ => Err(ReadError::Syntax(span.start())),
    };
    match read {
        Ok((kind, children)) => Ok(build.node(kind, &children, span, placement)),
        Err(ReadError::Syntax(_)) => {
            let mut lexer = Lexer::new(build.source, code);
            let words: Vec<_> = std::iter::from_fn(|| lexer.next_code())
                .map(|token| build.spelling(token.span()))
                .collect();
            let tokens = Node {
                text: build.arena.bytes(&words.join(&b' ')),
                ..*build.token(code)
            };
            Ok(build.node(kind, &[build.arena.node(tokens)], span, placement))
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
                outline.starts_with_item = matches!(
                    starts,
                    b"#" | b"pub" | b"fn" | b"impl" | b"mod" | b"use" | b"struct"
                );
            }
            outline.ends_with_semicolon = token.is(b';');
            outline.code = Some(Span::new(
                outline.code.map_or(token.start, Span::start),
                lexer.at,
            ));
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
    let repeats =
        kind == Kind::MacroBrackets && outline.semicolons == 1 && !outline.ends_with_semicolon;
    let frames: &[Frame] = match outline.semicolons {
        _ if outline.is_foreign => &[],
        _ if repeats => &[Frame::ARRAY, Frame::STATEMENTS],
        0 if outline.starts_with_item => &[Frame::STATEMENTS, Frame::ARGUMENTS],
        0 => &[Frame::ARGUMENTS, Frame::STATEMENTS],
        _ => &[Frame::STATEMENTS],
    };
    for frame in frames {
        match frame.read(build, inside) {
            Ok(list) if list.children.iter().any(|child| is_misread(child)) => {}
            Ok(list) if Kind::ArrayRepeat.is(list) => {
                return Ok((Kind::MacroRepeat, list.children.to_vec()));
            }
            Ok(list) => {
                return Ok((
                    kind,
                    list.children
                        .iter()
                        .enumerate()
                        .map(|(nth, child)| with_argument_name(build, nth, child))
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
    match argument.children {
        [name, equals, value]
            if position > 0
                && Kind::AssignmentExpression.is(argument)
                && name.label == Label::Name
                && !argument.placement.statement =>
        {
            let name = build.arena.with_placement(
                name,
                Placement {
                    role: Role::Other,
                    ..name.placement
                },
            );
            build.arena.node(Node {
                children: build.arena.terms(&[name, equals, value]),
                ..*argument
            })
        }
        _ => argument,
    }
}

/// Whether the grammar accepted what Rust does not: a keyword as a name, or `Vec<T>::new()` as two comparisons.
pub fn is_misread(term: Term) -> bool {
    let compares = |term: Term| term.operator().is_some_and(is_comparison);
    let chains = compares(term)
        && term.children[1..]
            .iter()
            .any(|child| compares(child) && child.source_span() == Some(child.placement.span));
    chains
        || is_bare_keyword(term)
        || with_stack(|| term.children.iter().any(|child| is_misread(child)))
}

fn expression_and_pattern<'a>(
    build: Builder<'a>,
    inside: Span,
    outline: &Outline,
) -> Arguments<'a> {
    let mut error = ReadError::Syntax(inside.start());
    // A comma may also stand in a turbofish, so the first one need not end the expression.
    for (nth, &comma) in outline.commas.iter().enumerate().take(4) {
        let Ok(subject) = Frame::ARGUMENTS.read(build, Span::new(inside.start(), comma)) else {
            continue;
        };
        for end in outline.commas[nth + 1..]
            .iter()
            .copied()
            .take(4)
            .chain([inside.end()])
        {
            match Frame::PATTERN.read(build, Span::new(comma + 1, end)) {
                Ok(arm) => {
                    let rest = Frame::ARGUMENTS
                        .read(build, Span::new(inside.end().min(end + 1), inside.end()))?;
                    return Ok([
                        subject.children,
                        &[guarded_pattern(build, arm)],
                        rest.children,
                    ]
                    .concat());
                }
                Err(other) => error = other,
            }
        }
    }
    Err(error)
}

/// What an arm of `Frame::PATTERN` was made of.
pub fn guarded_pattern<'a>(build: Builder<'a>, arm: Term<'a>) -> Term<'a> {
    match arm.undecorated().children {
        [first, .., last, _, _] => {
            let children = &arm.undecorated().children[..3];
            build.node(
                Kind::MatchPattern,
                children,
                first.placement.span.join(last.placement.span),
                arm.placement,
            )
        }
        children => children.first().unwrap_or(&arm),
    }
}

/// Attributes hold names, literals, `key = value` and nested lists. Anything else is left as tokens.
fn attribute_arguments<'a>(build: Builder<'a>, inside: Span) -> Arguments<'a> {
    fn has_operator(term: Term) -> bool {
        term.label == Label::Op
            || with_stack(|| term.children.iter().any(|child| has_operator(child)))
    }
    let list = Frame::ARGUMENTS.read(
        Builder {
            is_data: true,
            ..build
        },
        inside,
    )?;
    if has_operator(list) {
        Err(ReadError::Syntax(inside.start()))
    } else {
        Ok(list.children.to_vec())
    }
}

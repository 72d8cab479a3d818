//! Reading a part of a file on demand: an item, or the arguments of a macro or attribute.

use super::kind::{Kind, is_item};
use super::lexer::start_of_code;
use super::mask::Masked;
use super::normalize::Builder;
use super::{arguments, map};
use crate::lang::{Holds, ReadError};
use crate::term::{Fragment, Label, Node, Span, Term};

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
        let name = path.children.last().unwrap_or(&path).text;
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
    pub const ARGUMENTS: Self = Self {
        before: "f(",
        after: ");",
        path: &[0, 0, 1],
    };
    pub const STATEMENTS: Self = Self {
        before: "fn f(){",
        after: "}",
        path: &[0, 3],
    };
    pub const TYPES: Self = Self {
        before: "struct S(",
        after: ");",
        path: &[0, 2],
    };
    pub const ARMS: Self = Self {
        before: "match x{",
        after: "}",
        path: &[0, 2],
    };
    /// Leads to an arm whose first children are the pattern and its guard.
    pub const PATTERN: Self = Self {
        before: "match x{",
        after: "=>0}",
        path: &[0, 2, 0],
    };
    pub const FIELD_DECLARATIONS: Self = Self {
        before: "struct S{",
        after: "}",
        path: &[0, 2],
    };
    pub const FIELD_INITIALIZERS: Self = Self {
        before: "S{",
        after: "};",
        path: &[0, 0, 1],
    };
    pub const ARRAY: Self = Self {
        before: "[",
        after: "];",
        path: &[0, 0],
    };

    /// Reads `span`. The frame's own tokens stand on the bytes next to it, which must exist.
    pub fn read<'a>(self, build: Builder<'a>, span: Span) -> Result<Term<'a>, ReadError> {
        let masked = Masked::default().frame(self.before, span.start().saturating_sub(1));
        let file = map::read(
            build,
            &masked
                .code(build.source, span)
                .frame(self.after, span.end().min(build.source.len() - 1)),
        )?;
        // A fragment such as `a); g(b` parses, but breaks out of its frame.
        let inner = self
            .path
            .iter()
            .try_fold(file, |node, &index| node.children.get(index).copied());
        let fills_frame =
            |inner: &Term| inner.placement.span.end() >= span.end() && file.children.len() == 1;
        inner
            .filter(fills_frame)
            .ok_or(ReadError::Syntax(span.start()))
    }
}

/// The part of `span` that can hold code.
pub fn code_in(source: &[u8], span: Span) -> Span {
    if span.start() == 0 {
        Span::new(start_of_code(&source[..span.end()]), span.end())
    } else {
        span
    }
}

pub fn parse<'a>(build: Builder<'a>, span: Span, holds: Holds) -> Result<Term<'a>, ReadError> {
    if holds == Holds::Statements {
        return Frame::STATEMENTS.read(build, span);
    }
    let file = map::read(
        build,
        &Masked::default().code(build.source, code_in(build.source, span)),
    )?;
    Ok(build.node(Kind::SourceFile, file.children, span, file.placement))
}

pub fn parse_unparsed<'a>(build: Builder<'a>, term: Term<'a>) -> Result<Term<'a>, ReadError> {
    let (Some(unread), Some(span)) = (Unread::of(term), term.source_span()) else {
        return Ok(term);
    };
    let masked = match unread {
        Unread::Item => Masked::default().code(build.source, span),
        Unread::Container => Masked::default().container(build.source, span),
        _ => return arguments::read(build, unread, span),
    };
    match map::read(build, &masked)?.children {
        // Anything but one whole item means that the cut was wrong.
        [item]
            if item.placement.span == span && (is_item(item) || Kind::EmptyStatement.is(item)) =>
        {
            Ok(item)
        }
        _ => Err(ReadError::Syntax(span.start())),
    }
}

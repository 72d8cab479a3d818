//! Parses text as code of one sort.

use crate::lang::backend::quote::{NOT_THIS_SORT, framed_elements};
use crate::lang::rust::frames::Frame;
use crate::lang::rust::keywords::is_keyword;
use crate::lang::rust::kind::{Kind, is_item};
use crate::lang::rust::lexer::{Lexeme, Lexer, Token, is_word_byte};
use crate::lang::rust::names;
use crate::lang::rust::parse::{Builder, guarded_pattern, is_misread};
use crate::lang::{ReadError, Sort};
use crate::term::{Label, Placement, Span, Term};

/// These cannot start an expression, and a failed parse is slow.
const DECLARING_WORDS: [&[u8]; 6] = [b"let", b"fn", b"pub", b"use", b"impl", b"struct"];

type Elements<'a> = Result<Vec<Term<'a>>, ReadError>;

/// There are several for statements, items, arms and fields, and none if `span` has no code.
pub fn elements(build: Builder<'_>, span: Span, sort: Sort) -> Elements<'_> {
    let Some(first) = Lexer::new(build.source, span).next_code() else {
        return Ok(Vec::new());
    };

    let text = Text { build, span };
    match sort {
        Sort::Expression if DECLARING_WORDS.contains(&first.text(build.source)) => {
            Err(NOT_THIS_SORT)
        }
        Sort::Item | Sort::Function => text.items(),
        Sort::Pattern => {
            let arm = Frame::PATTERN.read(build, span)?;
            Ok(vec![guarded_pattern(build, arm)])
        }
        Sort::Field => text.fields(),
        Sort::Name => text.name(first),
        Sort::Attribute => text.attribute(),
        Sort::Import if build.source.contains(&b'{') => Err(NOT_THIS_SORT),
        _ => framed_elements(build, span, sort),
    }
}

#[derive(Clone, Copy)]
struct Text<'a> {
    build: Builder<'a>,
    span: Span,
}

impl<'a> Text<'a> {
    fn all(self, frame: Frame) -> Elements<'a> {
        Ok(frame.read(self.build, self.span)?.children.to_vec())
    }

    fn items(self) -> Elements<'a> {
        let items = self.all(Frame::STATEMENTS)?;
        // A lone name is the stand-in for a hole.
        if !items
            .iter()
            .all(|item| is_item(item) || item.label == Label::Name)
        {
            return Err(NOT_THIS_SORT);
        }
        Ok(items)
    }

    fn fields(self) -> Elements<'a> {
        let is_declaration = |field: &Term| !is_misread(field) && !has_call_read_as_type(field);
        match self.all(Frame::FIELD_DECLARATIONS) {
            Ok(fields) if fields.iter().all(is_declaration) => Ok(fields),
            _ => self.all(Frame::FIELD_INITIALIZERS),
        }
    }

    fn name(self, first: Token) -> Elements<'a> {
        let Self { build, span } = self;
        let (at, placement) = (first.span(), Placement::default());
        if first.lexeme == Lexeme::Lifetime && build.source[first.end..].trim_ascii().is_empty() {
            return Ok(vec![build.atom(Kind::Lifetime, at, placement)]);
        }

        let written = build.source[span.range()].trim_ascii();
        let is_word = names::value(written).iter().copied().all(is_word_byte);
        if !is_word || build.source[first.start].is_ascii_digit() || is_keyword(written) {
            return Err(NOT_THIS_SORT);
        }
        Ok(vec![build.leaf(Label::Name, at, placement)])
    }

    /// What stands between the brackets.
    fn attribute(self) -> Elements<'a> {
        let items = self.all(Frame::STATEMENTS)?;
        if items.len() != 1 {
            return Err(NOT_THIS_SORT);
        }

        let parts = items.iter().flat_map(|item| item.children).copied();
        Ok(parts.filter(|part| Kind::Attribute.is(part)).collect())
    }
}

/// The grammar reads the `Some(x)` of `field: Some(x)` as a type like `Fn(X)`.
fn has_call_read_as_type(field: Term) -> bool {
    let is_call = |value: &Term| {
        Kind::FunctionType.is(value) && !value.children.iter().any(|child| child.is_token("fn"))
    };
    field.undecorated().children.last().is_some_and(is_call)
}

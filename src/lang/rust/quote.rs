//! Reads quoted Rust into a pattern, with the same mapping that source files get.

use super::holes::{self, Filled, Group};
use super::keywords::is_keyword;
use super::kind::{self, Kind, is_item};
use super::lexer::{Lexeme, Lexer, is_word_byte};
use super::parse::{self, Builder, Frame, Unparsed, guarded_pattern, is_misread};
use super::quote_error::offset_in_quote;
use super::quote_layout::Lines;
use crate::lang::{Holds, Quoted, ReadError, Sort};
use crate::term::{
    Arena, Form, Label, Layout, Pattern, PatternNode, Payload, Role, Slot, Span, Term, with_stack,
};

const NOT_THIS_SORT: ReadError = ReadError::Syntax(0);

pub fn quote(code: &str, sort: Sort, depth_limit: usize) -> Result<Quoted, ReadError> {
    let filled = match sort {
        Sort::Attribute if !code.trim_start().starts_with('#') => {
            holes::fill(&format!("#[{code}]"), Group::Other)
        }
        Sort::Import => {
            let path = code.trim().trim_start_matches("use ").trim_end_matches(';');
            holes::fill(&format!("use {path};"), Group::Other)
        }
        Sort::Statement | Sort::Item => holes::fill(code, Group::Statements),
        Sort::Arm => holes::fill(code, Group::Arms),
        _ => holes::fill(code, Group::Other),
    };
    match read(&filled, sort, depth_limit) {
        Ok(pattern) => Ok(Quoted {
            pattern,
            holes: filled.holes,
        }),
        // What was filled is not `code` itself.
        Err(ReadError::Syntax(_)) if matches!(sort, Sort::Attribute | Sort::Import) => {
            Err(NOT_THIS_SORT)
        }
        Err(ReadError::Syntax(at)) => Err(ReadError::Syntax(offset_in_quote(code, &filled, at))),
        Err(error) => Err(error),
    }
}

fn read(filled: &Filled, sort: Sort, depth_limit: usize) -> Result<Pattern, ReadError> {
    let arena = Arena::default();
    let build = Builder::new(&filled.text, &arena);
    let span = Span::new(1, filled.text.len() - 1);
    let elements = elements(build, span, sort)?;
    if elements.iter().any(|element| is_misread(element)) || fits_another_sort(build, span, sort) {
        return Err(NOT_THIS_SORT);
    }
    let converter = Converter {
        build,
        filled,
        lines: Lines::new(&filled.text),
    };
    let mut pattern = match elements[..] {
        [only] if !converter.is_list_hole(only) => converter.pattern(only, depth_limit)?,
        _ => {
            let children = converter.children(&elements, Span::new(0, 0), None, depth_limit)?;
            Pattern::new(Label::Run, b"", children, Payload::List)
        }
    };
    if pattern.slots().len() != filled.holes.len() {
        return Err(NOT_THIS_SORT);
    }
    if let (Some(first), Some(layout)) = (
        elements.first(),
        edge_layout(&mut pattern, <[Pattern]>::first_mut),
    ) {
        layout.lead = converter
            .lines
            .lead(Span::new(1, first.placement.span.start()));
    }
    if let (Some(last), Some(layout)) = (
        elements.last(),
        edge_layout(&mut pattern, <[Pattern]>::last_mut),
    ) {
        layout.tail = converter
            .lines
            .tail(Span::new(last.placement.span.end(), span.end()));
    }
    if sort == Sort::Name {
        pattern.role = Role::Any;
    }
    Ok(pattern)
}

/// Whether the grammar needs repairs to read it as `sort`, and none for another sort. `S { a, .. }`
/// can be the left side of an assignment, but on its own it is a pattern.
fn fits_another_sort(build: Builder, span: Span, sort: Sort) -> bool {
    let reads_as = |sort| elements(build.without_repairs(), span, sort).is_ok();
    parse::may_need_repair(build.source, span)
        && Sort::GUESSES.contains(&sort)
        && !reads_as(sort)
        && Sort::GUESSES.into_iter().any(reads_as)
}

/// The layout of the quote's root, or of the element at one end of a run.
fn edge_layout(
    pattern: &mut Pattern,
    end: fn(&mut [Pattern]) -> Option<&mut Pattern>,
) -> Option<&mut Layout> {
    let Form::Node(node) = &mut pattern.form else {
        return None;
    };
    if node.label == Label::Run {
        edge_layout(end(&mut node.children)?, end)
    } else {
        Some(node.layout.get_or_insert_default())
    }
}

fn elements<'a>(build: Builder<'a>, span: Span, sort: Sort) -> Result<Vec<Term<'a>>, ReadError> {
    let Some(first) = Lexer::new(build.source, span).next_code() else {
        return Ok(Vec::new());
    };
    let all = |frame: Frame| frame.read(build, span).map(|list| list.children.to_vec());
    let one = |frame: Frame| {
        let last = Lexer::new(build.source, span)
            .filter(|token| token.lexeme != Lexeme::Comment)
            .last();
        all(frame).and_then(|children| {
            if children.len() == 1 && !last.is_some_and(|last| last.is(b',')) {
                Ok(children)
            } else {
                Err(NOT_THIS_SORT)
            }
        })
    };
    let only_if = |children: Vec<Term<'a>>, fits: fn(Term) -> bool| {
        if children.iter().all(|child| fits(child)) {
            Ok(children)
        } else {
            Err(NOT_THIS_SORT)
        }
    };
    match sort {
        // These cannot start an expression, and a failed parse is slow.
        Sort::Expression
            if matches!(
                first.text(build.source),
                b"let" | b"fn" | b"pub" | b"use" | b"impl" | b"struct"
            ) =>
        {
            Err(NOT_THIS_SORT)
        }
        Sort::Expression => one(Frame::ARGUMENTS),
        Sort::Elements => all(Frame::ARGUMENTS),
        Sort::Statement => all(Frame::STATEMENTS),
        Sort::Item => only_if(all(Frame::STATEMENTS)?, |child| {
            is_item(child) || child.label == Label::Name
        }),
        Sort::Type => one(Frame::TYPES),
        Sort::Pattern => Ok(vec![guarded_pattern(
            build,
            Frame::PATTERN.read(build, span)?,
        )]),
        Sort::Arm => all(Frame::ARMS),
        Sort::Field => all(Frame::FIELD_DECLARATIONS)
            .and_then(|children| {
                only_if(children, |child| {
                    !is_misread(child) && !has_call_read_as_type(child)
                })
            })
            .or_else(|_| all(Frame::FIELD_INITIALIZERS)),
        Sort::Name
            if first.lexeme == Lexeme::Lifetime
                && build.source[first.end..].trim_ascii().is_empty() =>
        {
            Ok(vec![build.node(
                Kind::Lifetime,
                &[build.token(first.span())],
                first.span(),
                Default::default(),
            )])
        }
        Sort::Name => {
            let text = build.source[span.range()].trim_ascii();
            let word = text.strip_prefix(b"r#").unwrap_or(text);
            let is_name = word.iter().copied().all(is_word_byte)
                && !first.text(build.source)[0].is_ascii_digit()
                && !is_keyword(text);
            if is_name {
                Ok(vec![build.leaf(
                    Label::Name,
                    first.span(),
                    Default::default(),
                )])
            } else {
                Err(NOT_THIS_SORT)
            }
        }
        Sort::Attribute => {
            let attributes = one(Frame::STATEMENTS)?
                .into_iter()
                .flat_map(|item| item.children.iter().copied());
            Ok(attributes
                .filter(|child| Kind::Attribute.is(child))
                .collect())
        }
        Sort::Import if build.source.contains(&b'{') => Err(NOT_THIS_SORT),
        Sort::Import => one(Frame::STATEMENTS),
    }
}

/// The grammar reads the `Some(x)` of `field: Some(x)` as a type like `Fn(X)`.
fn has_call_read_as_type(field: Term) -> bool {
    let is_call = |value: &Term| {
        Kind::FunctionType.is(value) && !value.children.iter().any(|child| child.is_token("fn"))
    };
    field.undecorated().children.last().is_some_and(is_call)
}

/// What goes before and after an example's snippet, so that it is a file.
pub fn snippet_frame(snippet: &str, sort: Option<Sort>) -> Option<(&'static str, &'static str)> {
    let text = format!(" {snippet}\n");
    let arena = Arena::default();
    let reads_as = |sort| {
        elements(
            Builder::new(text.as_bytes(), &arena),
            Span::new(1, text.len() - 1),
            sort,
        )
    };
    let is_whole_file = |items: &[Term]| {
        items
            .iter()
            .any(|item| Kind::of(item.undecorated()).is_some_and(Kind::is_item))
    };
    if sort.is_none_or(|sort| sort == Sort::Item)
        && reads_as(Sort::Item).is_ok_and(|items| sort.is_some() || is_whole_file(&items))
    {
        return Some(("", "\n"));
    }
    let mut sorts = sort
        .map_or(vec![Sort::Statement, Sort::Type, Sort::Pattern], |sort| {
            vec![sort]
        })
        .into_iter();
    Some(match sorts.find(|&sort| reads_as(sort).is_ok())? {
        Sort::Type => ("type Example =\n", "\n;\n"),
        Sort::Pattern => ("fn example() { match x {\n", "\n=> () } }\n"),
        Sort::Arm => ("fn example() { match x {\n", "\n} }\n"),
        Sort::Field
            if Frame::FIELD_DECLARATIONS
                .read(
                    Builder::new(text.as_bytes(), &arena),
                    Span::new(1, text.len() - 1),
                )
                .is_ok() =>
        {
            ("struct Example {\n", "\n}\n")
        }
        Sort::Field => ("fn example() { Example {\n", "\n} }\n"),
        _ => ("fn example() {\n", "\n}\n"),
    })
}

struct Converter<'a> {
    build: Builder<'a>,
    filled: &'a Filled,
    lines: Lines<'a>,
}

impl<'a> Converter<'a> {
    fn hole(&self, term: Term) -> Option<usize> {
        self.filled
            .stand_ins
            .binary_search(&term.source_span()?)
            .ok()
    }

    /// `$body...;` means `$body...`.
    fn list_hole(&self, term: Term) -> Option<usize> {
        let inner = if Kind::ExpressionStatement.is(term) {
            term.children[0]
        } else {
            term
        };
        self.hole(inner)
            .filter(|&hole| self.filled.holes[hole].list)
    }

    fn is_list_hole(&self, term: Term) -> bool {
        self.list_hole(term).is_some()
    }

    fn pattern(&self, term: Term<'a>, depth_left: usize) -> Result<Pattern, ReadError> {
        let depth_left = depth_left.checked_sub(1).ok_or(ReadError::TooDeep(0))?;
        let form = match (self.list_hole(term), self.hole(term)) {
            (Some(hole), _) => Form::Splice(Slot(hole as u32)),
            (None, Some(hole)) => Form::Capture(Slot(hole as u32)),
            (None, None) => Form::Node(with_stack(|| self.node(self.parsed(term)?, depth_left))?),
        };
        Ok(Pattern {
            form,
            role: term.placement.role,
            statement: term.placement.statement,
            gap: None,
        })
    }

    /// Arguments with a hole in them are code, even those of a macro that takes data.
    fn parsed(&self, term: Term<'a>) -> Result<Term<'a>, ReadError> {
        let span = term.placement.span;
        let holes: Vec<_> = self
            .filled
            .stand_ins
            .iter()
            .zip(&self.filled.holes)
            .filter(|hole| span.contains(*hole.0))
            .collect();
        let has_list = holes.iter().any(|hole| hole.1.list);
        match Unparsed::of(term) {
            Some(Unparsed::Data) if !holes.is_empty() => {
                parse::read_arguments(self.build, Unparsed::Code, span)
            }
            Some(Unparsed::ExpressionAndPattern) if has_list && holes.len() == 1 => {
                parse::read_arguments(self.build, Unparsed::Code, span)
            }
            _ => parse::parse_unparsed(self.build, term),
        }
    }

    fn node(&self, term: Term<'a>, depth_left: usize) -> Result<PatternNode, ReadError> {
        let span = term.source_span().unwrap_or_default();
        let style = kind::list_style(term.label, term.children);
        if style.is_none() && term.children.iter().any(|child| self.is_list_hole(child)) {
            return Err(NOT_THIS_SORT);
        }
        let written: Vec<_> = (0..term.children.len())
            .map(|position| term.children[term.written_at(position)])
            .collect();
        let open = style.map(|style| span.start() + style.open.len());
        let mut children = self.children(&written, span, open, depth_left)?;
        if term.label == Label::Op {
            children.swap(0, 1);
        }
        let layout = style.map(|style| {
            let last = written.last();
            let rest = Span::new(
                last.map_or(span.start() + style.open.len(), |last| {
                    last.placement.span.end()
                }),
                span.end() - style.close.len(),
            );
            let has_comma = style.holds != Holds::Statements
                && Lexer::new(self.build.source, rest).next_code().is_some();
            let is_made_up = rest.len() == 1 && last.is_some_and(|last| self.is_list_hole(last));
            Box::new(Layout {
                close: self.lines.gap(rest, span),
                trailing_separator: has_comma && !is_made_up,
                ..Layout::default()
            })
        });
        Ok(PatternNode {
            label: term.label,
            text: term.text.into(),
            children,
            payload: term.payload,
            layout,
            counterpart: None,
        })
    }

    /// `after` is the end of what is written before the first child, if anything is.
    fn children(
        &self,
        children: &[Term<'a>],
        parent: Span,
        mut after: Option<usize>,
        depth_left: usize,
    ) -> Result<Vec<Pattern>, ReadError> {
        let mut patterns = Vec::new();
        for child in children {
            let place = child.placement.span;
            let gap = after.map(|after| self.lines.gap(Span::new(after, place.start()), parent));
            patterns.push(Pattern {
                gap,
                ..self.pattern(child, depth_left)?
            });
            after = Some(place.end());
        }
        Ok(patterns)
    }
}

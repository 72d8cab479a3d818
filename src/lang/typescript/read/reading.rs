//! TypeScript's hooks for parsing, at once and on demand.

use super::{leaf, mask, normalize, split};
use crate::lang::backend::{Branch, Excerpt, Leaf, Parsing, Splitting, map, placement_for};
use crate::lang::typescript::gaps::Gaps;
use crate::lang::typescript::kind::Kind::{self, *};
use crate::lang::typescript::language::{Builder, TypeScript};
use crate::lang::{Documents, GapScanner, ReadError};
use crate::term::{Label, Placement, Role, Span, Term};

impl Parsing for TypeScript {
    fn parse_excerpt(build: Builder<'_>, excerpt: Excerpt) -> Result<Term<'_>, ReadError> {
        let (masked, omitted) = mask::mask(build.language, build.source, excerpt)?;
        map(
            build,
            &masked,
            &Vec::from_iter(omitted.into_iter().map(|it| build.token(it))),
        )
    }

    #[inline]
    fn leaf<'a>(build: Builder<'a>, leaf: &Leaf<'a, '_, Kind>) -> Term<'a> {
        leaf::value(build, leaf)
    }

    #[inline]
    fn normalize<'a>(
        build: Builder<'a>,
        branch: &Branch<'a, '_, Kind>,
    ) -> Result<Term<'a>, ReadError> {
        normalize::normalize(build, branch).ok_or(ReadError::Syntax(branch.span.start()))
    }
}

impl Splitting for TypeScript {
    fn items(build: Builder<'_>, span: Span) -> Vec<Term<'_>> {
        split::statements(build, span)
    }

    fn parse_items(build: Builder<'_>, span: Span) -> Result<Term<'_>, ReadError> {
        let language = build.language.at_once();
        let file = Self::parse_excerpt(Builder { language, ..build }, Excerpt::of_items(span))?;
        Ok(build.list(Program, file.children, span, placement_for(Role::Other)))
    }

    fn parse_fragment<'a>(build: Builder<'a>, term: Term<'a>) -> Result<Term<'a>, ReadError> {
        let (Label::Unparsed(_), Some(span)) = (term.label, term.source_span()) else {
            return Ok(term);
        };
        let parsed = match Kind::of_any(term) {
            None => statement(build, span)?,
            Some(StatementBlock) => {
                let statements =
                    split::statements(build, Span::new(span.start() + 1, span.end() - 1));
                build.node(StatementBlock, &statements, span, term.placement)
            }
            Some(kind) => braces(build, kind, span)?,
        };
        let placement = Placement {
            statement: term.placement.statement,
            ..parsed.placement
        };
        Ok(build.arena.with_placement(parsed, placement))
    }

    /// A file's first such comment may be about the file.
    fn documents(source: &[u8], comment: Span) -> Documents {
        let text = &source[comment.range()];
        let is_documentation = text.starts_with(b"/**") && text.len() > "/**/".len();
        let mut later_lines = source[comment.end()..].split(|&it| it == b'\n').skip(1);
        let stands_apart = comment.start() == 0
            && later_lines
                .next()
                .is_none_or(|it| it.trim_ascii().is_empty() || it.starts_with(b"import"));
        match is_documentation && !stands_apart && crate::text::starts_line(source, comment.start())
        {
            true => Documents::WhatFollows,
            false => Documents::Nothing,
        }
    }

    fn gaps() -> &'static dyn GapScanner {
        &Gaps
    }
}

fn statement(build: Builder<'_>, span: Span) -> Result<Term<'_>, ReadError> {
    match TypeScript::parse_excerpt(build, Excerpt::of_items(span))?.children {
        [only] if only.placement.span == span => Ok(only),
        _ => Err(ReadError::Syntax(span.start())),
    }
}

fn braces(build: Builder<'_>, kind: Kind, span: Span) -> Result<Term<'_>, ReadError> {
    let before = match kind {
        ClassBody => "class C",
        EnumBody => "enum E",
        ObjectType => "type T=",
        SwitchBody => "switch(x)",
        _ => "x=",
    };
    let excerpt = Excerpt {
        before,
        ..Excerpt::of_items(span)
    };
    let file = TypeScript::parse_excerpt(build, excerpt)?;
    let mut inwards = std::iter::successors(Some(file), |node| {
        node.children
            .iter()
            .copied()
            .find(|it| it.placement.span.contains(span))
    });
    inwards
        .find(|it| kind.is(it))
        .ok_or(ReadError::Syntax(span.start()))
}

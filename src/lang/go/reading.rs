//! From Go text to values.

use memchr::memchr_iter;

use super::kind::Kind;
use super::language::{Builder, Go};
use super::mask::mask;
use super::normalize::normalize;
use super::table::TYPE_PARAMETERS;
use super::tokens::tokens;
use super::{comments, strings};
use crate::lang::backend::{Branch, Excerpt, Grammar, Leaf, Parsing, Shape, Splitting, map};
use crate::lang::{Documents, ReadError};
use crate::term::{Node, Span, Term, with_stack};

impl Parsing for Go {
    fn parse_excerpt(build: Builder<'_>, excerpt: Excerpt) -> Result<Term<'_>, ReadError> {
        let (masked, omitted) = mask(build.source, excerpt);
        let inside = |brackets: Span| Span::new(brackets.start() + 1, brackets.end() - 1);
        let lists = omitted
            .into_iter()
            .map(|it| with_stack(|| TYPE_PARAMETERS.read(build, inside(it))));
        map(build, &masked, &lists.collect::<Result<Vec<_>, _>>()?)
    }

    fn ignores_delimiters(list: Kind) -> bool {
        list == Kind::ArgumentList
    }

    fn takes_omitted_nodes(parent: Kind) -> bool {
        parent == Kind::MethodDeclaration
    }

    #[inline]
    fn leaf<'a>(build: Builder<'a>, leaf: &Leaf<'a, '_, Kind>) -> Term<'a> {
        let with_text = |text| {
            let token = build.token(leaf.span);
            build.arena.node(Node { text, ..*token })
        };
        match (leaf.shape, &build.source[leaf.span.range()]) {
            (Shape::Token, b"\n") => with_text(b";"),
            (Shape::Atom(kind @ Kind::StringLiteral), written) => {
                let token = with_text(strings::canonical(written, build.arena));
                build.node(kind, &[token], leaf.span, leaf.placement)
            }
            _ => build.plain_leaf(leaf),
        }
    }

    #[inline]
    fn normalize<'a>(
        build: Builder<'a>,
        branch: &Branch<'a, '_, Kind>,
    ) -> Result<Term<'a>, ReadError> {
        // Where no send can stand, the grammar reads `c <- v` as `c < -v`.
        if let (Shape::Operation, [_, sign, _]) = (branch.shape, branch.children)
            && build.source[sign.placement.span.start()..].starts_with(b"<-")
        {
            return Err(ReadError::Syntax(sign.placement.span.start()));
        }
        Ok(normalize(build, branch))
    }
}

impl Splitting for Go {
    fn items(build: Builder<'_>, span: Span) -> Vec<Term<'_>> {
        let mut spans = Vec::new();
        if let Some(unclosed) = cut_at_semicolons(build.source, span, &mut spans) {
            cut_by_layout(build.source, unclosed, &mut spans);
        }
        build.unparsed_items(span, spans)
    }

    fn documents(source: &[u8], comment: Span) -> Documents {
        comments::documents(source, comment)
    }
}

/// Gives the rest of `span`, from the item on that leaves a delimiter open, if one does.
fn cut_at_semicolons(source: &[u8], span: Span, items: &mut Vec<Span>) -> Option<Span> {
    let mut item: Option<Span> = None;
    let mut depth = 0_usize;
    for token in tokens(source, span) {
        if depth == 0 && token.is(b';') {
            items.extend(item.take());
            continue;
        }
        if token.opens() {
            depth += 1;
        } else if token.closes() {
            depth = depth.saturating_sub(1);
        }
        item = Some(item.map_or(token.span, |item| item.join(token.span)));
    }

    if depth == 0 {
        items.extend(item.take());
    }
    item
}

/// Cuts before each line that starts like a declaration.
fn cut_by_layout(source: &[u8], span: Span, items: &mut Vec<Span>) {
    let lines = memchr_iter(b'\n', &source[span.range()]).map(|at| span.start() + at + 1);
    let starts = lines.filter(|&line| comments::starts_declaration(&source[line..span.end()]));

    let mut start = span.start();
    for end in starts.chain([span.end()]) {
        let last = Go::code_tokens(source, Span::new(start, end)).last();
        items.extend(last.map(|last| Span::new(start, last.span.end())));
        start = end;
    }
}

//! From text to values: a file is cut into items, and each is parsed when it is first looked at.

use super::builder::{Builder, placement_for};
use super::grammar::Grammar;
use super::kind::GrammarKind;
use super::lexer::{Lexeme, Token};
use super::map::Parsing;
use super::masked::Excerpt;
use crate::lang::{
    Comment, Documents, GapScanner, Holds, ReadError, Reading, Verbatim, VerbatimKind,
};
use crate::term::{Arena, Fragment, Label, Node, Payload, Placement, Role, Span, Term};

/// Cutting a file into items, and parsing those on demand.
pub trait Splitting: Parsing {
    /// The items in `span`, as `Builder::unparsed_items` makes them. A wrong cut costs only time,
    /// if it leaves an item that does not parse. By default the file is parsed at once.
    fn items(build: Builder<'_, Self>, span: Span) -> Vec<Term<'_>> {
        match Self::parse_items(build, span) {
            Ok(file) => file.children.to_vec(),
            Err(_) => build.unparsed_items(span, [span]),
        }
    }

    /// The file that `span` makes, without cutting it first.
    fn parse_items(build: Builder<'_, Self>, span: Span) -> Result<Term<'_>, ReadError> {
        let file = Self::parse_excerpt(build, Excerpt::of_items(span))?;
        let mut items = file.children.to_vec();
        build.protect_marked(&mut items, span.start());
        Ok(build.node(Self::table().file, &items, span, file.placement))
    }

    /// Parses what `items` left unparsed, or `Parsing::leaf` did.
    fn parse_fragment<'a>(build: Builder<'a, Self>, term: Term<'a>) -> Result<Term<'a>, ReadError> {
        let (Label::Unparsed(_), Some(span)) = (term.label, term.source_span()) else {
            return Ok(term);
        };
        match Self::parse_excerpt(build, Excerpt::of_items(span))?.children {
            [item] if item.placement.span == span => Ok(item),
            // The cut was wrong.
            _ => Err(ReadError::Syntax(span.start())),
        }
    }

    /// The tokens that `parse_fragment` left as they are, where it had hoped for code.
    fn unread_tokens(_unparsed: Term, _parsed: Term) -> Vec<Span> {
        Vec::new()
    }

    /// What the comment at this span is about.
    fn documents(_source: &[u8], _comment: Span) -> Documents {
        Documents::Nothing
    }

    fn gaps() -> &'static dyn GapScanner {
        &Self::table().lexicon
    }
}

impl<'a, G: Grammar> Builder<'a, G> {
    /// The items at these spans, which are in order and within `whole`.
    pub fn unparsed_items(
        self,
        whole: Span,
        spans: impl IntoIterator<Item = Span>,
    ) -> Vec<Term<'a>> {
        let mut items = Vec::new();
        let mut after = whole.start();
        for span in spans {
            items.push(self.unparsed_item(Fragment(0), span, after));
            after = span.end();
        }
        items
    }

    /// The comments before it start at `after`.
    pub fn unparsed_item(self, fragment: Fragment, span: Span, after: usize) -> Term<'a> {
        let item = Node {
            placement: Placement {
                statement: true,
                ..placement_for(Role::Other)
            },
            protected: G::says_skip(self.source, Span::new(after, span.start())),
            ..Node::leaf(Label::Unparsed(fragment), &self.source[span.range()])
        };
        self.arena.node(item.read_at(span))
    }
}

impl<G: Splitting> Reading for G {
    fn split_into_items<'a>(&self, source: &'a [u8], span: Span, arena: &'a Arena) -> Term<'a> {
        let build = Builder::new(*self, source, arena);
        let items = G::items(build, span);
        build.node(G::table().file, &items, span, placement_for(Role::Other))
    }

    fn parse<'a>(
        &self,
        source: &'a [u8],
        span: Span,
        holds: Holds,
        arena: &'a Arena,
    ) -> Result<Term<'a>, ReadError> {
        let build = Builder::new(*self, source, arena);
        match holds {
            Holds::Statements => G::table().statements.read(build, span),
            _ => G::parse_items(build, span),
        }
    }

    fn parse_unparsed<'a>(
        &self,
        source: &'a [u8],
        term: Term<'a>,
        arena: &'a Arena,
    ) -> Result<Term<'a>, ReadError> {
        G::parse_fragment(Builder::new(*self, source, arena), term)
    }

    fn broken<'a>(&self, item: Term<'a>, arena: &'a Arena) -> Term<'a> {
        let text = arena.node(Node {
            label: Label::Token,
            ..*item
        });
        arena.node(Node {
            label: G::table().error.label(),
            text: b"",
            children: arena.terms(&[text]),
            payload: Payload::List,
            protected: true,
            ..*item
        })
    }

    fn unread_parts(&self, unparsed: Term, parsed: Term) -> Vec<Span> {
        G::unread_tokens(unparsed, parsed)
    }

    fn verbatim(&self, source: &[u8], span: Span) -> Vec<Verbatim> {
        let line_comment = G::table().lexicon.line_comment.as_bytes();
        let classify = |token: Token| {
            let kind = match token.lexeme {
                Lexeme::Literal | Lexeme::Unclosed => VerbatimKind::Literal,
                Lexeme::Comment => VerbatimKind::Comment(Comment {
                    ends_line: token.text(source).starts_with(line_comment),
                    documents: G::documents(source, token.span),
                }),
                Lexeme::Continuation => VerbatimKind::Continuation,
                Lexeme::Word | Lexeme::Punctuation(_) => return None,
            };
            let span = token.span;
            Some(Verbatim { span, kind })
        };
        self.tokens_of_file(source, span)
            .filter_map(classify)
            .collect()
    }

    fn is_lexed_whole(&self) -> bool {
        G::has_text_among_code()
    }

    fn next_token(&self, source: &[u8], span: Span) -> Option<Span> {
        G::code_tokens(source, span).next().map(|token| token.span)
    }

    fn gap_scanner(&self) -> &'static dyn GapScanner {
        G::gaps()
    }
}

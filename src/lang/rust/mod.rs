//! Everything that is particular to Rust.

mod arguments;
mod disguise;
mod fragment;
mod gaps;
mod grammar;
mod holes;
mod imports;
mod kind;
mod lexer;
mod map;
mod mask;
mod mend;
mod precedence;
mod queries;
mod quote;
mod quote_layout;
mod settle;
mod skim;
mod spacing;
mod validity;

use kind::Kind;
use mend::Builder;

use super::{
    Context, GapScanner, Holds, Imported, Language, ListStyle, NodeKind, Queries, Quoted,
    ReadError, Reading, Separator, Sort, Verbatim, Vocabulary, Writing,
};
use crate::term::{Arena, Label, Node, Role, Seat, Span, Term, Unfold};

pub struct Rust;

impl Language for Rust {}

impl Vocabulary for Rust {
    fn name(&self) -> &'static str {
        "Rust"
    }

    fn extension(&self) -> &'static str {
        "rs"
    }

    fn label(&self, name: &str) -> Option<Label> {
        Kind::named(name).map(Kind::label)
    }

    fn label_name(&self, label: Label) -> Option<&'static str> {
        Kind::of_label(label).map(Kind::name)
    }

    fn file_label(&self) -> Label {
        Kind::SourceFile.label()
    }

    fn node_kinds(&self) -> Vec<(&'static str, NodeKind)> {
        grammar::named_kinds()
            .map(|name| (name, NodeKind(name)))
            .collect()
    }

    fn quote(&self, code: &str, sort: Sort, depth_limit: usize) -> Result<Quoted, ReadError> {
        quote::quote(code, sort, depth_limit)
    }

    fn snippet_frame(
        &self,
        snippet: &str,
        sort: Option<Sort>,
    ) -> Option<(&'static str, &'static str)> {
        quote::snippet_frame(snippet, sort)
    }
}

impl Reading for Rust {
    fn skim<'a>(&self, source: &'a [u8], span: Span, arena: &'a Arena) -> Term<'a> {
        let items = skim::items(source, fragment::code_in(source, span), arena);
        Builder::new(source, arena).node(
            Kind::SourceFile,
            &items,
            span,
            Seat {
                role: Role::Other,
                ..Seat::default()
            },
        )
    }

    fn parse<'a>(
        &self,
        source: &'a [u8],
        span: Span,
        holds: Holds,
        arena: &'a Arena,
    ) -> Result<Term<'a>, ReadError> {
        fragment::parse(Builder::new(source, arena), span, holds)
    }

    fn parse_unparsed<'a>(
        &self,
        source: &'a [u8],
        term: Term<'a>,
        arena: &'a Arena,
    ) -> Result<Term<'a>, ReadError> {
        fragment::parse_unparsed(Builder::new(source, arena), term)
    }

    fn broken<'a>(&self, item: Term<'a>, arena: &'a Arena) -> Term<'a> {
        let kids = arena.terms(&[arena.node(Node {
            label: Label::Token,
            ..*item
        })]);
        arena.node(Node {
            label: Kind::Error.label(),
            text: b"",
            kids,
            listed: true,
            protected: true,
            ..*item
        })
    }

    fn verbatim(&self, source: &[u8], span: Span) -> Vec<(Span, Verbatim)> {
        lexer::verbatim(source, span)
    }

    fn next_token(&self, source: &[u8], span: Span) -> Option<Span> {
        lexer::Lexer::new(source, span)
            .next_code()
            .map(lexer::Token::span)
    }

    fn gap_scanner(&self) -> &'static dyn GapScanner {
        &gaps::Gaps
    }
}

impl Writing for Rust {
    fn list_style(&self, label: Label, kids: &[Term]) -> Option<ListStyle> {
        kind::list_style(label, kids)
    }

    fn separator_after(&self, list: Term, index: usize) -> Separator {
        spacing::separator_after(list, index)
    }

    fn is_implied(&self, parent: Label, index: usize) -> bool {
        index == 0 && parent == Kind::ShorthandFieldInitializer.label()
    }

    fn context(&self, parent: Term, index: usize, outer: Context) -> Context {
        precedence::context(parent, index, outer)
    }

    fn needs_parentheses(&self, parent: Term, index: usize, context: Context) -> bool {
        precedence::needs_parentheses(parent, index, context)
    }

    fn is_self_contained(&self, term: Term) -> bool {
        precedence::is_self_contained(term)
    }

    fn space_before(&self, parent: Term, position: usize) -> bool {
        spacing::space_before(parent, position)
    }

    fn would_fuse(&self, before: &[u8], after: &[u8]) -> bool {
        spacing::would_fuse(before, after)
    }

    fn settle<'a>(&self, term: Term<'a>, arena: &'a Arena) -> Result<Term<'a>, Vec<Term<'a>>> {
        settle::settle(term, arena)
    }

    fn is_recast<'a>(
        &self,
        intended: (Term<'a>, &dyn Unfold<'a>),
        reread: (Term<'a>, &dyn Unfold<'a>),
    ) -> bool {
        settle::is_recast(intended, reread)
    }
}

impl Queries for Rust {
    fn is_kind(&self, term: Term, kind: NodeKind) -> bool {
        queries::is_kind(term, kind.0)
    }

    fn is_pure(&self, term: Term) -> bool {
        queries::is_pure(term)
    }

    fn is_macro_arguments(&self, term: Term) -> bool {
        queries::is_macro_arguments(term)
    }

    fn is_visibility(&self, label: Label) -> bool {
        label == Kind::VisibilityModifier.label()
    }

    fn is_conditional_attribute(&self, attribute: Term) -> bool {
        queries::is_conditional_attribute(attribute)
    }

    fn attributes<'a>(&self, term: Term<'a>, source: &dyn Unfold<'a>) -> Vec<Term<'a>> {
        queries::attributes(term, source)
    }

    fn fold(&self, term: Term) -> Option<String> {
        queries::fold(term)
    }

    fn ensure_import<'a>(
        &self,
        term: Term<'a>,
        import: Term<'a>,
        source: &dyn Unfold<'a>,
        arena: &'a Arena,
    ) -> Imported<'a> {
        imports::ensure(term, import, source, arena)
    }

    fn names_in_format_strings<'s>(&self, source: &'s [u8], span: Span) -> Vec<(&'s [u8], Span)> {
        queries::names_in_format_strings(source, span)
    }
}

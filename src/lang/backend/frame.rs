//! Parses what is less than an item, by putting text round it.

use super::builder::Builder;
use super::kind::GrammarKind;
use super::map::Parsing;
use super::masked::Excerpt;
use super::table::Frame;
use crate::lang::ReadError;
use crate::term::{Span, Term};

impl<K: GrammarKind> Frame<K> {
    /// Reads `span`. The frame's own tokens stand on the bytes next to it, which must exist.
    pub fn read<G: Parsing<Kind = K>>(
        self,
        build: Builder<'_, G>,
        span: Span,
    ) -> Result<Term<'_>, ReadError> {
        let excerpt = Excerpt {
            before: self.before,
            after: self.after,
            ..Excerpt::of_items(span)
        };
        let file = G::parse_excerpt(build, excerpt)?;

        let inner = self.path.iter().try_fold(file, |node, kind| {
            let mut children = node.children.iter().copied();
            children.find(|child| child.undecorated().label == kind.label())
        });
        // A fragment such as `a); g(b` parses, but breaks out of its frame.
        let is_whole = |inner: &Term| {
            let rest = Span::new(inner.placement.span.end().min(span.end()), span.end());
            let is_unclosed = self.after.trim().is_empty();
            rest.is_empty() || (is_unclosed && G::code_tokens(build.source, rest).next().is_none())
        };
        let is_alone = self.path.is_empty() || file.children.len() == 1;
        let inner = inner.filter(|inner| is_alone && is_whole(inner));
        inner.ok_or(ReadError::Syntax(span.start()))
    }
}

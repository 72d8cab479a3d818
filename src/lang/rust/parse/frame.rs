//! Parses what is less than an item, by putting text round it.

use super::builder::Builder;
use super::excerpt::parse_excerpt;
use super::mask::Excerpt;
use crate::lang::ReadError;
use crate::lang::rust::kind::Kind::{self, *};
use crate::term::{Span, Term};

#[derive(Clone, Copy)]
pub struct Frame {
    before: &'static str,
    after: &'static str,
    /// The nodes that lead from the file to what was framed.
    path: &'static [Kind],
}

impl Frame {
    pub const ARGUMENTS: Self = Self {
        before: "f(",
        after: ");",
        path: &[ExpressionStatement, CallExpression, Arguments],
    };
    pub const STATEMENTS: Self = Self {
        before: "fn f(){",
        after: "}",
        path: &[FunctionItem, Block],
    };
    pub const TYPES: Self = Self {
        before: "struct S(",
        after: ");",
        path: &[StructItem, OrderedFieldDeclarationList],
    };
    pub const ARMS: Self = Self {
        before: "match x{",
        after: "}",
        path: &[MatchExpression, MatchBlock],
    };
    /// Leads to an arm whose first children are the pattern and its guard.
    pub const PATTERN: Self = Self {
        before: "match x{",
        after: "=>0}",
        path: &[MatchExpression, MatchBlock, MatchArm],
    };
    pub const FIELD_DECLARATIONS: Self = Self {
        before: "struct S{",
        after: "}",
        path: &[StructItem, FieldDeclarationList],
    };
    pub const FIELD_INITIALIZERS: Self = Self {
        before: "S{",
        after: "};",
        path: &[ExpressionStatement, StructExpression, FieldInitializerList],
    };
    /// `value; count`.
    pub const REPEAT: Self = Self {
        before: "[",
        after: "];",
        path: &[ExpressionStatement, ArrayRepeat],
    };

    /// Reads `span`. The frame's own tokens stand on the bytes next to it, which must exist.
    pub fn read<'a>(self, build: Builder<'a>, span: Span) -> Result<Term<'a>, ReadError> {
        let excerpt = Excerpt {
            before: self.before,
            after: self.after,
            ..Excerpt::of_items(span)
        };
        let file = parse_excerpt(build, excerpt)?;

        let inner = self.path.iter().try_fold(file, |node, kind| {
            let mut children = node.children.iter().copied();
            children.find(|child| kind.is(child.undecorated()))
        });
        // A fragment such as `a); g(b` parses, but breaks out of its frame.
        let fills_frame =
            |inner: &Term| inner.placement.span.end() >= span.end() && file.children.len() == 1;
        inner
            .filter(fills_frame)
            .ok_or(ReadError::Syntax(span.start()))
    }
}

//! Where the back end's way from text to values goes through Rust's own code.

use super::builder::Builder;
use super::excerpt::parse_excerpt;
use super::normalize::{self, Branch};
use super::unparsed::Unparsed;
use super::{descent, macro_body};
use crate::lang::ReadError;
use crate::lang::backend::{Excerpt, Grammar, Leaf, Parsed, Parsing, Shape, is_bare};
use crate::lang::rust::Rust;
use crate::lang::rust::kind::Kind;
use crate::term::{Label, Term};

impl Parsing for Rust {
    fn parse_excerpt(build: Builder<'_>, excerpt: Excerpt) -> Result<Term<'_>, ReadError> {
        parse_excerpt(build, excerpt)
    }

    fn syntax_tree(self, text: &[u8]) -> Parsed<Kind> {
        let Some(tree) = descent::parse(text) else {
            return self.parser().parse(text);
        };
        if cfg!(fuzzing) {
            assert_eq!(self.parser().parse(text).as_ref(), Ok(&tree));
        }
        Ok(tree)
    }

    #[inline]
    fn leaf<'a>(build: Builder<'a>, leaf: &Leaf<'a, '_, Kind>) -> Term<'a> {
        match leaf.shape {
            _ if leaf.is_opaque => macro_body::opaque(build, leaf.shape, leaf.span, leaf.placement),
            Shape::Number => normalize::number(build, leaf.span, leaf.placement),
            Shape::Token if leaf.parent == Shape::Operation => build.operator(leaf.span),
            Shape::Unread => token_tree(build, leaf),
            _ => build.plain_leaf(leaf),
        }
    }

    #[inline]
    fn normalize<'a>(build: Builder<'a>, branch: &Branch<'a, '_>) -> Result<Term<'a>, ReadError> {
        match branch.children {
            [only] if branch.had_filler && only.label != Label::Token => {
                Ok(normalize::unwrapped(build, only, branch))
            }
            _ if confuses_bars(branch) => Err(ReadError::Syntax(branch.span.start())),
            _ => Ok(normalize::normalize(build, branch)),
        }
    }

    fn ignores_delimiters(list: Kind) -> bool {
        use Kind::*;
        matches!(
            list,
            Arguments
                | FieldInitializerList
                | MatchBlock
                | Parameters
                | TupleExpression
                | TypeArguments
        )
    }

    /// They are attributes.
    fn takes_omitted_nodes(parent: Kind) -> bool {
        parent.list_style().is_some() || matches!(parent, Kind::StructPattern | Kind::ForLifetimes)
    }
}

/// The arguments of a macro or attribute.
fn token_tree<'a>(build: Builder<'a>, leaf: &Leaf<'a, '_, Kind>) -> Term<'a> {
    let unparsed = match leaf.earlier {
        [.., path, _bang] if leaf.parent == Shape::Node(Kind::MacroInvocation) => {
            Unparsed::of_macro(path)
        }
        _ => Unparsed::AttributeArguments,
    };
    build.unparsed(unparsed, leaf.span)
}

/// The grammar allows an or-pattern as a closure's parameter and a closure in a pattern, and so
/// misreads `f(|x,| a, |y| b)` and `(| A, | B)`. As errors, they get their repairs.
fn confuses_bars(branch: &Branch) -> bool {
    let impossible = match branch.shape {
        Shape::Node(Kind::ClosureParameters) => Kind::OrPattern,
        Shape::Node(Kind::TuplePattern) => Kind::ClosureExpression,
        _ => return false,
    };
    let mut children = branch.children.iter();
    children.any(|child| impossible.is(child) && is_bare(child))
}

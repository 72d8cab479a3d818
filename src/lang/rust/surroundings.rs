//! What is written before and after a node, carried down the edges of the tree.

use super::kind::Kind;
use super::precedence::{Next, Operand};
use crate::lang::Context;
use crate::term::{Label, Term};

/// What a node is the first thing of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::FromRepr)]
#[repr(u8)]
pub enum Starts {
    Nothing,
    Statement,
    ArmValue,
    RangeEnd,
}

#[derive(Clone, Copy)]
pub struct Surroundings {
    pub next: Next,
    pub starts: Starts,
    /// In the head of an `if`, `while`, `for` or `match`, outside any delimiters.
    pub in_head: bool,
}

const ENCLOSED: Surroundings = Surroundings {
    next: Next::End,
    starts: Starts::Nothing,
    in_head: false,
};

impl From<Context> for Surroundings {
    fn from(Context([next, starts, in_head]): Context) -> Self {
        Self {
            next: Next::from_repr(next).unwrap_or(Next::End),
            starts: Starts::from_repr(starts).unwrap_or(Starts::Nothing),
            in_head: in_head != 0,
        }
    }
}

impl From<Surroundings> for Context {
    fn from(
        Surroundings {
            next,
            starts,
            in_head,
        }: Surroundings,
    ) -> Self {
        Self([next as u8, starts as u8, in_head.into()])
    }
}

impl Surroundings {
    /// Those of a child, where `self` are those of `parent`.
    pub fn of_child(self, parent: Term, index: usize) -> Self {
        // A closure with a return type has a block, which no parentheses may go round.
        if has_return_type(parent) {
            return ENCLOSED;
        }

        let is_last = index + 1 == parent.children.len();
        match Operand::at(parent, index) {
            Some(Operand::Left(_, next)) => Self { next, ..self },
            Some(Operand::Right(_)) if self.in_head && Kind::RangeExpression.is(parent) => Self {
                starts: Starts::RangeEnd,
                ..self
            },
            Some(Operand::Right(_)) => Self {
                starts: Starts::Nothing,
                ..self
            },
            None if parent.label == Label::Decorated && is_last => self,
            None => Self::of_enclosed_child(parent, index),
        }
    }

    fn of_enclosed_child(parent: Term, index: usize) -> Self {
        use Kind::*;
        let starting = |starts| Self { starts, ..ENCLOSED };
        let is_head = || {
            ["if", "while", "match", "in"]
                .iter()
                .any(|word| follows(parent, index, word))
        };

        match Kind::of(parent) {
            Some(ExpressionStatement | Block | SourceFile) => starting(Starts::Statement),
            Some(MacroBraces | MacroBrackets | MacroParens)
                if parent.children[index].placement.statement =>
            {
                starting(Starts::Statement)
            }
            Some(MatchArm) if index + 1 == parent.children.len() => starting(Starts::ArmValue),
            Some(IfExpression | WhileExpression | MatchExpression | ForExpression) if is_head() => {
                Self {
                    next: Next::Body,
                    starts: Starts::Nothing,
                    in_head: true,
                }
            }
            _ if is_let_else_value(parent, index) => Self {
                next: Next::Else,
                ..ENCLOSED
            },
            _ => ENCLOSED,
        }
    }
}

fn follows(parent: Term, index: usize, token: &str) -> bool {
    parent.children[..index]
        .last()
        .is_some_and(|previous| previous.is_token(token))
}

pub fn is_let_else_value(parent: Term, index: usize) -> bool {
    Kind::LetDeclaration.is(parent)
        && follows(parent, index, "=")
        && parent
            .children
            .get(index + 1)
            .is_some_and(|next| next.is_token("else"))
}

/// Whether it is a closure with `->`.
pub fn has_return_type(term: Term) -> bool {
    Kind::ClosureExpression.is(term) && term.children.iter().any(|child| child.is_token("->"))
}

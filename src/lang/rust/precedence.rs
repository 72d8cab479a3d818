//! How tightly Rust's expressions bind, and what each asks of its operands.

use super::kind::Kind;
use super::table::TABLE;
use crate::term::{Operator, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    /// `return x`, `break x` and closures: they take in everything to their right.
    Jump,
    Assign,
    Range,
    Or,
    And,
    Compare,
    BitOr,
    BitXor,
    BitAnd,
    Shift,
    Sum,
    Product,
    Cast,
    Prefix,
    Postfix,
}

impl Precedence {
    pub fn of(term: Term) -> Self {
        use Kind::*;
        match Kind::of(term) {
            None => term.operator().map_or(Self::Postfix, Self::of_operator),
            Some(ClosureExpression | ReturnExpression | BreakExpression | YieldExpression) => {
                Self::Jump
            }
            Some(AssignmentExpression | CompoundAssignmentExpr) => Self::Assign,
            Some(RangeExpression) => Self::Range,
            Some(TypeCastExpression) => Self::Cast,
            Some(UnaryExpression | ReferenceExpression | NegativeLiteral) => Self::Prefix,
            Some(_) => Self::Postfix,
        }
    }

    fn of_operator(operator: Operator) -> Self {
        use Precedence::*;
        [Or, And, Compare, BitOr, BitXor, BitAnd, Shift, Sum, Product][TABLE.level(operator)]
    }
}

pub fn is_comparison(operator: Operator) -> bool {
    Precedence::of_operator(operator) == Precedence::Compare
}

/// How tightly an operand must bind.
#[derive(Clone, Copy)]
pub enum Bound {
    AtLeast(Precedence),
    Above(Precedence),
}

impl Bound {
    pub fn admits(self, precedence: Precedence) -> bool {
        match self {
            Self::AtLeast(least) => precedence >= least,
            Self::Above(too_loose) => precedence > too_loose,
        }
    }
}

/// The token after a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::FromRepr)]
#[repr(u8)]
pub enum Next {
    /// A closing delimiter, a comma or the like.
    End,
    /// `.` or `?`.
    Dot,
    /// `<` or `<<`, which can start generic arguments.
    Less,
    /// Another token that can start an expression, such as `(`, `-` or `..`.
    Ambiguous,
    /// Any other operator.
    Operator,
    /// The `else` of `let … else`.
    Else,
    /// The body of an `if`, `while`, `for` or `match`.
    Body,
}

/// A child at an edge of its parent, where no delimiter protects it.
#[derive(Clone, Copy)]
pub enum Operand {
    /// First, with this token after it.
    Left(Bound, Next),
    /// Last, after an operator.
    Right(Bound),
}

impl Operand {
    pub fn at(parent: Term, index: usize) -> Option<Self> {
        let is_last = index + 1 == parent.children.len();
        match parent.operator() {
            Some(operator) if is_last => {
                Some(Self::Right(Bound::Above(Precedence::of_operator(operator))))
            }
            Some(operator) => {
                (index == parent.written_at(0)).then(|| Self::left_of_operator(operator))
            }
            None => {
                let kind = Kind::of(parent)?;
                let left = if index == 0 {
                    Self::first_of(kind)
                } else {
                    None
                };
                if is_last {
                    left.or_else(|| Self::last_of(kind))
                } else {
                    left
                }
            }
        }
    }

    fn left_of_operator(operator: Operator) -> Self {
        use Operator::{And, BitAnd, BitOr, Lt, Mul, Or, Shl, Sub};
        let bound = match Precedence::of_operator(operator) {
            Precedence::Compare => Bound::Above(Precedence::Compare),
            precedence => Bound::AtLeast(precedence),
        };
        let next = match operator {
            Lt | Shl => Next::Less,
            Sub | Mul | BitAnd | BitOr | And | Or => Next::Ambiguous,
            _ => Next::Operator,
        };
        Self::Left(bound, next)
    }

    fn first_of(parent: Kind) -> Option<Self> {
        use Bound::{Above, AtLeast};
        use Kind::*;
        Some(match parent {
            FieldExpression | MethodCall | AwaitExpression | TryExpression => {
                Self::Left(AtLeast(Precedence::Postfix), Next::Dot)
            }
            CallExpression | IndexExpression => {
                Self::Left(AtLeast(Precedence::Postfix), Next::Ambiguous)
            }
            TypeCastExpression => Self::Left(AtLeast(Precedence::Cast), Next::Operator),
            AssignmentExpression | CompoundAssignmentExpr => {
                Self::Left(Above(Precedence::Range), Next::Operator)
            }
            RangeExpression => Self::Left(Above(Precedence::Range), Next::Ambiguous),
            _ => return None,
        })
    }

    fn last_of(parent: Kind) -> Option<Self> {
        use Bound::{Above, AtLeast};
        use Kind::*;
        Some(Self::Right(match parent {
            AssignmentExpression | CompoundAssignmentExpr => AtLeast(Precedence::Assign),
            RangeExpression => Above(Precedence::Range),
            UnaryExpression | ReferenceExpression => AtLeast(Precedence::Prefix),
            LetCondition => Above(Precedence::And),
            ClosureExpression | ReturnExpression | BreakExpression | YieldExpression => {
                AtLeast(Precedence::Jump)
            }
            _ => return None,
        }))
    }
}

//! How tightly each expression binds, and how tightly it must to stand at each place.

use super::kind::{Kind, has_token};
use super::language::Python;
use crate::lang::backend::{Grammar, Grouping};
use crate::term::{Operator, Term};

/// The loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    Star,
    As,
    Walrus,
    Lambda,
    Conditional,
    /// At this level of the table, and at half a step for what binds between two levels.
    Operator(usize),
    Await,
    Primary,
}

impl Precedence {
    pub fn of_operator(operator: Operator) -> Self {
        Self::Operator(2 * Python::table().level(operator))
    }

    fn just_above(operator: Operator) -> Self {
        Self::Operator(2 * Python::table().level(operator) + 1)
    }

    fn of_not() -> Self {
        Self::just_above(Operator::And)
    }

    fn of_sign() -> Self {
        Self::just_above(Operator::Mul)
    }

    /// A generator, a `yield` and a tuple do not fit in this order: each has places of its own.
    pub fn of(term: Term) -> Self {
        use Kind::*;
        if let Some(operator) = term.operator() {
            return Self::of_operator(operator);
        }
        match Kind::of(term) {
            Some(ListSplat | DictionarySplat) => Self::Star,
            Some(AsPattern) => Self::As,
            Some(NamedExpression) => Self::Walrus,
            Some(Lambda) => Self::Lambda,
            Some(ConditionalExpression) => Self::Conditional,
            Some(NotOperator) => Self::of_not(),
            Some(ComparisonOperator) => Self::of_operator(Operator::Eq),
            Some(UnionPattern) => Self::of_operator(Operator::BitOr),
            Some(UnaryOperator) => Self::of_sign(),
            Some(Await) => Self::Await,
            _ => Self::Primary,
        }
    }

    /// The loosest that an operand can be. `None` if the child is no operand: then what stands
    /// round its parent cannot take a part of it.
    pub fn of_operand(parent: Term, index: usize) -> Option<Self> {
        use Kind::*;
        if let Some(operator) = parent.operator() {
            return Some(Self::beside(operator, index));
        }
        let is_first = index == 0;
        let is_last = index + 1 == parent.children.len();
        Some(match Kind::of(parent)? {
            Attribute | Call | Subscript | NamedExpression if is_first => Self::Primary,
            AsPattern if is_first => Self::Walrus,
            Await => Self::Primary,
            UnaryOperator => Self::of_sign(),
            NotOperator => Self::of_not(),
            ComparisonOperator => Self::just_above(Operator::Eq),
            ConditionalExpression | NamedExpression | Lambda if is_last => Self::Lambda,
            ConditionalExpression => Self::of_operator(Operator::Or),
            ListSplat | DictionarySplat => Self::Lambda,
            _ => return None,
        })
    }

    fn beside(operator: Operator, index: usize) -> Self {
        let table = Python::table();
        let is_left = index == 1;
        match table.levels[table.level(operator)].grouping {
            Grouping::Left if is_left => Self::of_operator(operator),
            // As in `2 ** -k`.
            Grouping::Right if !is_left => Self::of_sign(),
            _ => Self::just_above(operator),
        }
    }

    /// The loosest that any child can be.
    pub fn at(parent: Term, index: usize) -> Self {
        use Kind::*;
        if let Some(precedence) = Self::of_operand(parent, index) {
            return precedence;
        }
        let follows = |token| index > 0 && parent.children[index - 1].is_token(token);
        match Kind::of(parent) {
            Some(CaseClause) if follows("case") => Self::As,
            Some(ListPattern | TuplePattern | PatternArguments | KeywordPattern) => Self::As,
            Some(Pair) if Kind::AsPattern.is(parent.children[index]) => Self::As,
            Some(UnionPattern) => Self::just_above(Operator::BitOr),
            Some(ForInClause | IfClause) => Self::of_operator(Operator::Or),
            // A colon would start the format.
            Some(Interpolation) => Self::Conditional,

            // Before Python 3.10, a set or an index takes no bare walrus.
            Some(ArgumentList | List | ListComprehension | GeneratorExpression) => Self::Walrus,
            Some(Tuple) if !parent.omits_delimiters() => Self::Walrus,
            Some(IfStatement | ElifClause | WhileStatement | MatchStatement) => Self::Walrus,
            Some(CaseClause | Decorator) => Self::Walrus,
            _ => Self::Lambda,
        }
    }
}

/// Whether a `yield` can stand here without parentheses.
pub fn takes_yield(parent: Term, index: usize) -> bool {
    use Kind::*;
    let is_last = index + 1 == parent.children.len();
    match Kind::of(parent) {
        Some(Module | Block) => true,
        Some(Assignment | AugmentedAssignment) => is_last,
        Some(AnnotatedAssignment) => is_last && has_token(parent, "="),
        _ => false,
    }
}

/// Whether a tuple can stand here without parentheses.
pub fn takes_bare_tuple(parent: Term, index: usize) -> bool {
    use Kind::*;
    let follows = |token| index > 0 && parent.children[index - 1].is_token(token);
    match Kind::of(parent) {
        Some(Assignment | ReturnStatement | ForStatement | MatchStatement | Interpolation) => true,
        Some(Yield) => follows("yield"),
        Some(ForInClause) => follows("for"),
        Some(CaseClause) => follows("case"),
        // A longer one would be several indices.
        Some(Indices) => matches!(parent.children, [only] if only.children.len() == 1),
        _ => takes_yield(parent, index),
    }
}

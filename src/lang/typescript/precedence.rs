//! How tightly expressions and types bind. They share one scale.

use super::kind::Kind::{self, *};
use super::kind::has_token;
use super::table::TABLE;
use crate::term::{Label, Operator, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    Sequence,
    Assignment,
    Conditional,
    /// By the operator's level in the table.
    Binary(usize),
    Unary,
    Update,
    /// `new` without arguments.
    New,
    Primary,
}

fn is_token(term: Option<&Term>) -> bool {
    term.is_none_or(|it| it.label == Label::Token)
}

impl Precedence {
    pub fn of(term: Term) -> Self {
        if let Some(operator) = term.operator() {
            return Self::Binary(TABLE.level(operator));
        }
        match Kind::of(term) {
            Some(SequenceExpression) => Self::Sequence,
            Some(ArrowFunction | AssignmentExpression | AugmentedAssignmentExpression) => {
                Self::Assignment
            }
            Some(ConstructorType | FunctionType | TypePredicate | YieldExpression) => {
                Self::Assignment
            }
            Some(ConditionalType | TernaryExpression) => Self::Conditional,
            Some(InferType) if has_token(term, "extends") => Self::Conditional,
            Some(AsExpression | SatisfiesExpression) => Self::Binary(TABLE.level(Operator::In)),
            Some(AwaitExpression | TypeAssertion | UnaryExpression) => Self::Unary,
            Some(IndexTypeQuery | InferType | ReadonlyType) => Self::Unary,
            Some(JsxElement | JsxSelfClosingElement | UpdateExpression) => Self::Update,
            Some(NewExpression) if !term.children.last().is_some_and(|it| Arguments.is(it)) => {
                Self::New
            }
            _ => Self::Primary,
        }
    }

    /// What a child needs to stand there bare.
    pub fn at(parent: Term, index: usize) -> Self {
        if let Some(operator) = parent.operator() {
            let is_left = parent.written_at(0) == index;
            let groups_here = is_left != (operator == Operator::Pow);
            return Self::Binary(TABLE.level(operator) + usize::from(!groups_here));
        }
        let Some(kind) = Kind::of(parent) else {
            return Self::Assignment;
        };
        match (kind, index) {
            (_, 0) if is_postfix(kind) => Self::Primary,
            (NewExpression, 1) | (Decorator, _) => Self::Primary,
            (ExtendsClause, _) => Self::New,
            (AsExpression | SatisfiesExpression, 0) => Self::of(parent),
            (ConditionalType | TernaryExpression | OptionalType, 0) => Self::Binary(0),
            (AssignmentExpression | AugmentedAssignmentExpression | UpdateExpression, 0) => {
                Self::New
            }
            (AwaitExpression | TypeAssertion | UnaryExpression | UpdateExpression, _) => {
                Self::Unary
            }
            (IndexTypeQuery | ReadonlyType, _) => Self::Unary,
            (ForInStatement, _) if has_token(parent, "of") => Self::Assignment,
            (SubscriptExpression | SwitchCase | TemplateString, _) => Self::Sequence,
            (ExportStatement, _) => Self::Assignment,
            _ if kind.is_statement() => Self::Sequence,
            _ => Self::Assignment,
        }
    }
}

fn is_postfix(kind: Kind) -> bool {
    kind.is_link()
        || matches!(
            kind,
            ArrayType | GenericType | InstantiationExpression | LookupType
        )
}

/// The child that a node starts with, if that is an operand of it.
pub fn first_operand(term: Term) -> Option<usize> {
    let starts_with_one = match Kind::of(term) {
        Some(AsExpression | SatisfiesExpression | ConditionalType | TernaryExpression) => true,
        Some(AssignmentExpression | AugmentedAssignmentExpression) => true,
        Some(SequenceExpression | UpdateExpression) => true,
        Some(kind) => is_postfix(kind),
        None => term.operator().is_some(),
    };
    let index = term.written_at(0);
    (starts_with_one && !is_token(term.children.get(index))).then_some(index)
}

/// The child that a node ends with, if that would take in what followed it.
pub fn last_operand(term: Term) -> Option<usize> {
    let ends_with_one = match Kind::of(term) {
        Some(AsExpression | SatisfiesExpression | InferType) => false,
        Some(ArrowFunction) => {
            term.children.last().and_then(|it| Kind::of_any(it)) != Some(StatementBlock)
        }
        _ => Precedence::of(term) != Precedence::Primary,
    };
    (ends_with_one && !is_token(term.children.last())).then(|| term.children.len() - 1)
}

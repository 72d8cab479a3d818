//! A strategy file as it is written.

use crate::term::{Operator, Span};

#[derive(Clone, Debug)]
pub struct Ident {
    pub text: String,
    pub span: Span,
}

#[derive(Debug)]
pub enum Declaration {
    Language(Ident),
    Import(Ident),
    Binding(Binding),
    Example(Example),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BindingKind {
    Let,
    Def,
    /// A bare expression from the command line.
    Bare,
}

#[derive(Debug)]
pub struct Binding {
    pub kind: BindingKind,
    pub name: Ident,
    pub parameters: Vec<Ident>,
    pub body: Expr,
}

#[derive(Debug)]
pub struct Example {
    pub name: Ident,
    pub input: Quote,
    /// Absent for `unchanged`.
    pub output: Option<Quote>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

/// An operator between strategies or results.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Connective {
    /// `;`
    Sequence,
    /// `||`
    Choice,
    /// `<+`
    LeftChoice,
    /// `<>`
    Alternative,
}

#[derive(Debug)]
pub enum ExprKind {
    Name(String),
    /// A term, with or without `succ` before it.
    Term(TermExpr),
    /// `$x` or `$xs...`, at the end of a condition.
    Capture(Variable),
    Rule(Box<RuleExpr>),
    Chain(Connective, Vec<Expr>),
    Combinator(Ident, Box<Expr>),
    Let(Ident, Box<Expr>, Box<Expr>),
    Apply(Box<Expr>, Vec<Expr>),
    /// What could not be read. The error is already reported.
    Broken,
}

/// A `rule`, or a `match` if it has no right side.
#[derive(Debug)]
pub struct RuleExpr {
    pub left: TermExpr,
    pub right: Option<TermExpr>,
    pub conditions: Vec<Condition>,
}

#[derive(Debug)]
pub struct Condition {
    pub result: Option<Variable>,
    pub strategy: Expr,
    pub subject: Variable,
}

/// How many nodes a capture stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Arity {
    #[default]
    One,
    /// Written with `...`.
    List,
}

#[derive(Clone, Debug)]
pub struct Variable {
    /// Empty for `_`, `$_` and `$...`.
    pub name: String,
    pub list: bool,
    pub span: Span,
}

#[derive(Debug)]
pub struct TermExpr {
    pub kind: TermKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum Head {
    Label(String),
    Operator(Operator),
    Number(String),
    Name(Vec<u8>),
    Token(Vec<u8>),
}

#[derive(Debug)]
pub enum TermKind {
    Variable(Variable),
    /// Unit if empty, otherwise pairs nested to the right.
    Tuple(Vec<TermExpr>),
    List(Vec<TermExpr>),
    /// With no payload, the payload is unit.
    Variant(Head, Option<Box<TermExpr>>),
    /// The operator, then the operands.
    Infix(Box<[TermExpr; 3]>),
    Quote(Quote),
}

#[derive(Clone, Debug)]
pub struct Quote {
    pub prefix: Option<Ident>,
    /// The text between the backticks.
    pub code: Ident,
}

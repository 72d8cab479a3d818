//! A strategy file as it is written.

use crate::term::{Operator, Span};

/// A name, or other text that is taken as it stands.
#[derive(Clone, Debug)]
pub struct Ident {
    pub text: String,
    pub span: Span,
}

#[derive(Debug)]
pub enum Declaration {
    Language(Ident),
    Import(Ident),
    /// Imports in the target language, whose names the quotes after it resolve.
    Using(Quote),
    Binding(Binding),
    Example(Example),
}

impl Declaration {
    pub fn language(&self) -> Option<&Ident> {
        match self {
            Self::Language(name) => Some(name),
            _ => None,
        }
    }

    pub fn binding(&self) -> Option<&Binding> {
        match self {
            Self::Binding(binding) => Some(binding),
            _ => None,
        }
    }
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

impl Expr {
    /// The capture that it names, with or without a `$`.
    pub fn as_variable(&self) -> Option<Variable> {
        match &self.kind {
            ExprKind::Capture(variable) => Some(variable.clone()),
            ExprKind::Name(name) => Some(Variable {
                name: Some(name.clone()),
                arity: Arity::One,
                span: self.span,
            }),
            _ => None,
        }
    }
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
    /// The test that a condition makes with `:` and a type.
    HasType(TermExpr),
    Chain(Connective, Vec<Expr>),
    /// `st parameter => body`.
    Combinator {
        parameter: Ident,
        body: Box<Expr>,
    },
    /// `let bound = value in body`.
    Let {
        bound: Ident,
        value: Box<Expr>,
        body: Box<Expr>,
    },
    Apply {
        function: Box<Expr>,
        arguments: Vec<Expr>,
    },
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

/// `result = strategy subject`, after `where`.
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
    /// `None` for `_`, `$_` and `$...`.
    pub name: Option<String>,
    pub arity: Arity,
    pub span: Span,
}

impl Variable {
    /// `name` is as written, without `$` or `...`.
    pub(super) fn new(name: &str, arity: Arity, span: Span) -> Self {
        let name = match name {
            "" | "_" => None,
            _ => Some(name.to_owned()),
        };
        Self { name, arity, span }
    }
}

#[derive(Debug)]
pub struct TermExpr {
    pub kind: TermKind,
    pub span: Span,
}

/// What comes before the payload of a variant.
#[derive(Debug)]
pub enum Constructor {
    Label(String),
    Operator(Operator),
    Number(String),
    /// Between double quotes.
    Name(Vec<u8>),
    /// Between single quotes.
    Token(Vec<u8>),
}

#[derive(Debug)]
pub enum TermKind {
    Variable(Variable),
    /// Unit if empty, otherwise pairs nested to the right.
    Tuple(Vec<TermExpr>),
    List(Vec<TermExpr>),
    /// With no payload, the payload is unit.
    Variant(Constructor, Option<Box<TermExpr>>),
    Infix(Box<Infix>),
    Quote(Quote),
}

/// `a + b`, or `m op n`.
#[derive(Debug)]
pub struct Infix {
    pub left: TermExpr,
    pub operator: TermExpr,
    pub right: TermExpr,
}

#[derive(Clone, Debug)]
pub struct Quote {
    pub prefix: Option<Ident>,
    /// The text between the backticks.
    pub code: Ident,
}

impl Quote {
    /// Where the file has what is at `span` within the code.
    pub fn span_in_file(&self, span: Span) -> Span {
        let code = self.code.span;
        let in_file = |offset: usize| (code.start() + offset).min(code.end());
        Span::new(in_file(span.start()), in_file(span.end()))
    }
}

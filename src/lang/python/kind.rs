//! The labels of Python's values. Most are named as tree-sitter names the kind of node.

use strum::{EnumString, FromRepr, IntoStaticStr};

use crate::lang::backend::grammar_kind;
use crate::term::{Fragment, Label, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumString, FromRepr, IntoStaticStr)]
#[repr(u8)]
pub enum Kind {
    // Expressions.
    Attribute,
    Await,
    Call,
    /// A chain, such as `a < b < c`. One comparison is an `Op`.
    ComparisonOperator,
    /// Strings side by side, with an f-string among them. Plain ones make one `String`.
    ConcatenatedString,
    ConditionalExpression,
    Dictionary,
    DictionaryComprehension,
    Ellipsis,
    False,
    Float,
    FormatString,
    /// Its parentheses only group it.
    GeneratorExpression,
    Lambda,
    List,
    ListComprehension,
    NamedExpression,
    #[strum(serialize = "None")]
    NoneLiteral,
    NotOperator,
    Set,
    SetComprehension,
    Slice,
    #[strum(serialize = "String")]
    StringLiteral,
    Subscript,
    True,
    /// With or without parentheses.
    Tuple,
    UnaryOperator,
    Yield,

    // Parts of expressions.
    ArgumentList,
    Clauses,
    DictionarySplat,
    ForInClause,
    FormatSpecifier,
    IfClause,
    Indices,
    Interpolation,
    KeywordArgument,
    ListSplat,
    Pair,

    // Parameters.
    DefaultParameter,
    DictionarySplatPattern,
    KeywordSeparator,
    LambdaParameters,
    ListSplatPattern,
    Parameters,
    PositionalSeparator,
    TypeParameters,
    TypedDefaultParameter,
    TypedParameter,

    // Simple statements. An expression stands among them as it is.
    AnnotatedAssignment,
    AssertStatement,
    Assignment,
    AugmentedAssignment,
    BreakStatement,
    ContinueStatement,
    DeleteStatement,
    GlobalStatement,
    ImportFromStatement,
    ImportStatement,
    NonlocalStatement,
    PassStatement,
    RaiseStatement,
    ReturnStatement,
    TypeAliasStatement,

    // Compound statements.
    ClassDefinition,
    ForStatement,
    FunctionDefinition,
    IfStatement,
    MatchStatement,
    TryStatement,
    WhileStatement,
    WithStatement,

    // Parts of statements.
    AliasedImport,
    Block,
    CaseClause,
    Decorator,
    DottedName,
    ElifClause,
    ElseClause,
    ExceptClause,
    FinallyClause,
    /// What follows a plain `import`.
    ImportList,
    /// What follows the `import` of a `from`.
    ImportedNames,
    MatchBlock,
    NameList,
    RelativeImport,
    Targets,
    WildcardImport,
    WithClause,
    /// An item with an `as`. Any other is an expression.
    WithItem,

    // The patterns of `case`.
    AsPattern,
    ClassPattern,
    DictPattern,
    KeywordPattern,
    ListPattern,
    PatternArguments,
    SplatPattern,
    TuplePattern,
    UnionPattern,
    /// A literal or a dotted name, which is an expression.
    ValuePattern,

    Error,
    Module,
}

grammar_kind!(Kind);

impl Kind {
    fn is_between(self, first: Self, last: Self) -> bool {
        (first as u8..=last as u8).contains(&(self as u8))
    }

    pub fn is_simple_statement(self) -> bool {
        self.is_between(Self::AnnotatedAssignment, Self::TypeAliasStatement)
    }

    pub fn is_compound_statement(self) -> bool {
        self.is_between(Self::ClassDefinition, Self::WithStatement)
    }

    /// Whether it goes on with a compound statement, at that one's own column.
    pub fn is_later_clause(self) -> bool {
        self.is_between(Self::ElifClause, Self::FinallyClause)
    }

    pub fn is_comprehension(self) -> bool {
        use Kind::*;
        matches!(
            self,
            ListComprehension | SetComprehension | DictionaryComprehension | GeneratorExpression
        )
    }
}

/// What a statement is known to be before it is parsed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, FromRepr)]
#[repr(u8)]
pub enum Unparsed {
    Simple,
    Compound,
    Case,
    /// Its line is indented wrongly, or cannot be cut at its semicolons.
    Broken,
}

impl Unparsed {
    pub fn of(term: Term) -> Option<Self> {
        match term.label {
            Label::Unparsed(Fragment(number)) => Self::from_repr(number),
            _ => None,
        }
    }

    pub fn fragment(self) -> Fragment {
        Fragment(self as u8)
    }
}

pub fn is_compound_statement(term: Term) -> bool {
    term.label == Label::Decorated
        || Unparsed::of(term) == Some(Unparsed::Compound)
        || Kind::of(term).is_some_and(Kind::is_compound_statement)
}

pub fn is_case(term: Term) -> bool {
    Kind::CaseClause.is(term) || Unparsed::of(term) == Some(Unparsed::Case)
}

/// Whether one of a node's own tokens is this.
pub fn has_token(term: Term, token: &str) -> bool {
    term.children.iter().any(|child| child.is_token(token))
}

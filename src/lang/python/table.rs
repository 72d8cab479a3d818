//! The facts about Python, as data.

use std::sync::LazyLock;

use super::kind::Kind::{self, *};
use crate::lang::backend::{
    Frame, Grouping, IndexedTable, Level, Lexicon, LiteralForm, Place, Table,
};
use crate::lang::{Holds, ListStyle, Sample};
use crate::term::{Label, Operator, Role};

/// Expressions with commas between them.
pub const EXPRESSIONS: Frame<Kind> = Frame {
    before: "[",
    after: "]",
    path: &[List],
};

pub static TABLE: LazyLock<IndexedTable<Kind>> = LazyLock::new(|| IndexedTable::new(&FACTS));

static FACTS: Table<Kind> = Table {
    name: "Python",
    extensions: &["py", "pyi"],
    lexicon: LEXICON,

    names: &[("identifier", None)],
    numbers: &["integer"],
    operations: &["binary_operator", "boolean_operator", "comparison_operator"],
    parentheses: &["parenthesized_expression", "parenthesized_list_splat"],
    inlined: &["expression_statement", "as_pattern_target"],
    unread: &[],
    renamed: &[("expression_list", Tuple), ("pattern_list", Tuple)],
    atoms: &[KeywordSeparator, PositionalSeparator],
    literals: &[Ellipsis, False, Float, NoneLiteral, StringLiteral, True],
    strings: &[StringLiteral, FormatString, FormatSpecifier],
    file: Module,
    error: Error,
    expression_statement: None,

    roles: ROLES,
    placed: &[],
    places: &[
        (Role::Member, Place::fields_of(&[Attribute], &["attribute"])),
        (
            Role::Member,
            Place::fields_of(&[KeywordArgument], &["name"]),
        ),
        (Role::Parameter, Place::within(&[LambdaParameters])),
        (
            Role::Parameter,
            Place::fields_of(&[DefaultParameter], &["name"]),
        ),
        (Role::Expression, Place::within(&[])),
    ],
    type_names: &[],

    levels: LEVELS,
    lists: LISTS,

    supertypes: &[
        ("expression", Role::Expression),
        ("_expression", Role::Expression),
        ("_pattern", Role::Pattern),
    ],
    effects: EFFECTS,
    inert: &[FunctionDefinition, ClassDefinition, Lambda],
    samples: SAMPLES,

    statements: Frame {
        before: "",
        after: "",
        path: &[],
    },
    quote_frames: &[],
};

const LEXICON: Lexicon = Lexicon {
    line_comment: "#",
    block_comment: None,
    literals: &[quoted_by("\""), quoted_by("'")],
    unvalued_marks: b"(),;\\",
    continuing_marks: b"",
};

const fn quoted_by(quote: &'static str) -> LiteralForm {
    LiteralForm {
        quote,
        has_escapes: true,
        spans_lines: false,
    }
}

#[rustfmt::skip]
const ROLES: &[(Role, &[Kind])] = &[
    (Role::Expression, &[
        Attribute, Await, Call, ComparisonOperator, ConcatenatedString, ConditionalExpression,
        Dictionary, DictionaryComprehension, Ellipsis, False, Float, FormatString,
        GeneratorExpression, Lambda, List, ListComprehension, NamedExpression, NoneLiteral,
        NotOperator, Set, SetComprehension, Slice, StringLiteral, Subscript, True, Tuple,
        UnaryOperator, Yield,
    ]),
    (Role::Spread, &[
        DictionarySplat, KeywordArgument, KeywordPattern, ListSplat, SplatPattern, WithItem,
    ]),
    (Role::Parameter, &[
        DefaultParameter, DictionarySplatPattern, KeywordSeparator, ListSplatPattern,
        PositionalSeparator, TypedDefaultParameter, TypedParameter,
    ]),
    (Role::Pattern, &[
        AsPattern, ClassPattern, DictPattern, ListPattern, TuplePattern, UnionPattern, ValuePattern,
    ]),
];

#[rustfmt::skip]
const EFFECTS: &[Kind] = &[
    AnnotatedAssignment, AssertStatement, Assignment, AugmentedAssignment, Await, BreakStatement,
    Call, ContinueStatement, DeleteStatement, ForStatement, ImportFromStatement, ImportStatement,
    NamedExpression, RaiseStatement, ReturnStatement, WithStatement, Yield,
];

const LEVELS: &[Level] = &[
    Level::left(&[(Operator::Or, "or")]),
    Level::left(&[(Operator::And, "and")]),
    Level {
        grouping: Grouping::Neither,
        operators: &[
            (Operator::Eq, "=="),
            (Operator::Ne, "!="),
            (Operator::Lt, "<"),
            (Operator::Le, "<="),
            (Operator::Gt, ">"),
            (Operator::Ge, ">="),
            (Operator::In, "in"),
            (Operator::NotIn, "not in"),
            (Operator::Is, "is"),
            (Operator::IsNot, "is not"),
        ],
    },
    Level::left(&[(Operator::BitOr, "|")]),
    Level::left(&[(Operator::BitXor, "^")]),
    Level::left(&[(Operator::BitAnd, "&")]),
    Level::left(&[(Operator::Shl, "<<"), (Operator::Shr, ">>")]),
    Level::left(&[(Operator::Add, "+"), (Operator::Sub, "-")]),
    Level::left(&[
        (Operator::Mul, "*"),
        (Operator::Div, "/"),
        (Operator::FloorDiv, "//"),
        (Operator::Rem, "%"),
        (Operator::MatMul, "@"),
    ]),
    Level {
        grouping: Grouping::Right,
        operators: &[(Operator::Pow, "**")],
    },
];

#[rustfmt::skip]
const LISTS: &[(ListStyle, &[Kind])] = &[
    (ListStyle::new("", "", Holds::Lines), &[Module]),
    (ListStyle::new(":", "", Holds::Lines), &[Block, MatchBlock]),
    (ListStyle::commas("(", ")"), &[
        ArgumentList, ImportedNames, Parameters, PatternArguments, Tuple, TuplePattern, WithClause,
    ]),
    (ListStyle::commas("[", "]"), &[Indices, List, ListPattern, TypeParameters]),
    (ListStyle::commas("{", "}"), &[Dictionary, DictPattern, Set]),
    (ListStyle::commas("", ""), &[ImportList, LambdaParameters, NameList, Targets]),
    (ListStyle::new("", "", Holds::Separated(" |")), &[UnionPattern]),
    (ListStyle::new("", "", Holds::Separated("")), &[Clauses, ConcatenatedString]),
];

impl Kind {
    pub fn role(self) -> Role {
        TABLE.role(self).unwrap_or(Role::Other)
    }
}

const SAMPLES: &[Sample] = &[
    sample(PassStatement.label(), "pass"),
    sample(Label::Number, "7"),
    sample(StringLiteral.label(), "\"s\""),
    sample(True.label(), "True"),
    sample(NoneLiteral.label(), "None"),
    sample(Float.label(), "0.5"),
    sample(Call.label(), "call()"),
    sample(Attribute.label(), "self.field"),
    sample(List.label(), "[7]"),
    sample(Lambda.label(), "(lambda: 7)"),
    sample(Label::Op, "(left % right)"),
];

const fn sample(label: Label, text: &'static str) -> Sample {
    Sample { label, text }
}

//! The facts about Go that the back end works from.

use std::sync::LazyLock;

use super::kind::Kind::{self, *};
use crate::lang::backend::{
    Count, Frame, IndexedTable, Level, Lexicon, LiteralForm, Place, QuoteFrame, Table,
};
use crate::lang::{Holds, ListStyle, Sample, Sort};
use crate::term::{Label, Operator, Role};

pub static TABLE: LazyLock<IndexedTable<Kind>> = LazyLock::new(|| IndexedTable::new(&FACTS));

static FACTS: Table<Kind> = Table {
    name: "Go",
    extensions: &["go"],
    lexicon: LEXICON,

    names: &[
        ("identifier", None),
        ("type_identifier", Some(Role::Type)),
        ("field_identifier", Some(Role::Member)),
        ("package_identifier", Some(Role::Other)),
        ("label_name", Some(Role::Other)),
    ],
    numbers: &["int_literal"],
    operations: &["binary_expression", "type_elem", "type_constraint"],
    parentheses: &["parenthesized_expression", "parenthesized_type"],
    inlined: &["statement_list", "literal_element", "expression_statement"],
    unread: &[],
    renamed: &[
        ("interpreted_string_literal", StringLiteral),
        ("raw_string_literal", StringLiteral),
        ("type_conversion_expression", CallExpression),
        ("qualified_type", SelectorExpression),
        ("pointer_type", StarExpression),
        ("generic_type", IndexExpression),
        ("type_instantiation_expression", IndexExpression),
        ("type_arguments", Indices),
        ("expression_case", CaseClause),
        ("type_case", CaseClause),
        ("communication_case", CaseClause),
        ("receive_statement", AssignmentStatement),
        ("import_spec_list", SpecList),
        ("var_spec_list", SpecList),
    ],
    atoms: &[EmptyStatement, FallthroughStatement],
    literals: &[FloatLiteral, ImaginaryLiteral, RuneLiteral, StringLiteral],
    strings: &[StringLiteral],
    file: SourceFile,
    error: Error,
    expression_statement: None,

    roles: ROLES,
    placed: &[IndexExpression, SelectorExpression, StarExpression],
    places: PLACES,
    type_names: &[Place::fields_of(&[TypeAlias, TypeSpec], &["name"])],

    levels: LEVELS,
    lists: LISTS,

    supertypes: &[("_expression", Role::Expression), ("_type", Role::Type)],
    effects: EFFECTS,
    inert: &[
        FuncLiteral,
        FunctionDeclaration,
        MethodDeclaration,
        TypeDeclaration,
    ],
    samples: &[
        Sample::new(Block.label(), "{}"),
        Sample::new(Label::Number, "7"),
        Sample::new(StringLiteral.label(), "\"s\""),
        Sample::new(RuneLiteral.label(), "'c'"),
        Sample::new(FloatLiteral.label(), "0.5"),
        Sample::new(CallExpression.label(), "call()"),
        Sample::new(SelectorExpression.label(), "value.field"),
        Sample::new(UnaryExpression.label(), "(&place)"),
        Sample::new(Label::Op, "(left % right)"),
    ],

    statements: STATEMENTS,
    quote_frames: QUOTE_FRAMES,
};

#[rustfmt::skip]
const LEXICON: Lexicon = Lexicon {
    line_comment: "//",
    block_comment: Some(("/*", "*/")),
    literals: &[
        LiteralForm { quote: "\"", has_escapes: true, spans_lines: false },
        LiteralForm { quote: "'", has_escapes: true, spans_lines: false },
        LiteralForm { quote: "`", has_escapes: false, spans_lines: true },
    ],
    unvalued_marks: b"(),;",
    continuing_marks: b"",
};

#[rustfmt::skip]
const ROLES: &[(Role, &[Kind])] = &[
    (Role::Expression, &[
        CallExpression, CompositeLiteral, FuncLiteral, SliceExpression, TypeAssertionExpression,
        UnaryExpression,
    ]),
    (Role::Type, &[
        ArrayType, ChannelType, FunctionType, ImplicitLengthArrayType, InterfaceType, MapType,
        NegatedType, SliceType, StructType,
    ]),
    // Only a list capture takes these.
    (Role::Repetition, &[KeyedElement, VariadicArgument]),
];

/// Where types stand, `normalize` knows from the grammar's kinds.
#[rustfmt::skip]
const PLACES: &[(Role, Place<Kind>)] = &[
    (Role::Pattern, Place::fields_of(
        &[ConstSpec, ParameterDeclaration, VarSpec, VariadicParameterDeclaration], &["name"],
    )),
    (Role::TypeName, Place::fields_of(&[TypeParameterDeclaration], &["name"])),
    (Role::Other, Place::within(&[FieldDeclaration, FunctionDeclaration, ImportSpec])),
    (Role::Expression, Place::within(&[])),
];

#[rustfmt::skip]
const LEVELS: &[Level] = {
    use Operator::*;
    &[
        Level::left(&[(Or, "||")]),
        Level::left(&[(And, "&&")]),
        Level::left(&[(Eq, "=="), (Ne, "!="), (Lt, "<"), (Le, "<="), (Gt, ">"), (Ge, ">=")]),
        Level::left(&[(Add, "+"), (Sub, "-"), (BitOr, "|"), (BitXor, "^")]),
        Level::left(&[
            (Mul, "*"), (Div, "/"), (Rem, "%"), (Shl, "<<"), (Shr, ">>"), (BitAnd, "&"),
            (AndNot, "&^"),
        ]),
    ]
};

#[rustfmt::skip]
const LISTS: &[(ListStyle, &[Kind])] = &[
    (ListStyle::commas("(", ")"), &[ArgumentList, ParameterList]),
    (ListStyle::commas("[", "]"), &[Indices, TypeParameterList]),
    (ListStyle::commas("{", "}"), &[LiteralValue]),
    (ListStyle::commas("", ""), &[ExpressionList, NameList]),
    (ListStyle::commas("return", "").padded(), &[ReturnStatement]),
    (ListStyle::new("{", "}", Holds::Statements).padded(), &[Block]),
    (ListStyle::new(":", "", Holds::Statements).padded(), &[CaseBody]),
    (ListStyle::new("{", "}", Holds::Entries).padded(), &[FieldDeclarationList, InterfaceElements]),
    (ListStyle::new("{", "}", Holds::Entries).padded().flush(), &[CaseList]),
    (ListStyle::new("(", ")", Holds::Entries), &[SpecList]),
    (ListStyle::new("", "", Holds::Items), &[SourceFile]),
];

/// A receive is one too, but has no label of its own.
#[rustfmt::skip]
const EFFECTS: &[Kind] = &[
    AssignmentStatement, BreakStatement, CallExpression, ContinueStatement, DecStatement,
    DeferStatement, FallthroughStatement, GoStatement, GotoStatement, IncStatement, RangeClause,
    ReturnStatement, SelectStatement, SendStatement,
];

const fn frame(before: &'static str, after: &'static str, path: &'static [Kind]) -> Frame<Kind> {
    Frame {
        before,
        after,
        path,
    }
}

const FILE: Frame<Kind> = frame("", "", &[]);
const STATEMENTS: Frame<Kind> = frame("func f(){", "}", &[FunctionDeclaration, Block]);
const ARGUMENTS: Frame<Kind> = frame("f(", ")", &[CallExpression, ArgumentList]);
const PARAMETERS: Frame<Kind> = frame("func f(", ")", &[FunctionDeclaration, ParameterList]);
pub const TYPE_PARAMETERS: Frame<Kind> =
    frame("func f[", "]()", &[FunctionDeclaration, TypeParameterList]);
const CASES: Frame<Kind> = frame("switch{", "}", &[ExpressionSwitchStatement, CaseList]);
const TYPE_CASES: Frame<Kind> = frame("switch x.(type){", "}", &[TypeSwitchStatement, CaseList]);
const SELECT_CASES: Frame<Kind> = frame("select{", "}", &[SelectStatement, CaseList]);
const ELEMENTS: Frame<Kind> = frame("T{", "}", &[CompositeLiteral, LiteralValue]);
const FIELDS: Frame<Kind> = frame(
    "struct{",
    "}{}",
    &[CompositeLiteral, StructType, FieldDeclarationList],
);
const METHODS: Frame<Kind> = frame(
    "[]interface{",
    "}{}",
    &[
        CompositeLiteral,
        SliceType,
        InterfaceType,
        InterfaceElements,
    ],
);

const QUOTE_FRAMES: &[QuoteFrame<Kind>] = &[
    QuoteFrame::new(Sort::Expression, ARGUMENTS, Count::One),
    QuoteFrame::new(Sort::Name, ARGUMENTS, Count::One),
    QuoteFrame::new(Sort::Elements, ELEMENTS, Count::Any),
    QuoteFrame::new(Sort::Statement, STATEMENTS, Count::Any),
    QuoteFrame::new(Sort::Statement, FILE, Count::Any),
    QuoteFrame::new(Sort::Item, FILE, Count::Any),
    QuoteFrame::new(Sort::Import, FILE, Count::One),
    QuoteFrame::new(Sort::Function, frame("func ", "", &[]), Count::One),
    QuoteFrame::new(Sort::Function, FILE, Count::One),
    QuoteFrame::new(Sort::Type, PARAMETERS, Count::One),
    QuoteFrame::new(Sort::Type, METHODS, Count::One),
    QuoteFrame::new(Sort::Pattern, PARAMETERS, Count::Any),
    QuoteFrame::new(Sort::Arm, CASES, Count::Any),
    QuoteFrame::new(Sort::Arm, TYPE_CASES, Count::Any),
    QuoteFrame::new(Sort::Arm, SELECT_CASES, Count::Any),
    QuoteFrame::new(Sort::Field, FIELDS, Count::Any),
    QuoteFrame::new(Sort::Field, METHODS, Count::Any),
    QuoteFrame::new(Sort::Field, ELEMENTS, Count::Any),
];

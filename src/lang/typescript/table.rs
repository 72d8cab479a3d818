//! The facts about TypeScript that the back end works from.

use std::sync::LazyLock;

use super::kind::Kind::{self, *};
use crate::lang::backend::{
    Count, Frame, Grouping, IndexedTable, Level, Lexicon, LiteralForm, Place, QuoteFrame, Table,
};
use crate::lang::{Holds, ListStyle, Sample, Sort};
use crate::term::{Label, Operator, Role};

pub static TABLE: LazyLock<IndexedTable<Kind>> = LazyLock::new(|| IndexedTable::new(&FACTS));

#[rustfmt::skip]
static FACTS: Table<Kind> = Table {
    name: "TypeScript",
    extensions: &["ts", "tsx", "mts", "cts", "js", "jsx", "mjs", "cjs"],
    lexicon: LEXICON,

    names: &[
        ("identifier", None),
        ("type_identifier", Some(Role::Type)),
        ("predefined_type", Some(Role::Type)),
        ("property_identifier", Some(Role::Member)),
        ("private_property_identifier", Some(Role::Member)),
        ("shorthand_property_identifier", Some(Role::Expression)),
        ("shorthand_property_identifier_pattern", Some(Role::Pattern)),
        ("statement_identifier", Some(Role::Other)),
    ],
    numbers: &["number"],
    operations: &["binary_expression", "intersection_type", "union_type"],
    parentheses: &["parenthesized_expression", "parenthesized_type"],
    inlined: &[
        "adding_type_annotation", "asserts_annotation", "class_heritage", "constraint",
        "default_type", "else_clause", "import_clause", "omitting_type_annotation",
        "opting_type_annotation", "template_substitution", "template_type", "type_annotation",
        "type_predicate_annotation",
    ],
    unread: &[],
    renamed: RENAMED,
    atoms: &[EmptyStatement, Import, JsxString, JsxText, Super, This, ThisType],
    literals: &[False, Null, Regex, StringLiteral, True],
    strings: &[StringLiteral],
    file: Program,
    error: Error,
    expression_statement: Some(ExpressionStatement),

    roles: ROLES,
    placed: &[],
    places: PLACES,
    type_names: &[Place::fields_of(
        &[
            Class, ClassDeclaration, InterfaceDeclaration, MappedTypeClause, TypeAliasDeclaration,
            TypeParameter,
        ],
        &["name"],
    )],

    levels: LEVELS,
    lists: LISTS,

    supertypes: &[
        ("_expression", Role::Expression), ("_pattern", Role::Pattern), ("_type", Role::Type),
    ],
    effects: &[
        AssignmentExpression, AugmentedAssignmentExpression, AwaitExpression, BreakStatement,
        CallExpression, ContinueStatement, Decorator, NewExpression, ReturnStatement,
        SpreadElement, ThrowStatement, UpdateExpression, YieldExpression,
    ],
    inert: &[ArrowFunction, FunctionDeclaration, FunctionExpression],
    samples: &[
        Sample::new(StatementBlock.label(), "{}"),
        Sample::new(Label::Number, "7"),
        Sample::new(StringLiteral.label(), "\"s\""),
        Sample::new(True.label(), "true"),
        Sample::new(CallExpression.label(), "call()"),
        Sample::new(MemberExpression.label(), "value.field"),
        Sample::new(UnaryExpression.label(), "(!flag)"),
        Sample::new(Label::Op, "(left % right)"),
    ],

    statements: FILE,
    quote_frames: QUOTE_FRAMES,
};

#[rustfmt::skip]
pub const LEXICON: Lexicon = Lexicon {
    line_comment: "//",
    block_comment: Some(("/*", "*/")),
    literals: &[
        LiteralForm { quote: "\"", has_escapes: true, spans_lines: false },
        LiteralForm { quote: "'", has_escapes: true, spans_lines: false },
        LiteralForm { quote: "`", has_escapes: true, spans_lines: true },
    ],
    unvalued_marks: b"(),;",
    continuing_marks: b".?:",
};

const RENAMED: &[(&str, Kind)] = &[
    ("abstract_class_declaration", ClassDeclaration),
    ("abstract_method_signature", MethodDefinition),
    ("function_signature", FunctionDeclaration),
    ("generator_function", FunctionExpression),
    ("generator_function_declaration", FunctionDeclaration),
    ("interface_body", ObjectType),
    ("internal_module", Module),
    ("method_signature", MethodDefinition),
    ("nested_identifier", MemberExpression),
    ("nested_type_identifier", MemberExpression),
    ("object_assignment_pattern", AssignmentPattern),
    ("pair_pattern", Pair),
    ("property_signature", PublicFieldDefinition),
];

#[rustfmt::skip]
const ROLES: &[(Role, &[Kind])] = &[
    (Role::Expression, &[
        Array, ArrowFunction, AsExpression, AssignmentExpression, AugmentedAssignmentExpression,
        AwaitExpression, CallExpression, Class, FunctionExpression, InstantiationExpression,
        JsxElement, JsxSelfClosingElement, MemberExpression, NewExpression, NonNullExpression,
        Object, ParenthesizedChain, SatisfiesExpression, SequenceExpression, SparseArray,
        SubscriptExpression, Super, TemplateString, TernaryExpression, This, TypeAssertion,
        UnaryExpression, UpdateExpression, YieldExpression,
    ]),
    (Role::Pattern, &[ArrayPattern, AssignmentPattern, ObjectPattern]),
    (Role::Type, &[
        ArrayType, Asserts, ConditionalType, ConstructorType, FunctionType, GenericType,
        IndexTypeQuery, InferType, LiteralType, LookupType, ObjectType, ReadonlyType,
        TemplateLiteralType, ThisType, TupleType, TypePredicate, TypeQuery,
    ]),
    (Role::Spread, &[RestPattern, SpreadElement]),
];

#[rustfmt::skip]
const PLACES: &[(Role, Place<Kind>)] = &[
    (Role::Pattern, Place::within(&[ArrayPattern, RestPattern])),
    (Role::Pattern, Place::fields_of(&[AssignmentPattern], &["left"])),
    (Role::Pattern, Place::fields_of(&[ArrowFunction, CatchClause], &["parameter"])),
    (Role::Pattern, Place::fields_of(&[OptionalParameter, RequiredParameter], &["pattern"])),
    (Role::Pattern, Place::fields_of(&[VariableDeclarator], &["name"])),
    (Role::Other, Place::fields_of(
        &[
            EnumAssignment, EnumBody, EnumDeclaration, FunctionDeclaration, FunctionExpression,
            IndexSignature, MethodDefinition, Module, OptionalParameter, Pair,
            PublicFieldDefinition, RequiredParameter,
        ],
        &["name", "key"],
    )),
    (Role::Other, Place::fields_of(&[ExportStatement], &["source"])),
    (Role::Other, Place::within(&[
        ExportSpecifier, ImportAlias, ImportRequireClause, ImportSpecifier, ImportStatement,
        NamespaceExport, NamespaceImport,
    ])),
    (Role::Expression, Place::within(&[])),
];

#[rustfmt::skip]
const LEVELS: &[Level] = {
    use Operator::*;
    &[
        Level::left(&[(Coalesce, "??")]),
        Level::left(&[(Or, "||")]),
        Level::left(&[(And, "&&")]),
        Level::left(&[(BitOr, "|")]),
        Level::left(&[(BitXor, "^")]),
        Level::left(&[(BitAnd, "&")]),
        Level::left(&[(Eq, "=="), (Ne, "!="), (StrictEq, "==="), (StrictNe, "!==")]),
        Level::left(&[
            (Lt, "<"), (Le, "<="), (Gt, ">"), (Ge, ">="), (In, "in"), (InstanceOf, "instanceof"),
        ]),
        Level::left(&[(Shl, "<<"), (Shr, ">>"), (UnsignedShr, ">>>")]),
        Level::left(&[(Add, "+"), (Sub, "-")]),
        Level::left(&[(Mul, "*"), (Div, "/"), (Rem, "%")]),
        Level { grouping: Grouping::Right, operators: &[(Pow, "**")] },
    ]
};

/// The lists of JSX never have their separator.
#[rustfmt::skip]
const LISTS: &[(ListStyle, &[Kind])] = &[
    (ListStyle::commas("(", ")"), &[Arguments, FormalParameters]),
    (ListStyle::commas("[", "]"), &[Array, ArrayPattern, TupleType]),
    (ListStyle::commas("<", ">"), &[TypeArguments, TypeParameters]),
    (ListStyle::commas("{", "}").padded(), &[
        EnumBody, ExportClause, NamedImports, Object, ObjectPattern,
    ]),
    (ListStyle::commas("", ""), &[Declarators, SequenceExpression, Types]),
    (ListStyle::commas("<", ""), &[JsxOpeningElement]),
    (ListStyle::commas(">", "</").tight(), &[JsxChildren]),
    (ListStyle::new("{", "}", Holds::Statements).padded(), &[StatementBlock]),
    (ListStyle::new(":", "", Holds::Statements).padded(), &[CaseBody]),
    (ListStyle::new("{", "}", Holds::Entries).padded(), &[ClassBody, ObjectType, SwitchBody]),
    (ListStyle::new("", "", Holds::Items), &[Program]),
];

const fn frame(before: &'static str, after: &'static str, path: &'static [Kind]) -> Frame<Kind> {
    Frame {
        before,
        after,
        path,
    }
}

const FILE: Frame<Kind> = frame("", "", &[]);
const ARGUMENTS: Frame<Kind> = frame("f(", ")", &[ExpressionStatement, CallExpression, Arguments]);
const ENTRIES: Frame<Kind> = frame(
    "x={",
    "}",
    &[ExpressionStatement, AssignmentExpression, Object],
);
const MEMBERS: Frame<Kind> = frame("class C{", "}", &[ClassDeclaration, ClassBody]);
const TYPES: Frame<Kind> = frame("type T=[", "]", &[TypeAliasDeclaration, TupleType]);
const TYPE_MEMBERS: Frame<Kind> = frame("type T={", "}", &[TypeAliasDeclaration, ObjectType]);
const CASES: Frame<Kind> = frame("switch(x){", "}", &[SwitchStatement, SwitchBody]);
const PARAMETERS: Frame<Kind> = frame(
    "function f(",
    "){}",
    &[FunctionDeclaration, Signature, FormalParameters],
);

const QUOTE_FRAMES: &[QuoteFrame<Kind>] = &[
    QuoteFrame::new(Sort::Expression, ARGUMENTS, Count::One),
    QuoteFrame::new(Sort::Name, ARGUMENTS, Count::One),
    QuoteFrame::new(Sort::Attribute, ARGUMENTS, Count::One),
    QuoteFrame::new(Sort::Elements, ARGUMENTS, Count::Any),
    QuoteFrame::new(Sort::Statement, FILE, Count::Any),
    QuoteFrame::new(Sort::Item, FILE, Count::Any),
    QuoteFrame::new(Sort::Import, FILE, Count::One),
    QuoteFrame::new(Sort::Function, MEMBERS, Count::One),
    QuoteFrame::new(Sort::Function, FILE, Count::One),
    QuoteFrame::new(Sort::Type, TYPES, Count::One),
    QuoteFrame::new(Sort::Pattern, PARAMETERS, Count::Any),
    QuoteFrame::new(Sort::Arm, CASES, Count::Any),
    QuoteFrame::new(Sort::Field, ENTRIES, Count::Any),
    QuoteFrame::new(Sort::Field, MEMBERS, Count::Any),
    QuoteFrame::new(Sort::Field, TYPE_MEMBERS, Count::Any),
];

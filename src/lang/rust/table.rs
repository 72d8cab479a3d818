//! The facts about Rust that the back end works from.

use std::sync::LazyLock;

use super::frames::Frame;
use super::kind::Kind::{self, *};
use crate::lang::backend::{
    Count, Grouping, IndexedTable, Level, Lexicon, Place, QuoteFrame, Table,
};
use crate::lang::{Holds, ListStyle, Sample, Sort};
use crate::term::{Label, Operator, Role};

pub static TABLE: LazyLock<IndexedTable<Kind>> = LazyLock::new(|| IndexedTable::new(&FACTS));

static FACTS: Table<Kind> = Table {
    name: "Rust",
    extensions: &["rs"],
    // Its literals and nested comments need the lexer in `lexer`.
    lexicon: Lexicon {
        line_comment: "//",
        block_comment: Some(("/*", "*/")),
        literals: &[],
        unvalued_marks: b"(),",
        continuing_marks: b".&|+-*=?",
    },

    names: &[
        ("identifier", None),
        ("self", None),
        ("super", None),
        ("crate", None),
        ("_", Some(Role::Pattern)),
        ("type_identifier", Some(Role::Type)),
        ("primitive_type", Some(Role::Type)),
        ("field_identifier", Some(Role::Member)),
        ("shorthand_field_identifier", Some(Role::Member)),
    ],
    numbers: &["integer_literal"],
    operations: &["binary_expression", "let_chain"],
    parentheses: &["parenthesized_expression"],
    inlined: &[],
    unread: &["token_tree"],
    renamed: &[
        ("scoped_type_identifier", ScopedIdentifier),
        ("generic_type_with_turbofish", GenericType),
        ("field_declaration", Field),
        ("field_initializer", Field),
        ("unit_expression", TupleExpression),
        ("unit_type", TupleType),
        ("label", LoopLabel),
    ],
    atoms: &[
        EmptyStatement,
        Lifetime,
        LoopLabel,
        Metavariable,
        NeverType,
        RemainingFieldPattern,
    ],
    literals: &[
        BooleanLiteral,
        CharLiteral,
        FloatLiteral,
        RawStringLiteral,
        StringLiteral,
    ],
    strings: &[StringLiteral, RawStringLiteral],
    file: SourceFile,
    error: Error,
    expression_statement: Some(ExpressionStatement),

    roles: ROLES,
    placed: &[ConstBlock, MacroInvocation, Metavariable, ScopedIdentifier],
    places: PLACES,
    type_names: &[
        Place::within(&[ScopedIdentifier]),
        Place::fields_of(
            &[AssociatedType, EnumItem, StructItem, TraitItem],
            &["name"],
        ),
        Place::fields_of(
            &[TypeBinding, TypeItem, TypeParameter, UnionItem],
            &["name"],
        ),
    ],

    levels: LEVELS,
    lists: LISTS,

    supertypes: &[
        ("_expression", Role::Expression),
        ("_type", Role::Type),
        ("_pattern", Role::Pattern),
    ],
    effects: EFFECTS,
    // Declaring an item does nothing, whatever is in it.
    inert: Kind::ITEMS,
    samples: SAMPLES,

    statements: Frame::STATEMENTS,
    quote_frames: &[
        QuoteFrame::new(Sort::Expression, Frame::ARGUMENTS, Count::One),
        QuoteFrame::new(Sort::Elements, Frame::ARGUMENTS, Count::Any),
        QuoteFrame::new(Sort::Statement, Frame::STATEMENTS, Count::Any),
        QuoteFrame::new(Sort::Type, Frame::TYPES, Count::One),
        QuoteFrame::new(Sort::Arm, Frame::ARMS, Count::Any),
        QuoteFrame::new(Sort::Import, Frame::STATEMENTS, Count::One),
    ],
};

#[rustfmt::skip]
const ROLES: &[(Role, &[Kind])] = &[
    (Role::Expression, &[
        ArrayExpression, ArrayRepeat, AssignmentExpression, AsyncBlock, AwaitExpression, Block,
        BreakExpression, CallExpression, ClosureExpression, CompoundAssignmentExpr,
        ContinueExpression, FieldExpression, ForExpression, GenBlock, GenericFunction, IfExpression,
        IndexExpression, LabeledBlock, LoopExpression, MatchExpression, MethodCall, RangeExpression,
        ReferenceExpression, ReturnExpression, StructExpression, TryBlock, TryExpression,
        TupleExpression, TypeCastExpression, UnaryExpression, UnsafeBlock, WhileExpression,
        YieldExpression,
    ]),
    (Role::Type, &[
        AbstractType, ArrayType, BoundedType, DynamicType, FunctionType, GenericType, NeverType,
        PointerType, ReferenceType, RemovedTraitBound, TupleType,
    ]),
    (Role::Pattern, &[
        CapturedPattern, GenericPattern, MutPattern, NegativeLiteral, OrPattern, RangePattern,
        RefPattern, ReferencePattern, RemainingFieldPattern, SlicePattern, StructPattern,
        TuplePattern, TupleStructPattern,
    ]),
    (Role::Repetition, &[MacroRepetition]),
];

#[rustfmt::skip]
const PLACES: &[(Role, Place<Kind>)] = &[
    (Role::Expression, Place::within(&[
        Arguments, ArrayExpression, AssignmentExpression, AwaitExpression, BaseFieldInitializer,
        Block, BreakExpression, CallExpression, CompoundAssignmentExpr, DeclarationList,
        ExpressionStatement, GenericFunction, IfExpression, IndexExpression, MatchExpression,
        RangeExpression, ReferenceExpression, ReturnExpression, ShorthandFieldInitializer,
        SourceFile, TryExpression, TupleExpression, UnaryExpression, WhileExpression,
        YieldExpression,
    ])),
    (Role::Pattern, Place::within(&[
        CapturedPattern, ClosureParameters, MutPattern, OrPattern, RefPattern, ReferencePattern,
        SlicePattern, TuplePattern,
    ])),
    (Role::Type, Place::within(&[
        AbstractType, BoundedType, BracketedType, DynamicType, FunctionType, GenericType,
        OrderedFieldDeclarationList, Parameters, QualifiedType, RemovedTraitBound, StructExpression,
        TraitBounds, TupleType, TypeArguments, WherePredicate,
    ])),
    (Role::Other, Place::within(&[
        Attribute, MacroInvocation, NegativeLiteral, RangePattern, ScopedIdentifier,
    ])),
    (Role::Other, Place::fields_of(&[TupleStructPattern], &["type"])),
    (Role::Expression, Place::fields(&["value", "condition", "length", "body"])),
    (Role::Pattern, Place::within(&[TupleStructPattern, MatchPattern])),
    (Role::Pattern, Place::fields(&["pattern"])),
    (Role::Type, Place::fields(&["type", "return_type", "element", "default_type", "trait"])),
    (Role::Member, Place::fields(&["field"])),
];

#[rustfmt::skip]
const LEVELS: &[Level] = {
    use Operator::*;
    &[
        Level::left(&[(Or, "||")]),
        Level::left(&[(And, "&&")]),
        Level {
            grouping: Grouping::Neither,
            operators: &[(Eq, "=="), (Ne, "!="), (Lt, "<"), (Le, "<="), (Gt, ">"), (Ge, ">=")],
        },
        Level::left(&[(BitOr, "|")]),
        Level::left(&[(BitXor, "^")]),
        Level::left(&[(BitAnd, "&")]),
        Level::left(&[(Shl, "<<"), (Shr, ">>")]),
        Level::left(&[(Add, "+"), (Sub, "-")]),
        Level::left(&[(Mul, "*"), (Div, "/"), (Rem, "%")]),
    ]
};

/// A macro's braces may hold statements instead.
#[rustfmt::skip]
const LISTS: &[(ListStyle, &[Kind])] = &[
    (ListStyle::commas("(", ")"), &[
        Arguments, MacroParens, OrderedFieldDeclarationList, Parameters, PatternArguments,
        TupleExpression, TuplePattern, TupleType,
    ]),
    (ListStyle::commas("[", "]"), &[ArrayExpression, MacroBrackets, SlicePattern]),
    (ListStyle::commas("{", "}").padded(), &[
        EnumVariantList, FieldDeclarationList, FieldInitializerList, FieldPatterns, MacroBraces,
        MatchBlock,
    ]),
    (ListStyle::commas("{", "}"), &[UseList]),
    (ListStyle::commas("<", ">"), &[TypeArguments, TypeParameters]),
    (ListStyle::commas("|", "|"), &[ClosureParameters]),
    (ListStyle::commas("where", "").padded(), &[WhereClause]),
    (ListStyle::new(":", "", Holds::Separated(" +")).padded(), &[TraitBounds]),
    (ListStyle::new("{", "}", Holds::Statements).padded(), &[Block]),
    (ListStyle::new("{", "}", Holds::Items).padded(), &[DeclarationList]),
    (ListStyle::new("", "", Holds::Items), &[SourceFile]),
];

#[rustfmt::skip]
const EFFECTS: &[Kind] = &[
    AssignmentExpression, AwaitExpression, BreakExpression, CallExpression, CompoundAssignmentExpr,
    ContinueExpression, MacroInvocation, MacroRepetition, MacroTokens, Metavariable, MethodCall,
    ReturnExpression, TryExpression, YieldExpression,
];

const SAMPLES: &[Sample] = &[
    Sample::new(Block.label(), "{}"),
    Sample::new(Label::Number, "7"),
    Sample::new(StringLiteral.label(), "\"s\""),
    Sample::new(CharLiteral.label(), "'c'"),
    Sample::new(BooleanLiteral.label(), "true"),
    Sample::new(FloatLiteral.label(), "0.5"),
    Sample::new(CallExpression.label(), "call()"),
    Sample::new(FieldExpression.label(), "self.field"),
    Sample::new(MacroInvocation.label(), "call!()"),
    Sample::new(ClosureExpression.label(), "(|| 7)"),
    Sample::new(ReferenceExpression.label(), "(&place)"),
    Sample::new(Label::Op, "(left % right)"),
];

impl Kind {
    /// `None` where the position decides.
    pub fn role(self) -> Option<Role> {
        TABLE.role(self)
    }

    pub fn list_style(self) -> Option<ListStyle> {
        TABLE.list_style(self)
    }
}

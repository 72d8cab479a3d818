//! The labels of Rust's values. Most are tree-sitter's node kinds; `normalize` says where they
//! differ.

use strum::{EnumString, FromRepr, IntoStaticStr};

use crate::lang::backend::grammar_kind;
use crate::term::{Label, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumString, FromRepr, IntoStaticStr)]
#[repr(u8)]
pub enum Kind {
    // Expressions.
    ArrayExpression,
    ArrayRepeat,
    AssignmentExpression,
    AsyncBlock,
    AwaitExpression,
    Block,
    BreakExpression,
    CallExpression,
    ClosureExpression,
    CompoundAssignmentExpr,
    ContinueExpression,
    FieldExpression,
    ForExpression,
    GenBlock,
    GenericFunction,
    IfExpression,
    IndexExpression,
    LabeledBlock,
    LoopExpression,
    MatchExpression,
    MethodCall,
    RangeExpression,
    ReferenceExpression,
    ReturnExpression,
    StructExpression,
    TryBlock,
    TryExpression,
    TupleExpression,
    TypeCastExpression,
    UnaryExpression,
    UnsafeBlock,
    WhileExpression,
    YieldExpression,

    // Types.
    AbstractType,
    ArrayType,
    BoundedType,
    DynamicType,
    FunctionType,
    GenericType,
    NeverType,
    PointerType,
    ReferenceType,
    RemovedTraitBound,
    TupleType,

    // Patterns.
    CapturedPattern,
    GenericPattern,
    MutPattern,
    NegativeLiteral,
    OrPattern,
    RangePattern,
    RefPattern,
    ReferencePattern,
    RemainingFieldPattern,
    SlicePattern,
    StructPattern,
    TuplePattern,
    TupleStructPattern,

    // Any of those, by position.
    BooleanLiteral,
    CharLiteral,
    ConstBlock,
    FloatLiteral,
    MacroInvocation,
    Metavariable,
    RawStringLiteral,
    ScopedIdentifier,
    StringLiteral,

    // The rest.
    Arguments,
    AssociatedType,
    Attribute,
    AttributeItem,
    BaseFieldInitializer,
    BoundedArgument,
    BracketedType,
    ClosureParameters,
    ConstItem,
    ConstParameter,
    DeclarationList,
    ElseClause,
    EmptyStatement,
    EnumItem,
    EnumVariant,
    EnumVariantList,
    Error,
    ExpressionStatement,
    ExternCrateDeclaration,
    ExternModifier,
    Field,
    FieldDeclarationList,
    FieldInitializerList,
    FieldPattern,
    FieldPatterns,
    ForLifetimes,
    ForeignModItem,
    FunctionItem,
    FunctionModifiers,
    FunctionSignatureItem,
    HigherRankedTraitBound,
    ImplItem,
    InnerAttributeItem,
    LoopLabel,
    LetCondition,
    LetDeclaration,
    Lifetime,
    LifetimeParameter,
    MacroBraces,
    MacroBrackets,
    MacroDefinition,
    MacroParens,
    MacroRepeat,
    MatchArm,
    MatchBlock,
    MatchPattern,
    ModItem,
    OrderedFieldDeclarationList,
    Parameter,
    Parameters,
    PatternArguments,
    QualifiedType,
    ScopedUseList,
    SelfParameter,
    ShorthandFieldInitializer,
    SourceFile,
    StaticItem,
    StructItem,
    TraitBounds,
    TraitItem,
    TypeArguments,
    TypeBinding,
    TypeItem,
    TypeParameter,
    TypeParameters,
    UnionItem,
    UseAsClause,
    UseBounds,
    UseDeclaration,
    UseList,
    UseWildcard,
    VariadicParameter,
    VisibilityModifier,
    WhereClause,
    WherePredicate,

    // In macros.
    /// Tokens that are no code, with the code that stands between them.
    MacroTokens,
    /// `$(…)*`.
    MacroRepetition,
    /// The parentheses of such a repetition, which do not group what is in them.
    MacroOperand,
}

grammar_kind!(Kind);

impl Kind {
    #[rustfmt::skip]
    pub const ITEMS: &[Self] = {
        use Kind::*;
        &[
            AssociatedType, AttributeItem, ConstItem, EnumItem, Error, ExternCrateDeclaration,
            ForeignModItem, FunctionItem, FunctionSignatureItem, ImplItem, InnerAttributeItem,
            MacroDefinition, ModItem, StaticItem, StructItem, TraitItem, TypeItem, UnionItem,
            UseDeclaration,
        ]
    };

    /// The kind of a macro's arguments, by their opening delimiter.
    pub fn macro_list(opening: u8) -> Self {
        match opening {
            b'(' => Self::MacroParens,
            b'[' => Self::MacroBrackets,
            _ => Self::MacroBraces,
        }
    }

    pub fn is_macro_list(self) -> bool {
        matches!(
            self,
            Self::MacroParens | Self::MacroBrackets | Self::MacroBraces
        )
    }

    /// What a macro's body has in place of the code that it is given.
    pub fn is_opaque(self) -> bool {
        matches!(self, Self::Metavariable | Self::MacroRepetition)
    }

    pub fn is_item(self) -> bool {
        Self::ITEMS.contains(&self)
    }

    /// Anything but an expression that a block can hold.
    pub fn is_statement(self) -> bool {
        self.is_item()
            || matches!(
                self,
                Self::ExpressionStatement | Self::LetDeclaration | Self::EmptyStatement
            )
    }

    /// An expression that ends a statement without a semicolon.
    pub fn is_block_like(self) -> bool {
        use Kind::*;
        matches!(
            self,
            Block
                | ConstBlock
                | ForExpression
                | IfExpression
                | LabeledBlock
                | LoopExpression
                | MatchExpression
                | TryBlock
                | UnsafeBlock
                | WhileExpression
        )
    }

    pub fn is_literal(self) -> bool {
        use Kind::*;
        matches!(
            self,
            BooleanLiteral | CharLiteral | FloatLiteral | RawStringLiteral | StringLiteral
        )
    }
}

pub fn is_statement(term: Term) -> bool {
    matches!(term.label, Label::Unparsed(_))
        || Kind::of(term.undecorated()).is_some_and(Kind::is_statement)
}

pub fn is_block_like(term: Term) -> bool {
    Kind::of(term.undecorated()).is_some_and(Kind::is_block_like)
}

pub fn is_brace_macro(term: Term) -> bool {
    let braces = |arguments: &Term| match arguments.label {
        Label::Unparsed(_) => arguments.text.starts_with(b"{"),
        _ => Kind::MacroBraces.is(arguments),
    };
    let term = term.undecorated();
    Kind::MacroInvocation.is(term) && term.children.last().is_some_and(braces)
}

/// An item, or a macro call that may expand to items.
pub fn is_item(term: Term) -> bool {
    let inner = term.undecorated();
    match Kind::of(inner) {
        Some(Kind::ExpressionStatement) => inner
            .children
            .first()
            .is_some_and(|call| Kind::MacroInvocation.is(call)),
        Some(kind) => kind.is_item() || kind == Kind::MacroInvocation,
        None => matches!(inner.label, Label::Unparsed(_)),
    }
}

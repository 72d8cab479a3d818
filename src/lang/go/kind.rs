//! The labels of Go's values. Most are tree-sitter's node kinds. As in `go/ast`, what is written
//! alike has one label, whether it is a type or an expression.

use strum::{EnumString, FromRepr, IntoStaticStr};

use crate::lang::backend::grammar_kind;

#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumString, FromRepr, IntoStaticStr)]
#[repr(u8)]
pub enum Kind {
    // Expressions.
    /// Also a conversion.
    CallExpression,
    CompositeLiteral,
    FloatLiteral,
    FuncLiteral,
    ImaginaryLiteral,
    RuneLiteral,
    SliceExpression,
    /// Raw or not.
    StringLiteral,
    TypeAssertionExpression,
    UnaryExpression,

    // Expressions or types.
    /// Also an instance of something generic.
    IndexExpression,
    /// Also a qualified name.
    SelectorExpression,
    /// Also a pointer type.
    StarExpression,

    // Types.
    ArrayType,
    ChannelType,
    FunctionType,
    ImplicitLengthArrayType,
    InterfaceType,
    MapType,
    NegatedType,
    SliceType,
    StructType,

    // Statements. An expression stands in a block as it is.
    AssignmentStatement,
    Block,
    BreakStatement,
    ContinueStatement,
    DecStatement,
    DeferStatement,
    EmptyStatement,
    ExpressionSwitchStatement,
    FallthroughStatement,
    ForStatement,
    GoStatement,
    GotoStatement,
    IfStatement,
    IncStatement,
    LabeledStatement,
    ReturnStatement,
    SelectStatement,
    SendStatement,
    ShortVarDeclaration,
    TypeSwitchStatement,

    // Declarations.
    ConstDeclaration,
    FunctionDeclaration,
    ImportDeclaration,
    MethodDeclaration,
    PackageClause,
    TypeDeclaration,
    VarDeclaration,

    // The rest.
    ArgumentList,
    /// The colon of a case, and its statements.
    CaseBody,
    /// Of any kind of switch, or of a select.
    CaseClause,
    CaseList,
    ConstSpec,
    DefaultCase,
    Error,
    ExpressionList,
    FieldDeclaration,
    FieldDeclarationList,
    ForClause,
    ImportSpec,
    Indices,
    InterfaceElements,
    KeyedElement,
    LiteralValue,
    MethodElem,
    NameList,
    /// With names. A parameter that has none is its type.
    ParameterDeclaration,
    ParameterList,
    RangeClause,
    SourceFile,
    /// What a declaration has between parentheses.
    SpecList,
    TypeAlias,
    TypeParameterDeclaration,
    TypeParameterList,
    TypeSpec,
    VarSpec,
    VariadicArgument,
    VariadicParameterDeclaration,
}

grammar_kind!(Kind);

impl Kind {
    /// What a file can hold.
    pub fn is_declaration(self) -> bool {
        use Kind::*;
        matches!(
            self,
            ConstDeclaration
                | FunctionDeclaration
                | ImportDeclaration
                | MethodDeclaration
                | PackageClause
                | TypeDeclaration
                | VarDeclaration
        )
    }

    /// A type that ends in another, which takes in all that could follow it.
    pub fn is_prefix_type(self) -> bool {
        use Kind::*;
        matches!(
            self,
            ArrayType | ChannelType | MapType | NegatedType | SliceType | StarExpression
        )
    }
}

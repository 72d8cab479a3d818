//! The labels of TypeScript's values. Most are tree-sitter's node kinds.

use strum::{EnumString, FromRepr, IntoStaticStr};

use crate::lang::backend::{GrammarKind, grammar_kind};
use crate::term::{Fragment, Label, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumString, FromRepr, IntoStaticStr)]
#[repr(u8)]
pub enum Kind {
    // Expressions.
    Array,
    ArrowFunction,
    AsExpression,
    AssignmentExpression,
    AugmentedAssignmentExpression,
    AwaitExpression,
    /// Also a tagged template.
    CallExpression,
    Class,
    False,
    FunctionExpression,
    Import,
    InstantiationExpression,
    /// Also a qualified type or namespace.
    MemberExpression,
    NewExpression,
    NonNullExpression,
    Null,
    Object,
    /// The parentheses that end an optional chain.
    ParenthesizedChain,
    Regex,
    SatisfiesExpression,
    SequenceExpression,
    /// An array or its pattern with a hole. Its commas are among its children.
    SparseArray,
    #[strum(serialize = "String")]
    StringLiteral,
    SubscriptExpression,
    Super,
    TemplateString,
    TernaryExpression,
    This,
    True,
    TypeAssertion,
    UnaryExpression,
    UpdateExpression,
    YieldExpression,

    // JSX.
    JsxAttribute,
    JsxChildren,
    JsxClosingElement,
    JsxElement,
    JsxExpression,
    /// The `<`, the name and the attributes.
    JsxOpeningElement,
    JsxSelfClosingElement,
    /// An attribute's string that would mean something else in code.
    JsxString,
    JsxText,

    // Patterns.
    ArrayPattern,
    AssignmentPattern,
    ObjectPattern,
    RestPattern,

    // Types. A union or an intersection is an `Op`.
    ArrayType,
    Asserts,
    ConditionalType,
    ConstructorType,
    FunctionType,
    GenericType,
    IndexTypeQuery,
    InferType,
    LiteralType,
    LookupType,
    /// Also the body of an interface.
    ObjectType,
    OptionalType,
    ReadonlyType,
    RestType,
    TemplateLiteralType,
    ThisType,
    TupleType,
    TypePredicate,
    TypeQuery,

    // Statements. One that may end in a semicolon always has one in its value.
    AmbientDeclaration,
    BreakStatement,
    ClassDeclaration,
    ContinueStatement,
    DebuggerStatement,
    DoStatement,
    EmptyStatement,
    EnumDeclaration,
    /// One that declares nothing. Before a declaration, `export` is among the `Modifiers`.
    ExportStatement,
    ExpressionStatement,
    ForInStatement,
    ForStatement,
    /// Also a generator, or a signature without a body.
    FunctionDeclaration,
    IfStatement,
    ImportAlias,
    ImportStatement,
    InterfaceDeclaration,
    LabeledStatement,
    LexicalDeclaration,
    /// Also a namespace.
    Module,
    ReturnStatement,
    StatementBlock,
    SwitchStatement,
    ThrowStatement,
    TryStatement,
    TypeAliasDeclaration,
    VariableDeclaration,
    WhileStatement,
    WithStatement,

    // The members of classes, objects and object types.
    CallSignature,
    ClassStaticBlock,
    ConstructSignature,
    IndexSignature,
    /// Also a signature without a body.
    MethodDefinition,
    /// In an object or its pattern. A shorthand has one child.
    Pair,
    /// Also a property of a type.
    PublicFieldDefinition,

    // The rest.
    Arguments,
    /// The colon of a case, and its statements.
    CaseBody,
    CatchClause,
    ClassBody,
    ComputedPropertyName,
    Declarators,
    Decorator,
    EnumAssignment,
    EnumBody,
    Error,
    ExportClause,
    ExportSpecifier,
    ExtendsClause,
    ExtendsTypeClause,
    FinallyClause,
    FormalParameters,
    /// The parentheses after `if` or the like, until its statement has taken them in.
    Head,
    ImplementsClause,
    ImportAttribute,
    ImportRequireClause,
    ImportSpecifier,
    MappedTypeClause,
    /// `export`, `private static` and so on, as the visibility of a `Decorated`.
    Modifiers,
    NamedImports,
    NamespaceExport,
    NamespaceImport,
    OptionalParameter,
    Program,
    /// With more than a pattern.
    RequiredParameter,
    /// All of a function between its name and its body.
    Signature,
    SpreadElement,
    SwitchBody,
    SwitchCase,
    SwitchDefault,
    TypeArguments,
    TypeParameter,
    TypeParameters,
    /// The interfaces in a clause.
    Types,
    VariableDeclarator,
}

grammar_kind!(Kind);

/// How a statement is read that has not been parsed yet.
pub const STATEMENT: Fragment = Fragment(0);

impl Kind {
    /// How braces are read whose inside has not been parsed yet.
    pub fn fragment(self) -> Fragment {
        Fragment(self.number() + 1)
    }

    /// Its kind, even if it has not been parsed. That of a statement is not known then.
    pub fn of_any(term: Term) -> Option<Self> {
        match term.label {
            Label::Unparsed(Fragment(number)) => Self::from_number(number.checked_sub(1)?),
            _ => Self::of(term),
        }
    }

    pub fn is_statement(self) -> bool {
        (Self::AmbientDeclaration.number()..=Self::WithStatement.number()).contains(&self.number())
    }

    pub fn is_function(self) -> bool {
        use Kind::*;
        matches!(
            self,
            ArrowFunction | FunctionDeclaration | FunctionExpression | MethodDefinition
        )
    }

    /// It carries on an optional chain that its first child has begun.
    pub fn is_link(self) -> bool {
        use Kind::*;
        matches!(
            self,
            CallExpression | MemberExpression | NonNullExpression | SubscriptExpression
        )
    }

    pub fn holds_statements(self) -> bool {
        matches!(self, Self::CaseBody | Self::Program | Self::StatementBlock)
    }
}

pub fn is_statement(term: Term) -> bool {
    let term = term.undecorated();
    term.label == Label::Unparsed(STATEMENT) || Kind::of_any(term).is_some_and(Kind::is_statement)
}

pub fn has_token(term: Term, token: &str) -> bool {
    term.children.iter().any(|child| child.is_token(token))
}

pub fn is_optional_link(term: Term) -> bool {
    term.children.get(1).is_some_and(|it| it.is_token("?."))
}

/// Whether a `?.` in it would also skip a link that follows it.
pub fn is_open_chain(mut term: Term) -> bool {
    while let (Some(kind), [object, ..]) = (Kind::of(term), term.children)
        && kind.is_link()
    {
        if is_optional_link(term) {
            return true;
        }
        term = object;
    }
    false
}

/// A tag that starts so is an element of the host, and no name in scope.
pub fn is_intrinsic_tag(name: &[u8]) -> bool {
    name.first().is_some_and(u8::is_ascii_lowercase) || name.iter().any(|it| b"-:".contains(it))
}

//! The labels of Rust's values. Most are tree-sitter's node kinds; `map` says where they differ.

use crate::lang::{Holds, ListStyle};
use crate::term::{GrammarLabel, Label, Node, Role, Term};

macro_rules! kinds {
    ($($role:expr => $($name:ident)*;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Kind { $($($name,)*)* }

        impl Kind {
            pub const ALL: &[Self] = &[$($(Self::$name,)*)*];

            pub fn name(self) -> &'static str {
                match self { $($(Self::$name => stringify!($name),)*)* }
            }

            /// `None` where the position decides.
            pub fn role(self) -> Option<Role> {
                match self { $($(Self::$name)|* => $role,)* }
            }
        }
    };
}

kinds! {
    Some(Role::Expression) =>
        ArrayExpression ArrayRepeat AssignmentExpression AsyncBlock AwaitExpression Block BreakExpression
        CallExpression ClosureExpression CompoundAssignmentExpr ContinueExpression FieldExpression ForExpression
        GenBlock GenericFunction IfExpression IndexExpression LabeledBlock LoopExpression MatchExpression MethodCall
        RangeExpression ReferenceExpression ReturnExpression StructExpression TryBlock TryExpression TupleExpression
        TypeCastExpression UnaryExpression UnsafeBlock WhileExpression YieldExpression;
    Some(Role::Type) =>
        AbstractType ArrayType BoundedType DynamicType FunctionType GenericType NeverType PointerType ReferenceType
        RemovedTraitBound TupleType;
    Some(Role::Pattern) =>
        CapturedPattern GenericPattern MutPattern NegativeLiteral OrPattern RangePattern RefPattern ReferencePattern
        RemainingFieldPattern SlicePattern StructPattern TuplePattern TupleStructPattern;
    None =>
        BooleanLiteral CharLiteral ConstBlock FloatLiteral MacroInvocation Metavariable RawStringLiteral
        ScopedIdentifier StringLiteral;
    Some(Role::Other) =>
        Arguments AssociatedType Attribute AttributeItem BaseFieldInitializer BoundedArgument BracketedType
        ClosureParameters ConstItem ConstParameter DeclarationList ElseClause EmptyStatement EnumItem EnumVariant
        EnumVariantList Error ExpressionStatement ExternCrateDeclaration ExternModifier Field FieldDeclarationList
        FieldInitializerList FieldPattern FieldPatterns ForLifetimes ForeignModItem FunctionItem FunctionModifiers
        FunctionSignatureItem HigherRankedTraitBound ImplItem InnerAttributeItem LoopLabel LetCondition LetDeclaration
        Lifetime LifetimeParameter MacroBraces MacroBrackets MacroDefinition MacroParens MacroRepeat MatchArm
        MatchBlock MatchPattern ModItem OrderedFieldDeclarationList Parameter Parameters PatternArguments
        QualifiedType ScopedUseList SelfParameter ShorthandFieldInitializer SourceFile StaticItem StructItem
        TraitBounds TraitItem TypeArguments TypeBinding TypeItem TypeParameter TypeParameters UnionItem UseAsClause
        UseBounds UseDeclaration UseList UseWildcard VariadicParameter VisibilityModifier WhereClause WherePredicate;
}

impl Kind {
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|kind| kind.name() == name)
    }

    pub const fn label(self) -> Label {
        Label::Grammar(GrammarLabel(self as u8))
    }

    pub fn of_label(label: Label) -> Option<Self> {
        match label {
            Label::Grammar(GrammarLabel(number)) => Self::ALL.get(usize::from(number)).copied(),
            _ => None,
        }
    }

    pub fn of(node: &Node) -> Option<Self> {
        Self::of_label(node.label)
    }

    pub fn is(self, node: &Node) -> bool {
        node.label == self.label()
    }

    /// How a list of this kind is written. A macro's braces may hold statements instead: see `list_style`.
    pub fn list_style(self) -> Option<ListStyle> {
        use Kind::*;
        const COMMAS: Holds = Holds::Separated(",");
        let (open, close, holds) = match self {
            Arguments
            | MacroParens
            | OrderedFieldDeclarationList
            | Parameters
            | PatternArguments
            | TupleExpression
            | TuplePattern
            | TupleType => ("(", ")", COMMAS),
            ArrayExpression | MacroBrackets | SlicePattern => ("[", "]", COMMAS),
            EnumVariantList | FieldDeclarationList | FieldInitializerList | FieldPatterns
            | MacroBraces | MatchBlock | UseList => ("{", "}", COMMAS),
            TypeArguments | TypeParameters => ("<", ">", COMMAS),
            ClosureParameters => ("|", "|", COMMAS),
            WhereClause => ("where", "", COMMAS),
            TraitBounds => (":", "", Holds::Separated(" +")),
            Block => ("{", "}", Holds::Statements),
            DeclarationList => ("{", "}", Holds::Items),
            SourceFile => ("", "", Holds::Items),
            _ => return None,
        };
        Some(ListStyle {
            open,
            close,
            holds,
            padded: matches!(open, "{" | "where" | ":") && self != UseList,
        })
    }

    pub fn is_macro_list(self) -> bool {
        matches!(
            self,
            Self::MacroParens | Self::MacroBrackets | Self::MacroBraces
        )
    }

    pub fn is_item(self) -> bool {
        use Kind::*;
        matches!(
            self,
            AssociatedType
                | AttributeItem
                | ConstItem
                | EnumItem
                | Error
                | ExternCrateDeclaration
                | ForeignModItem
                | FunctionItem
                | FunctionSignatureItem
                | ImplItem
                | InnerAttributeItem
                | MacroDefinition
                | ModItem
                | StaticItem
                | StructItem
                | TraitItem
                | TypeItem
                | UnionItem
                | UseDeclaration
        )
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

pub fn list_style(label: Label, children: &[Term]) -> Option<ListStyle> {
    let kind = Kind::of_label(label)?;
    let style = kind.list_style()?;
    let holds_statements = kind.is_macro_list()
        && children
            .iter()
            .any(|child| child.placement.statement || is_statement(child));
    Some(if holds_statements {
        ListStyle {
            holds: Holds::Statements,
            ..style
        }
    } else {
        style
    })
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

/// Words that cannot be names without `r#`, in every edition since 2018.
pub fn is_keyword(word: &[u8]) -> bool {
    matches!(
        word,
        b"abstract"
            | b"as"
            | b"async"
            | b"await"
            | b"become"
            | b"box"
            | b"break"
            | b"const"
            | b"continue"
            | b"do"
            | b"dyn"
            | b"else"
            | b"enum"
            | b"extern"
            | b"false"
            | b"final"
            | b"fn"
            | b"for"
            | b"if"
            | b"impl"
            | b"in"
            | b"let"
            | b"loop"
            | b"macro"
            | b"match"
            | b"mod"
            | b"move"
            | b"mut"
            | b"override"
            | b"priv"
            | b"pub"
            | b"ref"
            | b"return"
            | b"static"
            | b"struct"
            | b"trait"
            | b"true"
            | b"type"
            | b"typeof"
            | b"unsafe"
            | b"unsized"
            | b"use"
            | b"virtual"
            | b"where"
            | b"while"
            | b"yield"
    )
}

/// Whether an operand can end with this word, so that what follows goes on from it.
pub fn ends_operand(word: &[u8]) -> bool {
    !is_keyword(word) || matches!(word, b"true" | b"false" | b"await")
}

pub fn is_primitive(name: &[u8]) -> bool {
    matches!(name, [b'u' | b'i', size @ ..] if matches!(size, b"8" | b"16" | b"32" | b"64" | b"128" | b"size"))
        || matches!(name, b"f32" | b"f64" | b"bool" | b"char" | b"str")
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

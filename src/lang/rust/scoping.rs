//! What declares a local variable in Rust, and for which code.

use super::kind::Kind;
use super::{Rust, variables};
use crate::lang::{Access, Child, Enclosure, LocalScope, NamePosition, NamedInText, Scoping, Sees};
use crate::term::{Label, Operator, Role, Term};

impl Scoping for Rust {
    fn scope(&self, node: Term, position: NamePosition) -> LocalScope {
        use Kind::*;
        let Some(kind) = Kind::of(node) else {
            // Only `&&` can join the parts of a `let` chain.
            let ends_chain = node.label == Label::Op && node.operator() != Some(Operator::And);
            return if ends_chain {
                LocalScope::Closed
            } else {
                LocalScope::Transparent
            };
        };

        match kind {
            LetDeclaration | LetCondition => LocalScope::Declaration,
            Parameter | SelfParameter => LocalScope::Transparent,
            ConstBlock | MacroDefinition | MacroInvocation | MatchPattern => LocalScope::Closed,
            _ if kind.is_item() => LocalScope::Isolated,
            _ if position == NamePosition::Pattern => LocalScope::Transparent,
            _ => LocalScope::Closed,
        }
    }

    fn position(&self, child: Child, outer: NamePosition) -> NamePosition {
        let Some(kind) = Kind::of(child.parent) else {
            return outer;
        };

        match kind {
            _ if outer == NamePosition::Data => NamePosition::Data,
            Kind::AttributeItem | Kind::InnerAttributeItem | Kind::Attribute => NamePosition::Data,
            _ if kind.is_item() => position_in_item(kind, child),
            _ => match kind.role() {
                Some(Role::Expression) => position_in_expression(kind, child),
                Some(Role::Pattern) => position_in_pattern(kind, child),
                _ => position_in_other(kind, child, outer),
            },
        }
    }

    fn sees(&self, child: Child) -> Sees {
        use Kind::*;
        match Kind::of(child.parent) {
            Some(FunctionItem | ClosureExpression | ForExpression) if child.is_last() => {
                Sees::Patterns
            }
            Some(MatchArm | MatchPattern) if !child.is_first() => Sees::Patterns,
            Some(IfExpression) if ElseClause.is(child.term()) => Sees::Nothing,
            _ => Sees::Declarations,
        }
    }

    /// In a pattern only resolution tells a constant from a variable, so the convention decides.
    fn may_be_local(&self, name: &[u8], position: NamePosition) -> bool {
        let is_capitalized =
            || str::from_utf8(name).is_ok_and(|name| name.starts_with(char::is_uppercase));
        name != b"_" && !(position == NamePosition::Pattern && is_capitalized())
    }

    fn enclosure(&self, node: Term) -> Enclosure {
        variables::enclosure(node)
    }

    fn names_in_text<'t>(&self, text: &'t [u8]) -> Vec<(&'t [u8], NamedInText)> {
        variables::names_in_text(text)
    }

    fn access(&self, path: &[Child]) -> Access {
        variables::access(path)
    }

    fn is_mutable(&self, path: &[Child]) -> bool {
        path.last().is_some_and(|binder| binder.follows("mut"))
    }
}

fn position_in_item(kind: Kind, child: Child) -> NamePosition {
    use Kind::*;
    match kind {
        FunctionItem | FunctionSignatureItem if Parameters.is(child.term()) => {
            NamePosition::Pattern
        }
        FunctionItem if child.is_last() => NamePosition::Value,
        ConstItem | StaticItem if child.follows("=") => NamePosition::Value,
        _ => NamePosition::Other,
    }
}

fn position_in_expression(kind: Kind, child: Child) -> NamePosition {
    use Kind::*;
    match kind {
        ForExpression if child.follows("for") => NamePosition::Pattern,
        ClosureExpression if ClosureParameters.is(child.term()) => NamePosition::Pattern,
        ClosureExpression if child.follows("->") => NamePosition::Other,
        FieldExpression | MethodCall if child.follows(".") => NamePosition::Other,
        TypeCastExpression if child.follows("as") => NamePosition::Other,
        StructExpression if child.is_first() => NamePosition::Other,
        // The first `n` of `println!("{n}", n = 1)`.
        AssignmentExpression if child.is_first() && child.term().placement.role == Role::Other => {
            NamePosition::Other
        }
        _ => NamePosition::Value,
    }
}

fn position_in_pattern(kind: Kind, child: Child) -> NamePosition {
    use Kind::*;
    match kind {
        StructPattern | TupleStructPattern if child.is_first() => NamePosition::Other,
        GenericPattern | NegativeLiteral | RangePattern => NamePosition::Other,
        CapturedPattern if child.precedes("@") => NamePosition::Binder,
        MutPattern | RefPattern if child.term().label == Label::Name => NamePosition::Binder,
        _ => NamePosition::Pattern,
    }
}

fn position_in_other(kind: Kind, child: Child, outer: NamePosition) -> NamePosition {
    use Kind::*;
    let is_mutable_name = child.follows("mut") && child.term().label == Label::Name;
    match kind {
        LetDeclaration | LetCondition if is_mutable_name => NamePosition::Binder,
        LetDeclaration | LetCondition if child.follows("let") || child.follows("mut") => {
            NamePosition::Pattern
        }
        LetDeclaration if child.follows(":") => NamePosition::Other,
        MatchArm | MatchPattern if child.is_first() => NamePosition::Pattern,
        LetDeclaration | LetCondition | MatchArm | MatchPattern => NamePosition::Value,

        // The parameters of a function's type declare nothing.
        Parameter | SelfParameter if outer == NamePosition::Other => NamePosition::Other,
        Parameter if child.precedes(":") && is_mutable_name => NamePosition::Binder,
        Parameter if child.precedes(":") => NamePosition::Pattern,
        SelfParameter if child.is_last() => NamePosition::Binder,
        Parameters if child.term().placement.role == Role::Type => NamePosition::Other,
        Parameters | FieldInitializerList => outer,
        ClosureParameters | FieldPatterns | PatternArguments => NamePosition::Pattern,

        FieldPattern if child.follows(":") => NamePosition::Pattern,
        FieldPattern if child.is_last() => NamePosition::Binder,
        Field if child.follows(":") => outer,
        ShorthandFieldInitializer | MacroInvocation if child.is_last() => NamePosition::Value,

        // The second argument of `matches!`.
        _ if kind.is_macro_list() && child.term().placement.role == Role::Pattern => {
            NamePosition::Pattern
        }
        _ if kind.is_macro_list() => NamePosition::Value,
        Arguments | BaseFieldInitializer | ConstBlock | ElseClause | ExpressionStatement
        | MacroRepeat | MatchBlock => NamePosition::Value,
        ArrayType if child.follows(";") => NamePosition::Value,
        EnumVariant if child.follows("=") => NamePosition::Value,
        _ => NamePosition::Other,
    }
}

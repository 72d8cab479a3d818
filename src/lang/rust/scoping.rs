//! What declares a local variable in Rust, and for which code.

use super::kind::Kind;
use super::{Rust, variables};
use crate::lang::{Access, Child, Enclosure, Position, Scope, Scoping, Sees, Written};
use crate::term::{Label, Operator, Role, Term};

impl Scoping for Rust {
    fn scope(&self, node: Term, position: Position) -> Scope {
        use Kind::*;
        let Some(kind) = Kind::of(node) else {
            // Only `&&` can join the parts of a `let` chain.
            let ends_chain = node.label == Label::Op && node.operator() != Some(Operator::And);
            return if ends_chain {
                Scope::Closed
            } else {
                Scope::Transparent
            };
        };

        match kind {
            LetDeclaration | LetCondition => Scope::Declaration,
            Parameter | SelfParameter => Scope::Transparent,
            ConstBlock | MacroDefinition | MacroInvocation | MatchPattern => Scope::Closed,
            _ if kind.is_item() => Scope::Isolated,
            _ if position == Position::Pattern => Scope::Transparent,
            _ => Scope::Closed,
        }
    }

    fn position(&self, child: Child, outer: Position) -> Position {
        let Some(kind) = Kind::of(child.parent) else {
            return outer;
        };

        match kind {
            _ if outer == Position::Data => Position::Data,
            Kind::AttributeItem | Kind::InnerAttributeItem | Kind::Attribute => Position::Data,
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
    fn may_be_local(&self, name: &[u8], position: Position) -> bool {
        let is_capitalized =
            || str::from_utf8(name).is_ok_and(|name| name.starts_with(char::is_uppercase));
        name != b"_" && !(position == Position::Pattern && is_capitalized())
    }

    fn enclosure(&self, node: Term) -> Enclosure {
        variables::enclosure(node)
    }

    fn names_in_text<'t>(&self, text: &'t [u8]) -> Vec<(&'t [u8], Written)> {
        variables::names_in_text(text)
    }

    fn access(&self, path: &[Child]) -> Access {
        variables::access(path)
    }

    fn is_mutable(&self, path: &[Child]) -> bool {
        path.last().is_some_and(|binder| binder.follows("mut"))
    }
}

fn position_in_item(kind: Kind, child: Child) -> Position {
    use Kind::*;
    match kind {
        FunctionItem | FunctionSignatureItem if Parameters.is(child.term()) => Position::Pattern,
        FunctionItem if child.is_last() => Position::Value,
        ConstItem | StaticItem if child.follows("=") => Position::Value,
        _ => Position::Other,
    }
}

fn position_in_expression(kind: Kind, child: Child) -> Position {
    use Kind::*;
    match kind {
        ForExpression if child.follows("for") => Position::Pattern,
        ClosureExpression if ClosureParameters.is(child.term()) => Position::Pattern,
        ClosureExpression if child.follows("->") => Position::Other,
        FieldExpression | MethodCall if child.follows(".") => Position::Other,
        TypeCastExpression if child.follows("as") => Position::Other,
        StructExpression if child.is_first() => Position::Other,
        // The first `n` of `println!("{n}", n = 1)`.
        AssignmentExpression if child.is_first() && child.term().placement.role == Role::Other => {
            Position::Other
        }
        _ => Position::Value,
    }
}

fn position_in_pattern(kind: Kind, child: Child) -> Position {
    use Kind::*;
    match kind {
        StructPattern | TupleStructPattern if child.is_first() => Position::Other,
        GenericPattern | NegativeLiteral | RangePattern => Position::Other,
        CapturedPattern if child.precedes("@") => Position::Binder,
        MutPattern | RefPattern if child.term().label == Label::Name => Position::Binder,
        _ => Position::Pattern,
    }
}

fn position_in_other(kind: Kind, child: Child, outer: Position) -> Position {
    use Kind::*;
    let is_mutable_name = child.follows("mut") && child.term().label == Label::Name;
    match kind {
        LetDeclaration | LetCondition if is_mutable_name => Position::Binder,
        LetDeclaration | LetCondition if child.follows("let") || child.follows("mut") => {
            Position::Pattern
        }
        LetDeclaration if child.follows(":") => Position::Other,
        MatchArm | MatchPattern if child.is_first() => Position::Pattern,
        LetDeclaration | LetCondition | MatchArm | MatchPattern => Position::Value,

        // The parameters of a function's type declare nothing.
        Parameter | SelfParameter if outer == Position::Other => Position::Other,
        Parameter if child.precedes(":") && is_mutable_name => Position::Binder,
        Parameter if child.precedes(":") => Position::Pattern,
        SelfParameter if child.is_last() => Position::Binder,
        Parameters if child.term().placement.role == Role::Type => Position::Other,
        Parameters | FieldInitializerList => outer,
        ClosureParameters | FieldPatterns | PatternArguments => Position::Pattern,

        FieldPattern if child.follows(":") => Position::Pattern,
        FieldPattern if child.is_last() => Position::Binder,
        Field if child.follows(":") => outer,
        ShorthandFieldInitializer | MacroInvocation if child.is_last() => Position::Value,

        // The second argument of `matches!`.
        _ if kind.is_macro_list() && child.term().placement.role == Role::Pattern => {
            Position::Pattern
        }
        _ if kind.is_macro_list() => Position::Value,
        Arguments | BaseFieldInitializer | ConstBlock | ElseClause | ExpressionStatement
        | MacroRepeat | MatchBlock => Position::Value,
        ArrayType if child.follows(";") => Position::Value,
        EnumVariant if child.follows("=") => Position::Value,
        _ => Position::Other,
    }
}

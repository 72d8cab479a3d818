//! What declares a local name in Go, and for which code. Types are values here: a variable hides a
//! type, and a type parameter a variable.

use super::kind::Kind::{self, *};
use super::language::Go;
use crate::lang::{Access, Child, LocalScope, NamePosition, Scoping, Sees};
use crate::term::{Label, ParseOnDemand, Role, Term};

impl Scoping for Go {
    fn scope(&self, node: Term, position: NamePosition) -> LocalScope {
        let Some(kind) = Kind::of(node) else {
            return if node.label == Label::Op {
                LocalScope::Closed
            } else {
                LocalScope::Transparent
            };
        };
        match kind {
            FunctionDeclaration | MethodDeclaration => LocalScope::Isolated,
            RangeClause | ShortVarDeclaration => LocalScope::Declaration,
            // What a file declares is no local.
            _ if position == NamePosition::Other => LocalScope::Closed,
            ConstSpec | VarSpec => LocalScope::Declaration,
            ConstDeclaration
            | SpecList
            | TypeAlias
            | TypeDeclaration
            | TypeSpec
            | VarDeclaration
            | ExpressionList
            | ForClause
            | LabeledStatement
            | NameList
            | ParameterDeclaration
            | ParameterList
            | VariadicParameterDeclaration => LocalScope::Transparent,
            _ => LocalScope::Closed,
        }
    }

    fn position(&self, child: Child, outer: NamePosition) -> NamePosition {
        let Some(kind) = Kind::of(child.parent) else {
            return if child.parent.label == Label::Op {
                NamePosition::Value
            } else {
                outer
            };
        };
        let is_names = NameList.is(child.term());
        let declared = if outer == NamePosition::Other {
            outer
        } else {
            NamePosition::Binder
        };
        match kind {
            _ if outer == NamePosition::Data => outer,
            BreakStatement | ContinueStatement | GotoStatement => NamePosition::Data,
            ImportDeclaration | PackageClause => NamePosition::Data,
            SourceFile => NamePosition::Other,
            ConstDeclaration | SpecList | TypeDeclaration | VarDeclaration => outer,
            ExpressionList | NameList => outer,

            ConstSpec | VarSpec if is_names => declared,
            TypeAlias | TypeSpec if child.is_first() => declared,
            FieldDeclaration if is_names => NamePosition::Other,
            _ if is_names || child.precedes(":=") => NamePosition::Binder,

            FunctionDeclaration | MethodDeclaration if is_declared_name(child) => {
                NamePosition::Other
            }
            LabeledStatement | MethodElem if child.is_first() => NamePosition::Other,
            SelectorExpression if child.is_last() => NamePosition::Other,
            KeyedElement if child.term().placement.role == Role::Member => {
                NamePosition::ValueOrField
            }
            _ => NamePosition::Value,
        }
    }

    fn sees(&self, child: Child) -> Sees {
        match Kind::of(child.parent) {
            Some(FuncLiteral | FunctionDeclaration | MethodDeclaration)
                if Block.is(child.term()) =>
            {
                Sees::Patterns
            }
            Some(TypeSwitchStatement) if child.is_last() => Sees::Patterns,
            Some(TypeAlias | TypeSpec) if !child.is_first() => Sees::Patterns,
            _ => Sees::Declarations,
        }
    }

    /// Type parameters are seen by one another, and by the rest of the signature.
    fn hoisted<'a>(&self, child: Child<'a>, _source: &dyn ParseOnDemand<'a>) -> Vec<Term<'a>> {
        let list = child.term();
        let mut names = Vec::new();
        if TypeParameterList.is(list) {
            let lists = list.children.iter().filter_map(|it| it.children.first());
            names.extend(lists.flat_map(|it| it.children));
        } else if MethodDeclaration.is(child.parent) && child.index == 1 {
            let mut inner = std::iter::successors(Some(list), |it| it.children.last().copied());
            names.extend(
                inner
                    .find(|it| Indices.is(it))
                    .into_iter()
                    .flat_map(|it| it.children),
            );
        }
        names.retain(|it: &Term| it.label == Label::Name);
        names
    }

    fn may_be_local(&self, name: &[u8], _position: NamePosition) -> bool {
        name != b"_"
    }

    /// `a, b := …` declares only the names that its block lacks.
    fn may_only_assign(&self, path: &[Child]) -> bool {
        matches!(path, [declaration, name] | [_, declaration, name]
            if ShortVarDeclaration.is(declaration.parent) && name.parent.children.len() > 1)
    }

    fn access(&self, path: &[Child]) -> Access {
        for (depth, child) in path.iter().enumerate().rev() {
            let outer = path[..depth].last();
            let is_assigned = || {
                outer.is_some_and(|it| {
                    matches!(Kind::of(it.parent), Some(AssignmentStatement | RangeClause))
                        && it.is_first()
                })
            };
            match Kind::of(child.parent) {
                Some(IndexExpression | SelectorExpression) if child.is_first() => {}
                Some(ExpressionList) if is_assigned() => return Access::Changes,
                Some(DecStatement | IncStatement) => return Access::Changes,
                Some(UnaryExpression) if child.follows("&") => return Access::Changes,
                // A method may take its receiver's address, and a slice that of an array.
                Some(CallExpression) if child.is_first() && SelectorExpression.is(child.term()) => {
                    return Access::MayChange;
                }
                Some(SliceExpression) if child.is_first() => return Access::MayChange,
                _ => break,
            }
        }
        Access::Reads
    }

    fn is_mutable(&self, path: &[Child]) -> bool {
        !path.iter().rev().take(2).any(|it| ConstSpec.is(it.parent))
    }
}

/// That of a function or a method, as against a result's type.
fn is_declared_name(child: Child) -> bool {
    child.index == 1 + usize::from(MethodDeclaration.is(child.parent))
}

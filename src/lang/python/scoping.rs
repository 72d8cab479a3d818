//! What declares a local variable in Python, and for which code. A name that a function binds
//! anywhere is its own throughout. Those of modules and classes are no locals.

use rustc_hash::FxHashSet;

use super::kind::Kind::{self, *};
use super::kind::Unparsed;
use super::language::Python;
use crate::lang::{Access, Child, LocalScope, NamePosition, Scoping, Sees};
use crate::term::{Label, ParseOnDemand, Role, Term, with_stack};

impl Scoping for Python {
    fn scope(&self, node: Term, _position: NamePosition) -> LocalScope {
        match Kind::of(node) {
            Some(ForInClause) => LocalScope::Declaration,
            Some(FunctionDefinition | ClassDefinition | Lambda) => LocalScope::Closed,
            Some(kind) if kind.is_comprehension() => LocalScope::Closed,
            _ => LocalScope::Transparent,
        }
    }

    fn position(&self, child: Child, outer: NamePosition) -> NamePosition {
        use NamePosition::*;
        let Some(kind) = Kind::of(child.parent) else {
            return Value;
        };
        match (kind, child.term().placement.role) {
            _ if outer == Data || TypeParameters.is(child.term()) => Data,
            (ImportFromStatement, _) if !child.is_last() => Data,
            (AliasedImport, _) if child.is_first() => Data,
            (DottedName, _) if child.is_last() => Data,
            (_, Role::Member) => Other,
            (_, Role::Parameter) => Binder,
            (ForInClause, _) if child.follows("for") => Binder,
            (Tuple | List | ListSplat, _) if matches!(outer, Binder | Target) => outer,
            _ if is_target(child) => Target,
            _ => Value,
        }
    }

    /// The first iterable of a comprehension does not see its variables.
    fn sees(&self, child: Child) -> Sees {
        match Clauses.is(child.term()) {
            true => Sees::Nothing,
            false => Sees::Declarations,
        }
    }

    fn hoisted<'a>(&self, child: Child<'a>, source: &dyn ParseOnDemand<'a>) -> Vec<Term<'a>> {
        let mut binders = Binders {
            source,
            found: Vec::new(),
            outer_names: FxHashSet::default(),
        };
        match Kind::of(child.parent) {
            Some(FunctionDefinition | Lambda) if child.is_last() => binders.function(child.parent),
            Some(kind) if kind.is_comprehension() => {
                let next = child.parent.children.get(child.index + 1);
                for clause in next
                    .filter(|it| Clauses.is(it))
                    .map_or(&[][..], |it| it.children)
                {
                    binders.collect(clause, NamePosition::Value, NamePosition::Binder);
                }
            }
            _ => {}
        }
        binders.found
    }

    fn has_own_locals(&self, item: Term) -> bool {
        match Unparsed::of(item) {
            Some(_) => ["def ", "async def ", "class ", "@"]
                .iter()
                .any(|it| item.text.starts_with(it.as_bytes())),
            None => matches!(
                Kind::of(item.undecorated()),
                Some(FunctionDefinition | ClassDefinition)
            ),
        }
    }

    fn has_function_scope(&self) -> bool {
        true
    }

    fn binds_in_expression(&self, label: Label) -> bool {
        matches!(
            Kind::of_label(label),
            Some(ForInClause | Lambda | NamedExpression)
        )
    }

    fn may_be_local(&self, name: &[u8], position: NamePosition) -> bool {
        name != b"_" || position != NamePosition::Pattern
    }

    fn access(&self, path: &[Child]) -> Access {
        for &child in path.iter().rev() {
            match Kind::of(child.parent) {
                Some(Tuple | List | ListSplat) => {}
                Some(Attribute | Subscript) if child.is_first() => {}
                Some(Call) if child.is_first() && Attribute.is(child.term()) => {
                    return Access::MayChange;
                }
                _ if is_target(child) => return Access::Changes,
                _ => break,
            }
        }
        Access::Reads
    }

    fn is_mutable(&self, _path: &[Child]) -> bool {
        true
    }
}

/// Whether a statement, or a `:=`, binds or unbinds what stands here.
fn is_target(child: Child) -> bool {
    match Kind::of(child.parent) {
        Some(Assignment) => !child.is_last(),
        Some(AnnotatedAssignment | AugmentedAssignment | NamedExpression) => child.is_first(),
        Some(ForStatement) => child.follows("for"),
        Some(WithItem | ExceptClause) => child.follows("as"),
        Some(FunctionDefinition) => child.follows("def"),
        Some(ClassDefinition) => child.follows("class"),
        Some(TypeAliasStatement) => child.follows("type"),
        Some(Targets | NameList | ImportList | ImportedNames | AliasedImport | DottedName) => true,
        _ => child.term().label == Label::Name && child.term().placement.role == Role::Pattern,
    }
}

struct Binders<'a, 's> {
    source: &'s dyn ParseOnDemand<'a>,
    found: Vec<Term<'a>>,
    /// Those that it declares `global` or `nonlocal`, or imports. An import is an item's name.
    outer_names: FxHashSet<&'a [u8]>,
}

impl<'a> Binders<'a, '_> {
    /// The first binding of a name comes last, and so counts as its declaration.
    fn function(&mut self, function: Term<'a>) {
        let lists = function
            .children
            .iter()
            .filter(|it| Parameters.is(it) || LambdaParameters.is(it));
        for list in lists {
            self.collect(list, NamePosition::Value, NamePosition::Binder);
        }
        if let Some(body) = function.children.last() {
            self.collect(body, NamePosition::Value, NamePosition::Target);
        }
        self.found.retain(|it| !self.outer_names.contains(it.text));
        self.found.reverse();
    }

    /// Adds the names in the `wanted` position, apart from those of inner scopes.
    fn collect(&mut self, term: Term<'a>, position: NamePosition, wanted: NamePosition) {
        if term.label == Label::Name {
            return self.found.extend((position == wanted).then_some(term));
        }
        let parent = self.source.parsed(term);
        let kind = Kind::of(parent);
        let has_own_binders = kind.is_some_and(|it| it == Lambda || it.is_comprehension());
        if has_own_binders && wanted == NamePosition::Binder {
            return;
        }

        let known = self.found.len();
        for index in 0..parent.children.len() {
            let child = Child { parent, index };
            if !(child.is_last()
                && matches!(kind, Some(FunctionDefinition | ClassDefinition | Lambda)))
            {
                let position = Python::LANGUAGE.position(child, position);
                with_stack(|| self.collect(child.term(), position, wanted));
            }
        }
        if matches!(kind, Some(NameList | ImportList | ImportedNames)) {
            self.outer_names
                .extend(self.found.drain(known..).map(|it| it.text));
        }
    }
}

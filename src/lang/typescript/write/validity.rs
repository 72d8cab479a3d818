//! What a compiler rejects among the children of one node, though the grammar reads it.

use crate::lang::Child;
use crate::lang::typescript::kind::Kind::{self, *};
use crate::lang::typescript::kind::{has_token, is_intrinsic_tag, is_optional_link};
use crate::lang::typescript::language::Dialect;
use crate::term::{Label, NothingUnparsed, Role, Term, equal};

/// The nodes whose change is at fault. What was as wrong in the source is let be.
pub fn faults(parent: Term<'_>, dialect: Dialect) -> Vec<Term<'_>> {
    let old_children = parent.original().map_or(&[][..], |it| it.children);
    let is_new = |child: &Child| {
        !old_children
            .get(child.index)
            .is_some_and(|old| std::ptr::eq(*old, child.term()))
    };
    let is_wrong = |&child: &Child| {
        !fits(child) || (dialect == Dialect::JavaScript && is_only_typescript(child))
    };

    let children = (0..parent.children.len()).map(|index| Child { parent, index });
    children
        .filter(is_wrong)
        .filter(is_new)
        .map(Child::term)
        .collect()
}

fn fits(child: Child) -> bool {
    let term = child.term();
    if child.parent.label == Label::Decorated && child.is_last() {
        let is_default = child
            .parent
            .children
            .iter()
            .any(|it| Modifiers.is(it) && has_token(it, "default"));
        return !is_default || may_be_default_export(term);
    }
    let Some(parent) = Kind::of(child.parent).filter(|_| term.label != Label::Token) else {
        return true;
    };
    match (parent, Kind::of(term)) {
        (_, Some(RestPattern)) => {
            child.is_last() || matches!(parent, RequiredParameter | OptionalParameter | SparseArray)
        }
        (Array | Arguments | JsxExpression | Object | SparseArray, Some(SpreadElement)) => true,
        (_, Some(SpreadElement)) => false,
        (AssignmentExpression, _) if child.is_first() => is_target(term) || is_pattern(term),
        (ForInStatement, _) if child.follows("(") => is_target(term) || is_pattern(term),
        (AugmentedAssignmentExpression, _) if child.is_first() => is_target(term),
        (UpdateExpression, _) => is_target(term),
        _ if child.is_first() && is_optional_link(child.parent) => !is_super(term),
        (UnaryExpression, _) if child.follows("delete") => term.label != Label::Name,
        (LexicalDeclaration, Some(Declarators)) if child.follows("const") => {
            child.parent.original().is_some()
                || has_values(term)
                || child.parent.layout_source().is_some_and(is_ambient_const)
        }
        (JsxOpeningElement, _) if child.is_first() => !hides_component(child),
        (JsxElement, _) if child.is_first() || child.index == 2 => tags_agree(child.parent),
        (SwitchBody, Some(SwitchDefault)) => {
            child
                .parent
                .children
                .iter()
                .filter(|it| SwitchDefault.is(it))
                .count()
                == 1
        }
        (TypeArguments | TypeParameters, _) => true,
        (_, Some(TypeArguments | TypeParameters)) => !term.children.is_empty(),
        _ => true,
    }
}

fn may_be_default_export(declaration: Term) -> bool {
    !matches!(
        Kind::of(declaration),
        Some(
            EnumDeclaration
                | LexicalDeclaration
                | Module
                | TypeAliasDeclaration
                | VariableDeclaration
        )
    )
}

fn is_super(term: Term) -> bool {
    term.text == b"super" || has_token(term, "super")
}

fn has_values(declarators: Term) -> bool {
    declarators.children.iter().all(|it| has_token(it, "="))
}

/// A `const` of the source lacks a value only under `declare`, or in a `.d.ts` file.
fn is_ambient_const(declaration: Term) -> bool {
    let lacks_value = |part: &Term| Declarators.is(part) && !has_values(part);
    has_token(declaration, "const") && declaration.children.iter().any(lacks_value)
}

fn is_pattern(term: Term) -> bool {
    matches!(
        Kind::of(term),
        Some(ArrayPattern | ObjectPattern | SparseArray)
    )
}

fn is_target(mut term: Term) -> bool {
    while let (Some(AsExpression | NonNullExpression | SatisfiesExpression), [inner, ..]) =
        (Kind::of(term), term.children)
    {
        term = inner;
    }
    match Kind::of(term) {
        Some(MemberExpression | SubscriptExpression) => !is_optional_link(term),
        Some(TypeAssertion) => true,
        _ => term.label == Label::Name,
    }
}

/// Whether a component has got a name that would make an element of the host of it.
fn hides_component(name: Child) -> bool {
    let old = name.parent.original().and_then(|it| it.children.first());
    let term = name.term();
    term.label == Label::Name
        && is_intrinsic_tag(term.text)
        && old.is_some_and(|it| it.placement.role == Role::Expression)
}

fn tags_agree(element: Term) -> bool {
    let opening = element.children.first().and_then(|it| it.children.first());
    let opening = opening.map(|&it| {
        if InstantiationExpression.is(it) {
            it.children[0]
        } else {
            it
        }
    });
    match (opening, element.children) {
        (Some(opening), [_, _, closing, _]) => equal(&NothingUnparsed, opening, closing),
        (opening, parts) => opening.is_none() && parts.len() == 3,
    }
}

fn is_only_typescript(child: Child) -> bool {
    let term = child.term();
    let is_in_import = matches!(
        Kind::of(child.parent),
        Some(ExportSpecifier | ExportStatement | ImportSpecifier | ImportStatement)
    );
    match Kind::of(term) {
        _ if term.original().is_some() => false,
        Some(
            AmbientDeclaration | EnumDeclaration | InterfaceDeclaration | Module
            | TypeAliasDeclaration,
        ) => true,
        Some(AsExpression | NonNullExpression | SatisfiesExpression | TypeAssertion) => true,
        Some(ImplementsClause | OptionalParameter | TypeArguments | TypeParameters) => true,
        Some(Modifiers) => term.children.iter().any(|it| {
            !["accessor", "default", "export", "static"]
                .iter()
                .any(|word| it.is_token(word))
        }),
        _ => term.placement.role == Role::Type || (is_in_import && term.is_token("type")),
    }
}

//! What rustc rejects in a changed node. tree-sitter accepts most of it, and reading back would find the
//! rest without saying which node is at fault.

use super::kind::{Kind, is_item, is_statement, list_style};
use crate::term::{Label, Role, Term};

/// The children that cannot stand where they do.
pub fn misplaced(parent: Term<'_>) -> Vec<Term<'_>> {
    let holds_statements =
        list_style(parent.label, parent.children).is_some_and(|style| style.separator().is_none());
    // A file of statements, such as a snippet from an editor, may stay one.
    let holds_items = matches!(
        Kind::of(parent),
        Some(Kind::SourceFile | Kind::DeclarationList)
    ) && parent
        .original()
        .is_none_or(|old| old.children.iter().all(|child| is_item(child)));
    let is_wrong = |&(index, child): &(usize, &Term)| match Kind::of(child) {
        _ if holds_items && !is_item(child) => !Kind::EmptyStatement.is(child),
        Some(Kind::InnerAttributeItem) => {
            holds_statements
                && index > 0
                && !Kind::InnerAttributeItem.is(parent.children[index - 1])
        }
        Some(Kind::AttributeItem | Kind::Error) => false,
        Some(kind) if kind.is_statement() => {
            !(holds_statements
                || parent.label == Label::Decorated
                || Kind::ExpressionStatement.is(parent))
        }
        _ => {
            is_out_of_order(parent, index)
                || is_no_name(parent, index)
                || cannot_be_decorated(parent, index)
        }
    };
    let own = parent
        .children
        .iter()
        .enumerate()
        .filter(is_wrong)
        .map(|(_, child)| *child);
    own.chain(foreign_members(parent)).collect()
}

fn is_out_of_order(parent: Term, index: usize) -> bool {
    let is_last = index + 1 == parent.children.len();
    match Kind::of(parent.children[index].undecorated()) {
        Some(Kind::BaseFieldInitializer | Kind::VariadicParameter) => {
            !is_last && parent.label != Label::Decorated
        }
        Some(Kind::RemainingFieldPattern) => !is_last && Kind::FieldPatterns.is(parent),
        Some(Kind::SelfParameter) => index > 0 && Kind::Parameters.is(parent),
        _ => false,
    }
}

/// Whether something that cannot be a name stands after a dot, or names a declaration.
fn is_no_name(parent: Term, index: usize) -> bool {
    let child = parent.children[index];
    let is_reserved = child.label == Label::Name
        && matches!(child.text, b"self" | b"Self" | b"super" | b"crate" | b"_");
    match Kind::of(parent) {
        Some(Kind::FieldExpression | Kind::MethodCall) if index == 2 => {
            is_reserved || !child.children.is_empty()
        }
        Some(Kind::Field) => is_reserved && index == 0,
        Some(Kind::UseDeclaration | Kind::ExternCrateDeclaration | Kind::ConstItem) => false,
        Some(kind) => {
            kind.is_item()
                && is_reserved
                && matches!(child.placement.role, Role::Other | Role::TypeName)
        }
        None => false,
    }
}

/// An attribute before `a + b` would belong to `a`.
fn cannot_be_decorated(parent: Term, index: usize) -> bool {
    let child = parent.children[index];
    let is_infix = child.label == Label::Op
        || matches!(
            Kind::of(child),
            Some(Kind::TypeCastExpression | Kind::RangeExpression)
        );
    parent.label == Label::Decorated
        && is_infix
        && parent
            .original()
            .is_none_or(|old| old.undecorated().label != child.label)
}

/// The items in an `impl` or `trait` that only a module can hold.
fn foreign_members(parent: Term<'_>) -> impl Iterator<Item = Term<'_>> {
    use Kind::*;
    let body = parent
        .children
        .last()
        .filter(|_| matches!(Kind::of(parent), Some(ImplItem | TraitItem)));
    let is_member = |kind| {
        matches!(
            kind,
            AssociatedType
                | ConstItem
                | FunctionItem
                | FunctionSignatureItem
                | TypeItem
                | Error
                | AttributeItem
                | InnerAttributeItem
        )
    };
    let is_foreign = move |item: &Term| {
        is_statement(item)
            && Kind::of(item.undecorated()).is_some_and(|kind| kind.is_item() && !is_member(kind))
    };
    body.into_iter()
        .flat_map(|body| body.children.iter().copied())
        .filter(is_foreign)
}

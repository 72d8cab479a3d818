//! What rustc rejects in a changed node. tree-sitter accepts most of it, and reading back would
//! find the rest without saying which node is at fault.

use super::Rust;
use super::kind::{Kind, is_item, is_statement};
use crate::lang::backend::Grammar;
use crate::term::{Label, Role, Term};

/// The children that cannot stand where they do.
pub fn misplaced(parent: Term<'_>) -> Vec<Term<'_>> {
    let style = Rust::style_of_list(parent.label, parent.children);
    let holds = if holds_only_items(parent) {
        Content::Items
    } else if style.is_some_and(|style| style.is_block()) {
        Content::Statements
    } else {
        Content::Other
    };

    let mut found = foreign_members(parent);
    for (index, &child) in parent.children.iter().enumerate() {
        if is_misplaced(parent, index, holds) {
            found.push(child);
        }
    }
    found.extend(bad_name(parent));
    found
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Content {
    Items,
    Statements,
    Other,
}

/// A file of statements, such as a snippet from an editor, may stay one.
fn holds_only_items(parent: Term) -> bool {
    let had_only_items = |old: Term| old.children.iter().all(|child| is_item(child));
    matches!(
        Kind::of(parent),
        Some(Kind::SourceFile | Kind::DeclarationList)
    ) && parent.original().is_none_or(had_only_items)
}

fn is_misplaced(parent: Term, index: usize, holds: Content) -> bool {
    let child = parent.children[index];
    if holds == Content::Items && !is_item(child) {
        return !Kind::EmptyStatement.is(child);
    }

    match Kind::of(child) {
        Some(Kind::InnerAttributeItem) => {
            let previous = parent.children[..index].last();
            holds != Content::Other
                && previous.is_some_and(|previous| !Kind::InnerAttributeItem.is(previous))
        }
        Some(Kind::AttributeItem | Kind::Error) => false,
        Some(kind) if kind.is_statement() => {
            let wraps_statement =
                parent.label == Label::Decorated || Kind::ExpressionStatement.is(parent);
            holds == Content::Other && !wraps_statement
        }
        _ => is_out_of_order(parent, index) || cannot_be_decorated(parent, child),
    }
}

fn is_out_of_order(parent: Term, index: usize) -> bool {
    let is_last = index + 1 == parent.children.len();
    match Kind::of(parent.children[index].undecorated()) {
        Some(Kind::BaseFieldInitializer | Kind::VariadicParameter) => {
            !is_last && parent.label != Label::Decorated
        }
        Some(Kind::RemainingFieldPattern) => !is_last && Kind::FieldPatterns.is(parent),
        // If it expands to nothing, the comma after it is one too many.
        Some(Kind::MacroRepetition) => {
            let style = Rust::style_of_list(parent.label, parent.children);
            !is_last && parent.original().is_none() && style.is_some_and(|style| !style.is_block())
        }
        Some(Kind::SelfParameter) => index > 0 && Kind::Parameters.is(parent),
        _ => false,
    }
}

/// What stands after a dot or names a declaration, if it cannot be a name.
fn bad_name(parent: Term<'_>) -> Option<Term<'_>> {
    use Kind::*;
    let is_reserved = |name: Term| {
        name.label == Label::Name
            && matches!(name.text, b"self" | b"Self" | b"super" | b"crate" | b"_")
    };

    match (Kind::of(parent)?, parent.children) {
        (FieldExpression | MethodCall, [_receiver, _dot, member, ..]) => {
            let is_word = member.children.is_empty() || Metavariable.is(member);
            (is_reserved(member) || !is_word).then_some(member)
        }
        (Field, [name, ..]) => is_reserved(name).then_some(name),
        (UseDeclaration | ExternCrateDeclaration | ConstItem, _) => None,
        (kind, children) if kind.is_item() => children.iter().copied().find(|child| {
            is_reserved(child) && matches!(child.placement.role, Role::Other | Role::TypeName)
        }),
        _ => None,
    }
}

/// An attribute before `a + b` would belong to `a`.
fn cannot_be_decorated(parent: Term, child: Term) -> bool {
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
fn foreign_members(parent: Term<'_>) -> Vec<Term<'_>> {
    use Kind::*;
    let (Some(ImplItem | TraitItem), [.., body]) = (Kind::of(parent), parent.children) else {
        return Vec::new();
    };

    let is_foreign = |item: &Term| match Kind::of(item.undecorated()) {
        Some(AssociatedType | ConstItem | FunctionItem | FunctionSignatureItem | TypeItem) => false,
        Some(Error | AttributeItem | InnerAttributeItem) | None => false,
        Some(kind) => kind.is_item() && is_statement(item),
    };
    body.children.iter().copied().filter(is_foreign).collect()
}

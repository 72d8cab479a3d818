//! The `size` of the pattern `R { size }` is both a field and a variable. Its value has one child,
//! so a traversal visits the long form `size: size`, in which either can change alone.

use super::kind::Kind;
use super::legalize::Speller;
use crate::term::{Arena, Label, NothingUnparsed, Placement, Role, Term, equal};

/// `None` if the field is already written in full.
pub fn long_form<'a>(field: Term<'a>, arena: &'a Arena) -> Option<Term<'a>> {
    let [modifiers @ .., name] = field.children else {
        return None;
    };
    let is_modifier = |child: &Term| child.is_token("ref") || child.is_token("mut");
    if name.label != Label::Name || !modifiers.iter().all(is_modifier) {
        return None;
    }

    let speller = Speller { arena };
    let in_role = |role| Placement {
        role,
        gap: None,
        ..name.placement
    };
    let mut pattern = arena.with_placement(name, in_role(Role::Pattern));
    for modifier in modifiers.iter().rev() {
        let kind = if modifier.is_token("ref") {
            Kind::RefPattern
        } else {
            Kind::MutPattern
        };
        let placement = Placement {
            span: field.placement.span,
            anchor: None,
            ..in_role(Role::Pattern)
        };
        pattern = speller.node(kind, &[speller.tight(modifier), pattern], placement);
    }

    let member = arena.with_placement(name, in_role(Role::Member));
    let children = [member, speller.token(":", field), pattern];
    Some(speller.node(Kind::FieldPattern, &children, field.placement))
}

/// `long`, which was made from `field`, in shorthand again if its two names still agree.
pub fn short_form<'a>(field: Term<'a>, long: Term<'a>, arena: &'a Arena) -> Term<'a> {
    let [member, _colon, pattern] = long.children else {
        return long;
    };

    let mut children = Vec::new();
    let mut variable = *pattern;
    while let (Some(Kind::RefPattern | Kind::MutPattern), [modifier, inner]) =
        (Kind::of(variable), variable.children)
    {
        children.push(*modifier);
        variable = inner;
    }
    if !equal(&NothingUnparsed, member, variable) {
        return long;
    }

    children.push(member);
    if children.len() == field.children.len() && field.original().is_some() {
        return arena.edited(field, &children);
    }
    Speller { arena }.node(Kind::FieldPattern, &children, field.placement)
}

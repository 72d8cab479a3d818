//! The other ways to write what a quote shows, which a rule about it matches too.

use crate::lang::Sides;
use crate::lang::go::kind::Kind::{self, *};
use crate::term::{Form, Pattern, Slot};

pub fn other_forms(written: &Sides, first_free: Slot) -> Vec<Sides> {
    let form = in_group(written).or_else(|| with_tag(written, first_free));
    Vec::from_iter(form)
}

fn kind_of(pattern: &Pattern) -> Option<Kind> {
    Kind::of_label(pattern.label()?)
}

/// The one specification of a declaration such as `var x = 1`, as it stands in `var (…)`.
fn specification(declaration: &Pattern) -> Option<Pattern> {
    let is_spec = |it| {
        matches!(
            kind_of(it),
            Some(ConstSpec | ImportSpec | TypeAlias | TypeSpec | VarSpec)
        )
    };
    match declaration.children() {
        [_, spec] if kind_of(declaration)?.is_declaration() && is_spec(spec) => Some(Pattern {
            statement: true,
            gap: None,
            ..spec.clone()
        }),
        _ => None,
    }
}

/// A group has one keyword, so the right side must keep that, or delete.
fn in_group(Sides { left, right }: &Sides) -> Option<Sides> {
    let right = match specification(right) {
        Some(spec) if right.label() == left.label() => spec,
        _ => right.is_empty_run().then(|| right.clone())?,
    };
    let left = specification(left)?;
    Some(Sides { left, right })
}

/// A field's tag need not be written, and stays.
fn with_tag(written: &Sides, tag: Slot) -> Option<Sides> {
    let lacks_tag = |field: &Pattern| match field.children() {
        _ if kind_of(field) != Some(FieldDeclaration) => false,
        [first, _] => kind_of(first) == Some(NameList),
        children => children.len() == 1,
    };
    let add_tag = |field: &mut Pattern| {
        if let Form::Node(node) = &mut field.form {
            node.children.push(Form::Capture(tag).into());
        }
    };

    // After a lone type, the capture would take the type of a named field.
    let mut form = written.clone();
    (lacks_tag(&form.left) && form.left.children().len() == 2).then(|| add_tag(&mut form.left))?;
    if lacks_tag(&form.right) {
        add_tag(&mut form.right);
    }
    Some(form)
}

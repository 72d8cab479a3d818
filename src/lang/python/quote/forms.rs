//! What else a quote that reads as a statement may be meant as, which a rule about it matches too.

use crate::lang::Sides;
use crate::lang::python::kind::Kind::{self, *};
use crate::term::{Form, Gap, Label, Pattern, Role};

pub fn other_forms(written: &Sides) -> Vec<Sides> {
    let readings = [as_keyword, as_entry];
    let form = readings.into_iter().find_map(|reading| {
        let left = reading(&written.left)?;
        let is_value = written.right.role == Role::Expression || written.right.is_empty_run();
        let right = reading(&written.right).or_else(|| is_value.then(|| written.right.clone()))?;
        Some(Sides { left, right })
    });
    Vec::from_iter(form)
}

fn relabelled(pattern: &Pattern, kind: Kind) -> Pattern {
    let mut pattern = Pattern {
        role: kind.role(),
        statement: false,
        ..pattern.clone()
    };
    if let Form::Node(node) = &mut pattern.form {
        node.label = kind.label();
    }
    pattern
}

/// `key=value`, where no space shows that it is an assignment.
fn as_keyword(pattern: &Pattern) -> Option<Pattern> {
    let [name, sign, _] = pattern.children() else {
        return None;
    };
    let is_name = name.label().is_none_or(|it| it == Label::Name);
    let is_tight = sign.gap.as_ref().is_none_or(Gap::is_empty);
    if pattern.label() != Some(Assignment.label()) || !is_name || !is_tight {
        return None;
    }

    let mut keyword = relabelled(pattern, KeywordArgument);
    if let Form::Node(node) = &mut keyword.form {
        node.children[0].role = Role::Member;
    }
    Some(keyword)
}

/// `"key": value`. A string cannot be annotated.
fn as_entry(pattern: &Pattern) -> Option<Pattern> {
    let is_entry = pattern.label() == Some(AnnotatedAssignment.label())
        && matches!(pattern.children(), [key, _, _] if key.label() == Some(StringLiteral.label()));
    is_entry.then(|| relabelled(pattern, Pair))
}

//! Whether code uses a variable, and whether a name is such a use.

use std::ops::ControlFlow;

use super::mentions::{MentionKind, Reader};
use crate::term::{Label, Term};

/// Whether `code` surely uses none of the variables that `pattern` has.
pub fn is_unused<'a>(reader: Reader<'a, '_>, pattern: Term<'a>, code: Term<'a>) -> bool {
    let variables = variables(reader, pattern);
    let names: Vec<_> = variables.iter().map(|variable| variable.name).collect();

    let search = reader.mentions_of(&names, code, &mut |mention, locals| {
        if mention.may_read_outer(locals) {
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    });
    search.is_continue()
}

/// Whether `name` reads a variable that `pattern` declares or reads. Both are parts of `code`.
pub fn is_use_of<'a>(
    reader: Reader<'a, '_>,
    name: Term<'a>,
    pattern: Term<'a>,
    code: Term<'a>,
) -> bool {
    let mut variables = variables(reader, pattern);
    variables.retain(|variable| variable.name == name.text);
    if name.label != Label::Name || variables.is_empty() {
        return false;
    }
    let Some(binders) = binders_of_use(reader, name, code) else {
        return false;
    };

    variables.iter().any(|variable| {
        binders.iter().any(|binder| is_same(binder, variable.term))
            || binders_of_use(reader, variable.term, code).is_some_and(|theirs| {
                match (theirs.first(), binders.first()) {
                    (Some(theirs), Some(ours)) => is_same(theirs, ours),
                    (theirs, ours) => theirs.is_none() && ours.is_none(),
                }
            })
    })
}

struct Variable<'a> {
    name: &'a [u8],
    term: Term<'a>,
}

/// A macro in a pattern may declare any name that it is given.
fn variables<'a>(reader: Reader<'a, '_>, pattern: Term<'a>) -> Vec<Variable<'a>> {
    if pattern.label == Label::Name {
        let (name, term) = (pattern.text, pattern);
        return vec![Variable { name, term }];
    }

    let mut variables = Vec::new();
    reader.all_mentions(pattern, &mut |mention, _| {
        if mention.kind != MentionKind::Other {
            let (name, term) = (mention.name, mention.term);
            variables.push(Variable { name, term });
        }
    });
    variables
}

/// The binders in `code` that `name` refers to. `None` if it is no use of a variable there.
fn binders_of_use<'a>(
    reader: Reader<'a, '_>,
    name: Term<'a>,
    code: Term<'a>,
) -> Option<Vec<Term<'a>>> {
    let mut binders = None;
    let _stopped = reader.mentions_of(&[name.text], code, &mut |mention, locals| {
        if mention.kind != MentionKind::Use || !is_same(mention.term, name) {
            return ControlFlow::Continue(());
        }
        binders = Some(locals.binders_of(name.text).collect());
        ControlFlow::Break(())
    });
    binders
}

/// Whether two nodes are one name of the code. A shorthand has two at one span.
pub(super) fn is_same(left: Term, right: Term) -> bool {
    let is_copy = left.source_span().is_some()
        && left.source_span() == right.source_span()
        && left.placement.role == right.placement.role;
    is_copy || std::ptr::eq(left, right)
}

//! Keeps the lines of a comprehension that a rule gives other brackets.

use crate::lang::python::kind::Kind::{self, *};
use crate::term::{Arena, Gap, INDENTED_LINE, NEW_LINE, Placement, Term, with_stack};
use crate::text::{has_line_break, starts_line};

pub fn with_their_lines<'a>(term: Term<'a>, source: &[u8], arena: &'a Arena) -> Term<'a> {
    if term.is_pristine() {
        return term;
    }
    let inner = |child: &Term<'a>| with_stack(|| with_their_lines(child, source, arena));
    let mut children: Vec<_> = term.children.iter().map(inner).collect();

    let mut set_gap = |index: usize, gap: &'static Gap| {
        let placement = Placement {
            gap: Some(gap),
            ..children[index].placement
        };
        children[index] = arena.with_placement(children[index], placement);
    };
    match (Kind::of(term), term.children) {
        (Some(ArgumentList), [only])
            if GeneratorExpression.is(only) && had_lines(only, source).is_some() =>
        {
            set_gap(0, &INDENTED_LINE);
        }
        (Some(kind), _) if kind.is_comprehension() => match (kind, had_lines(term, source)) {
            (GeneratorExpression, Some(Lines::Several)) => set_gap(1, &NEW_LINE),
            (GeneratorExpression, _) | (_, None) => {}
            (_, Some(lines)) => {
                set_gap(1, &INDENTED_LINE);
                if lines == Lines::Several {
                    set_gap(2, &INDENTED_LINE);
                }
                set_gap(3, &NEW_LINE);
            }
        },
        _ => {}
    }

    let is_same = children
        .iter()
        .zip(term.children)
        .all(|(new, old)| std::ptr::eq(*new, *old));
    if is_same {
        term
    } else {
        arena.edited(term, &children)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Lines {
    /// The first clause goes on from the element, and a later one starts a line.
    BetweenClauses,
    /// The first clause starts a line.
    Several,
}

/// `None` unless it is new, and the source broke its clauses.
fn had_lines(comprehension: Term, source: &[u8]) -> Option<Lines> {
    if comprehension
        .layout_source()
        .is_some_and(|old| old.label == comprehension.label)
    {
        return None;
    }
    let clauses = comprehension.children.iter().find(|it| Clauses.is(it))?;
    let old = clauses
        .layout_source()
        .filter(|old| Clauses.is(old))?
        .source_span()?;
    match starts_line(source, old.start()) {
        true => Some(Lines::Several),
        false => has_line_break(&source[old.range()]).then_some(Lines::BetweenClauses),
    }
}

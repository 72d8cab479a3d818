//! Respells what a rule built, where Python writes the same thing differently in its new position.

use super::docstring::with_docstring_first;
use super::validity::faults;
use crate::lang::python::kind::Kind::{self, *};
use crate::term::{Arena, Label, Node, Placement, Role, Term};

/// The error is the nodes that cannot stand where they do.
pub fn legalize<'a>(term: Term<'a>, arena: &'a Arena) -> Result<Term<'a>, Vec<Term<'a>>> {
    let term = respelled(term, arena);
    let faults = match term.run() {
        Some(_) => Vec::new(),
        None => faults(term),
    };
    if faults.is_empty() {
        Ok(term)
    } else {
        Err(faults)
    }
}

fn respelled<'a>(term: Term<'a>, arena: &'a Arena) -> Term<'a> {
    let is_entry = |child: &Term| Pair.is(child) || DictionarySplat.is(child);
    let stands_for = |kind: Kind| term.layout_source().is_some_and(|old| kind.is(old));

    match (Kind::of(term), term.children) {
        (Some(Block), []) => arena.edited(term, &[pass(term, arena)]),
        // `()` cannot do without its parentheses.
        (Some(Tuple | TuplePattern), [])
            if term.original().is_some_and(|old| old.omits_delimiters()) =>
        {
            arena.rebuilt(term, term.label, &[])
        }
        // `{$xs...}` is quoted as a set.
        (Some(Set), [first, ..]) if is_entry(first) => {
            arena.rebuilt(term, Dictionary.label(), term.children)
        }
        (Some(Set), []) if stands_for(Dictionary) => arena.rebuilt(term, Dictionary.label(), &[]),

        (Some(ArgumentList), arguments) if arguments.iter().any(|it| is_keyword_like(it)) => {
            let as_keyword = |&argument: &Term<'a>| match is_keyword_like(argument) {
                true => arena.rebuilt(argument, KeywordArgument.label(), argument.children),
                false => argument,
            };
            arena.edited(term, &arguments.iter().map(as_keyword).collect::<Vec<_>>())
        }
        (Some(Lambda), &[keyword, parameters, colon, body])
            if parameters.children.is_empty() && term.original().is_none() =>
        {
            let parameters = without_gap(parameters, arena);
            arena.edited(term, &[keyword, parameters, colon, body])
        }
        (Some(ImportFromStatement | ImportStatement), [.., names]) if names.children.is_empty() => {
            arena.rebuilt(term, Label::Run, &[])
        }
        (Some(ClassDefinition), [head @ .., bases, body]) if is_emptied(bases) => respelled(
            arena.rebuilt(term, term.label, &[head, &[body]].concat()),
            arena,
        ),
        (Some(ClassDefinition | FunctionDefinition), _) => {
            with_docstring_first(term, arena).unwrap_or(term)
        }
        (Some(kind), children) if kind.is_compound_statement() => {
            without_deleted_clauses(term, children, arena)
        }
        (None, _) if term.label == Label::Decorated => with_runs_spliced(term, arena),
        _ => term,
    }
}

/// A decorator may have become several or none, and what carried them may be gone.
fn with_runs_spliced<'a>(decorated: Term<'a>, arena: &'a Arena) -> Term<'a> {
    match decorated.children {
        [.., inner] if inner.run().is_some_and(<[_]>::is_empty) => {
            arena.with_placement(inner, decorated.placement)
        }
        children if children.iter().any(|it| it.run().is_some()) => {
            let mut spliced = Vec::new();
            for child in children {
                arena.splice(&mut spliced, child);
            }
            arena.edited(decorated, &spliced)
        }
        _ => decorated,
    }
}

fn is_emptied(bases: Term) -> bool {
    let had_some = bases
        .layout_source()
        .is_some_and(|old| !old.children.is_empty());
    ArgumentList.is(bases) && bases.children.is_empty() && had_some
}

/// In the place of the first statement that was deleted.
fn pass<'a>(block: Term<'a>, arena: &'a Arena) -> Term<'a> {
    let first = block.original().and_then(|old| old.children.first());
    let placement = Placement {
        span: first.unwrap_or(&block).placement.span,
        role: Role::Other,
        statement: true,
        ..Placement::default()
    };
    let keyword = arena.node(Node {
        placement,
        ..Node::leaf(Label::Token, b"pass")
    });
    arena.node(Node {
        placement,
        ..Node::list(PassStatement.label(), arena.terms(&[keyword]))
    })
}

/// On its own, the quote `key=value` is an assignment.
fn is_keyword_like(term: Term) -> bool {
    let has_one_name = matches!(term.children, [name, _, _] if name.label == Label::Name);
    Assignment.is(term) && has_one_name && term.original().is_none()
}

fn without_deleted_clauses<'a>(
    term: Term<'a>,
    children: &[Term<'a>],
    arena: &'a Arena,
) -> Term<'a> {
    let body = children.iter().position(|child| Block.is(child));
    let (head, clauses) = children.split_at(body.map_or(children.len(), |at| at + 1));
    let is_deleted = |clause: &&Term| matches!(clause.run(), Some([]));
    if !clauses.iter().any(|it| is_deleted(&it)) {
        return term;
    }
    let kept = head
        .iter()
        .chain(clauses.iter().filter(|it| !is_deleted(it)));
    arena.rebuilt(term, term.label, &kept.copied().collect::<Vec<_>>())
}

fn without_gap<'a>(term: Term<'a>, arena: &'a Arena) -> Term<'a> {
    let placement = Placement {
        gap: None,
        ..term.placement
    };
    arena.with_placement(term, placement)
}

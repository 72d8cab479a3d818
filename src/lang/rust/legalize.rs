//! Respells what a rule built, where Rust writes the same thing differently in its new place.

use super::fragment::Unread;
use super::kind::{Kind, is_block_like, is_brace_macro, is_statement, list_style};
use super::validity::misplaced;
use crate::lang::Holds;
use crate::term::{
    Arena, Label, Node, NothingUnparsed, ParseOnDemand, Placement, Role, Term, equal, with_stack,
};

pub fn legalize<'a>(term: Term<'a>, arena: &'a Arena) -> Result<Term<'a>, Vec<Term<'a>>> {
    let speller = Speller { arena };
    let misplaced = misplaced(term);
    if !misplaced.is_empty() {
        return Err(misplaced);
    }
    if let Some(style) =
        list_style(term.label, term.children).filter(|style| style.separator().is_none())
    {
        return Ok(speller.statements(term, style.holds));
    }
    let with_first =
        |first: Term<'a>| arena.edited(term, &[&[first], &term.children[1..]].concat());
    Ok(match (Kind::of(term), term.children) {
        // `S { port }` when only the variable changed.
        (Some(Kind::ShorthandFieldInitializer), [name, value])
            if !equal(&NothingUnparsed, name, value) =>
        {
            speller.node(
                Kind::Field,
                &[
                    speller.tight(name),
                    speller.token(":", term),
                    speller.tight(value),
                ],
                term.placement,
            )
        }
        // The expression of `f();` was deleted, or became several statements.
        (Some(Kind::ExpressionStatement), [inner, semicolon]) if inner.run().is_some() => {
            let mut children = inner.children.to_vec();
            if let Some(last) = children.pop_if(|last| !is_statement(last)) {
                children.push(speller.node(
                    Kind::ExpressionStatement,
                    &[speller.tight(last), semicolon],
                    last.placement,
                ));
            }
            arena.with_placement(arena.edited(inner, &children), term.placement)
        }
        (None, [.., inner])
            if term.label == Label::Decorated && inner.run().is_some_and(<[Term]>::is_empty) =>
        {
            arena.with_placement(inner, term.placement)
        }
        // `$s;` where the capture brings its own semicolon.
        (Some(Kind::ExpressionStatement), [inner, _]) if is_statement(inner) => {
            arena.with_placement(inner, term.placement)
        }
        (Some(Kind::ScopedIdentifier), [head, ..]) if needs_brackets(head) => {
            let children = [
                speller.token("<", head),
                speller.tight(head),
                speller.token(">", head),
            ];
            with_first(speller.node(Kind::BracketedType, &children, head.placement))
        }
        (Some(Kind::ScopedIdentifier), [head, ..])
            if term.placement.role == Role::Type || !lacks_turbofish(head) =>
        {
            term
        }
        (
            Some(
                Kind::ScopedIdentifier
                | Kind::StructExpression
                | Kind::TupleStructPattern
                | Kind::CallExpression,
            ),
            [head, ..],
        ) if lacks_turbofish(head) => {
            let children = [
                speller.tight(head.children[0]),
                speller.token("::", head),
                speller.tight(head.children[1]),
            ];
            let kind = if Kind::CallExpression.is(term) {
                Kind::GenericFunction
            } else {
                Kind::GenericType
            };
            with_first(speller.node(kind, &children, head.placement))
        }
        _ => term,
    })
}

/// `[u8]::len` is written `<[u8]>::len`.
fn needs_brackets(head: Term) -> bool {
    head.text == b"_"
        || Kind::of(head)
            .is_some_and(|kind| kind.role() == Some(Role::Type) && kind != Kind::GenericType)
}

/// `Vec<u8>::new()` is written `Vec::<u8>::new()`.
fn lacks_turbofish(head: Term) -> bool {
    Kind::GenericType.is(head) && head.children.len() == 2
}

#[derive(Clone, Copy)]
struct Speller<'a> {
    arena: &'a Arena,
}

impl<'a> Speller<'a> {
    fn node(self, kind: Kind, children: &[Term<'a>], placement: Placement<'a>) -> Term<'a> {
        self.arena.node(Node {
            placement,
            ..Node::list(kind.label(), self.arena.terms(children))
        })
    }

    fn token(self, text: &'static str, near: Term<'a>) -> Term<'a> {
        let placement = Placement {
            span: near.placement.span,
            ..Placement::default()
        };
        self.arena.node(Node {
            placement,
            ..Node::leaf(Label::Token, text.as_bytes())
        })
    }

    /// Without the gap that it had in another parent.
    fn tight(self, term: Term<'a>) -> Term<'a> {
        self.arena.with_placement(
            term,
            Placement {
                gap: None,
                statement: false,
                ..term.placement
            },
        )
    }

    /// An expression that replaced a block-like statement needs the semicolon that the block did not.
    fn statements(self, list: Term<'a>, holds: Holds) -> Term<'a> {
        let mut children = list.children.to_vec();
        for (index, child) in children.iter_mut().enumerate() {
            let is_tail = index + 1 == list.children.len() && holds == Holds::Statements;
            if !(is_tail || is_statement(child) || is_block_like(child) || is_brace_macro(child)) {
                let (decoration, inner) = child.split_decoration();
                let ended = self.node(
                    Kind::ExpressionStatement,
                    &[self.tight(inner), self.token(";", inner)],
                    inner.placement,
                );
                *child = if decoration.is_empty() {
                    ended
                } else {
                    self.arena.edited(child, &[decoration, &[ended]].concat())
                };
            }
        }
        self.arena.edited(list, &children)
    }
}

/// A capture that moves between roles keeps its tokens but not its labels: the pattern `(a, b)` becomes
/// an expression, a name becomes a shorthand field, the arguments of `stringify!` become data.
pub fn is_recast<'a>(
    (intended, old): (Term<'a>, &dyn ParseOnDemand<'a>),
    (reread, new): (Term<'a>, &dyn ParseOnDemand<'a>),
) -> bool {
    if Unread::of(reread) == Some(Unread::Data) {
        return true;
    }
    let (intended, reread) = (old.parsed(intended), new.parsed(reread));
    let sort = |term: Term| {
        Kind::of(term)
            .and_then(Kind::role)
            .or(term.operator().map(|_| Role::Expression))
    };
    let changes_role = sort(intended) != sort(reread) || intended.children.is_empty();
    let was_read = intended.source_span().is_some() || intended.children.is_empty();
    if !(changes_role && was_read) {
        return false;
    }
    let (mut left, mut right) = (Vec::new(), Vec::new());
    tokens(intended, old, &mut left);
    tokens(reread, new, &mut right);
    left == right
}

fn tokens<'a>(term: Term<'a>, source: &dyn ParseOnDemand<'a>, found: &mut Vec<&'a [u8]>) {
    let term = source.parsed(term);
    let style = list_style(term.label, term.children);
    found.extend(style.map(|style| style.open.as_bytes()));
    match (term.operator(), term.children) {
        (Some(operator), [_, left, right]) => with_stack(|| {
            tokens(left, source, found);
            found.push(super::operators::symbol(operator).as_bytes());
            tokens(right, source, found);
        }),
        (_, []) if style.is_none() => found.push(term.text),
        (_, [_, name]) if Kind::ShorthandFieldInitializer.is(term) => found.push(name.text),
        (_, children) => with_stack(|| {
            children
                .iter()
                .for_each(|child| tokens(child, source, found))
        }),
    }
    found.extend(style.map(|style| style.close.as_bytes()));
}

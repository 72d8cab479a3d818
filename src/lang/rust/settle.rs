//! Respells what a rule built, where Rust writes the same thing differently in its new place.

use super::fragment::Unread;
use super::kind::{Kind, is_block_like, is_brace_macro, is_keyword, is_statement, list_style};
use super::validity::misplaced;
use crate::lang::Holds;
use crate::term::{Arena, Label, Node, NothingUnparsed, Role, Seat, Term, Unfold, deep, equal};

pub fn settle<'a>(term: Term<'a>, arena: &'a Arena) -> Result<Term<'a>, Vec<Term<'a>>> {
    let speller = Speller { arena };
    let misplaced = misplaced(term);
    if !misplaced.is_empty() {
        return Err(misplaced);
    }
    if let Some(style) =
        list_style(term.label, term.kids).filter(|style| style.separator().is_none())
    {
        return Ok(speller.statements(term, style.holds));
    }
    let with_first = |first: Term<'a>| arena.edited(term, &[&[first], &term.kids[1..]].concat());
    Ok(match (Kind::of(term), term.kids) {
        (None, []) if term.label == Label::Name && is_keyword(term.text) => arena.node(Node {
            text: arena.bytes(&[b"r#", term.text].concat()),
            ..*term
        }),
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
                term.seat,
            )
        }
        // The expression of `f();` was deleted, or became several statements.
        (Some(Kind::ExpressionStatement), [inner, semicolon]) if inner.run().is_some() => {
            let mut kids = inner.kids.to_vec();
            if let Some(last) = kids.pop_if(|last| !is_statement(last)) {
                kids.push(speller.node(
                    Kind::ExpressionStatement,
                    &[speller.tight(last), semicolon],
                    last.seat,
                ));
            }
            arena.seated(arena.edited(inner, &kids), term.seat)
        }
        (None, [.., inner])
            if term.label == Label::Decorated && inner.run().is_some_and(<[Term]>::is_empty) =>
        {
            arena.seated(inner, term.seat)
        }
        // `$s;` where the capture brings its own semicolon.
        (Some(Kind::ExpressionStatement), [inner, _]) if is_statement(inner) => {
            arena.seated(inner, term.seat)
        }
        (Some(Kind::ScopedIdentifier), [head, ..]) if needs_brackets(head) => {
            let kids = [
                speller.token("<", head),
                speller.tight(head),
                speller.token(">", head),
            ];
            with_first(speller.node(Kind::BracketedType, &kids, head.seat))
        }
        (Some(Kind::ScopedIdentifier), [head, ..])
            if term.seat.role == Role::Type || !lacks_turbofish(head) =>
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
            let kids = [
                speller.tight(head.kids[0]),
                speller.token("::", head),
                speller.tight(head.kids[1]),
            ];
            let kind = if Kind::CallExpression.is(term) {
                Kind::GenericFunction
            } else {
                Kind::GenericType
            };
            with_first(speller.node(kind, &kids, head.seat))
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
    Kind::GenericType.is(head) && head.kids.len() == 2
}

#[derive(Clone, Copy)]
struct Speller<'a> {
    arena: &'a Arena,
}

impl<'a> Speller<'a> {
    fn node(self, kind: Kind, kids: &[Term<'a>], seat: Seat<'a>) -> Term<'a> {
        self.arena.node(Node {
            seat,
            ..Node::new(kind.label(), b"", self.arena.terms(kids), true)
        })
    }

    fn token(self, text: &'static str, near: Term<'a>) -> Term<'a> {
        let seat = Seat {
            place: near.seat.place,
            ..Seat::default()
        };
        self.arena.node(Node {
            seat,
            ..Node::leaf(Label::Token, text.as_bytes())
        })
    }

    /// Without the gap that it had in another parent.
    fn tight(self, term: Term<'a>) -> Term<'a> {
        self.arena.seated(
            term,
            Seat {
                gap: None,
                statement: false,
                ..term.seat
            },
        )
    }

    /// An expression that replaced a block-like statement needs the semicolon that the block did not.
    fn statements(self, list: Term<'a>, holds: Holds) -> Term<'a> {
        let mut kids = list.kids.to_vec();
        for (index, kid) in kids.iter_mut().enumerate() {
            let is_tail = index + 1 == list.kids.len() && holds == Holds::Statements;
            if !(is_tail || is_statement(kid) || is_block_like(kid) || is_brace_macro(kid)) {
                let (decoration, inner) = kid.split_decoration();
                let ended = self.node(
                    Kind::ExpressionStatement,
                    &[self.tight(inner), self.token(";", inner)],
                    inner.seat,
                );
                *kid = if decoration.is_empty() {
                    ended
                } else {
                    self.arena.edited(kid, &[decoration, &[ended]].concat())
                };
            }
        }
        self.arena.edited(list, &kids)
    }
}

/// A capture that moves between roles keeps its tokens but not its labels: the pattern `(a, b)` becomes
/// an expression, a name becomes a shorthand field, the arguments of `stringify!` become data.
pub fn is_recast<'a>(
    (intended, old): (Term<'a>, &dyn Unfold<'a>),
    (reread, new): (Term<'a>, &dyn Unfold<'a>),
) -> bool {
    if Unread::of(reread) == Some(Unread::Data) {
        return true;
    }
    let (intended, reread) = (old.unfold(intended), new.unfold(reread));
    let sort = |term: Term| {
        Kind::of(term)
            .and_then(Kind::role)
            .or(term.operator().map(|_| Role::Expression))
    };
    let changes_role = sort(intended) != sort(reread) || intended.kids.is_empty();
    let was_read = intended.span().is_some() || intended.kids.is_empty();
    if !(changes_role && was_read) {
        return false;
    }
    let (mut left, mut right) = (Vec::new(), Vec::new());
    tokens(intended, old, &mut left);
    tokens(reread, new, &mut right);
    left == right
}

fn tokens<'a>(term: Term<'a>, source: &dyn Unfold<'a>, found: &mut Vec<&'a [u8]>) {
    let term = source.unfold(term);
    let style = list_style(term.label, term.kids);
    found.extend(style.map(|style| style.open.as_bytes()));
    match (term.operator(), term.kids) {
        (Some(operator), [_, left, right]) => deep(|| {
            tokens(left, source, found);
            found.push(operator.symbol().as_bytes());
            tokens(right, source, found);
        }),
        (_, []) if style.is_none() => found.push(term.text),
        (_, [_, name]) if Kind::ShorthandFieldInitializer.is(term) => found.push(name.text),
        (_, kids) => deep(|| kids.iter().for_each(|kid| tokens(kid, source, found))),
    }
    found.extend(style.map(|style| style.close.as_bytes()));
}

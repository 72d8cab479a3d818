//! Respells what a rule built, where the same thing is written differently in its new position.

use super::build::{
    deleted, enclosed, is_deleted, rebuilt, token, unwrapped, with_each_child, wrapper,
};
use super::shorthand;
use crate::lang::typescript::kind::Kind::{self, *};
use crate::lang::typescript::kind::{has_token, is_statement};
use crate::term::{Arena, Label, Node, Placement, Role, Term};

pub fn mended<'a>(term: Term<'a>, arena: &'a Arena) -> Term<'a> {
    let each_child = |new: &dyn Fn(usize, Term<'a>) -> Term<'a>| with_each_child(term, arena, new);
    match (Kind::of(term), term.children) {
        (Some(ExpressionStatement), [inner, _]) if inner.run().is_some() || is_statement(inner) => {
            unwrapped(inner, term, arena)
        }
        (Some(kind), _) if kind.holds_statements() => each_child(&|_, it| as_statement(it, arena)),
        (Some(IfStatement), [rest @ .., keyword, last])
            if keyword.is_token("else") && is_deleted(last) =>
        {
            mended(rebuilt(term, rest, arena), arena)
        }
        (Some(kind), _) if has_body(kind) => each_child(&|index, it| match is_body(term, index) {
            true => as_body(it, term.children.get(index + 1).copied(), arena),
            false => it,
        }),
        (Some(TryStatement), [rest @ .., last]) if is_deleted(last) => rebuilt(term, rest, arena),
        (
            Some(ImportStatement | ExportStatement | LexicalDeclaration | VariableDeclaration),
            children,
        ) => without_emptied_list(term, children, arena),
        (None, _) if term.label == Label::Decorated => with_runs_spliced(term, arena),

        (Some(FormalParameters), [only]) if only.label == Label::Name => term,
        (Some(FormalParameters), _) if term.omits_delimiters() => with_delimiters(term, arena),
        (Some(ArrowFunction), _) if has_types(term) => each_child(&|_, it| {
            if FormalParameters.is(it) && it.omits_delimiters() {
                with_delimiters(it, arena)
            } else {
                it
            }
        }),
        (Some(Pair), _) => shorthand::expanded(term, arena).unwrap_or(term),
        (Some(Object | ObjectPattern), _) => each_child(&|_, it| {
            if it.label == Label::Name {
                wrapper(Pair, &[it], it, arena)
            } else {
                it
            }
        }),

        (Some(JsxChildren), _) => each_child(&|_, it| as_jsx(it, arena)),
        (Some(JsxAttribute), _) => each_child(&|index, it| match index == 2 && !is_string(it) {
            true => as_jsx(it, arena),
            false => it,
        }),
        (Some(JsxExpression), [_, inner, _]) if is_deleted(inner) => deleted(term, arena),
        (Some(JsxOpeningElement), _) => term,
        _ => each_child(&|_, it| out_of_braces(it, arena)),
    }
}

fn has_types(arrow: Term) -> bool {
    has_token(arrow, ":") || arrow.children.iter().any(|it| TypeParameters.is(it))
}

fn has_body(kind: Kind) -> bool {
    matches!(
        kind,
        DoStatement
            | ForInStatement
            | ForStatement
            | IfStatement
            | LabeledStatement
            | WhileStatement
            | WithStatement
    )
}

fn is_body(statement: Term, index: usize) -> bool {
    let is_before_else = statement
        .children
        .get(index + 1)
        .is_some_and(|it| it.is_token("else"));
    match Kind::of(statement) {
        Some(DoStatement) => index == 1,
        _ => is_before_else || index + 1 == statement.children.len(),
    }
}

fn as_statement<'a>(term: Term<'a>, arena: &'a Arena) -> Term<'a> {
    let is_expression = match Kind::of(term) {
        Some(Error) => false,
        _ => !is_statement(term) && term.label != Label::Decorated,
    };
    if !is_expression {
        return term;
    }
    let inner = arena.with_placement(
        term,
        Placement {
            statement: false,
            ..term.placement
        },
    );
    wrapper(
        ExpressionStatement,
        &[inner, token(";", term, arena)],
        term,
        arena,
    )
}

/// It is one statement that declares nothing, and takes no `else` that follows it.
fn as_body<'a>(body: Term<'a>, next: Option<Term<'a>>, arena: &'a Arena) -> Term<'a> {
    let statements = match body.run() {
        Some([only]) => return as_body(unwrapped(only, body, arena), next, arena),
        Some(statements) => statements,
        None => std::slice::from_ref(&body),
    };
    let declares = matches!(
        Kind::of(body),
        Some(ClassDeclaration | FunctionDeclaration | LexicalDeclaration)
    );
    let steals_else = next.is_some_and(|it| it.is_token("else")) && ends_in_short_if(body);
    if statements.len() == 1
        && !steals_else
        && (!declares || body.is_pristine() && body.source_span() == Some(body.placement.span))
    {
        return as_statement(body, arena);
    }

    let in_block = |(index, statement): (usize, &Term<'a>)| {
        let placement = Placement {
            statement: true,
            gap: statement.placement.gap.filter(|_| index > 0),
            ..statement.placement
        };
        as_statement(arena.with_placement(statement, placement), arena)
    };
    let statements = Vec::from_iter(statements.iter().enumerate().map(in_block));
    let placement = Placement {
        role: Role::Other,
        anchor: None,
        ..body.placement
    };
    arena.node(Node {
        placement,
        ..Node::list(StatementBlock.label(), arena.terms(&statements))
    })
}

fn ends_in_short_if(mut statement: Term) -> bool {
    while let (Some(kind), [.., last]) = (Kind::of(statement), statement.children)
        && has_body(kind)
    {
        if kind == IfStatement && !has_token(statement, "else") {
            return true;
        }
        statement = last;
    }
    false
}

/// A statement goes with the last of its names.
fn without_emptied_list<'a>(
    statement: Term<'a>,
    children: &[Term<'a>],
    arena: &'a Arena,
) -> Term<'a> {
    let is_emptied = |list: &Term| {
        let had_some = list
            .layout_source()
            .is_some_and(|old| !old.children.is_empty());
        matches!(
            Kind::of(list),
            Some(Declarators | ExportClause | NamedImports)
        ) && list.children.is_empty()
            && had_some
    };
    match children.iter().position(is_emptied) {
        None => statement,
        Some(index) if index > 0 && children[index - 1].is_token(",") => rebuilt(
            statement,
            &[&children[..index - 1], &children[index + 1..]].concat(),
            arena,
        ),
        Some(_) => deleted(statement, arena),
    }
}

/// A decorator may have become several or none, and what carried them may be gone.
fn with_runs_spliced<'a>(decorated: Term<'a>, arena: &'a Arena) -> Term<'a> {
    match decorated.children {
        [.., inner] if is_deleted(inner) => deleted(decorated, arena),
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

fn with_delimiters<'a>(list: Term<'a>, arena: &'a Arena) -> Term<'a> {
    arena.node(Node {
        placement: list.placement,
        ..Node::list(list.label, list.children)
    })
}

fn is_string(term: Term) -> bool {
    StringLiteral.is(term) || JsxString.is(term)
}

fn as_jsx<'a>(term: Term<'a>, arena: &'a Arena) -> Term<'a> {
    match Kind::of(term) {
        Some(JsxElement | JsxExpression | JsxSelfClosingElement | JsxText) => term,
        _ if term.run().is_some() => term,
        _ => enclosed(JsxExpression, ["{", "}"], term, arena),
    }
}

fn out_of_braces<'a>(term: Term<'a>, arena: &'a Arena) -> Term<'a> {
    match (Kind::of(term), term.children) {
        (Some(JsxExpression), [_, inner, _]) => unwrapped(inner, term, arena),
        _ => term,
    }
}

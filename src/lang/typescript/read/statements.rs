//! Where tree-sitter's tree is not the one that a programmer sees: statements.

use super::leaf::token_with;
use super::members::{decorated, with_decoration, with_signature};
use super::normalize::{Branch, as_target, list};
use crate::lang::backend::{Shape, extent, placement_for};
use crate::lang::typescript::kind::Kind::{self, *};
use crate::lang::typescript::kind::is_statement;
use crate::lang::typescript::language::Builder;
use crate::term::{Label, Placement, Role, Span, Term};
use crate::text::has_line_break;

/// Whether the parentheses in such a node are its own.
pub fn has_head(parent: Shape<Kind>) -> bool {
    matches!(
        parent,
        Shape::Node(DoStatement | IfStatement | SwitchStatement | WhileStatement | WithStatement)
    )
}

pub fn statement<'a>(build: Builder<'a>, kind: Kind, branch: &Branch<'a, '_>) -> Option<Term<'a>> {
    let placement = Placement {
        statement: true,
        ..branch.placement
    };
    if kind.holds_statements() {
        let placement = Placement {
            statement: branch.placement.statement,
            ..placement
        };
        return Some(build.list(
            kind,
            &without_empty(branch.children),
            branch.span,
            placement,
        ));
    }

    let mut children = Vec::with_capacity(branch.children.len() + 3);
    for &child in branch.children {
        match Kind::of(child) {
            Some(Head) => children.extend(child.children),
            _ => children.push(child),
        }
    }
    match (kind, &children[..]) {
        (ExpressionStatement, [namespace, ..]) if Module.is(namespace) => return Some(namespace),
        (ExportStatement, [prefix @ .., declaration]) if is_statement(declaration) => {
            return Some(with_decoration(build, prefix, declaration));
        }
        (ClassDeclaration, _) => {
            return Some(decorated(build, build.joined(kind, &children, placement)));
        }
        (FunctionDeclaration, _) => children = with_signature(build, &children),
        (LexicalDeclaration | VariableDeclaration, _) => {
            children = with_declarators(build, &children)?
        }
        (ForStatement, _) => with_bare_semicolons(&mut children),
        (ForInStatement, _) => with_loop_target(build, &mut children)?,
        _ => {}
    }

    if has_terminator(kind, &children) {
        terminate(build, &mut children, branch.parent);
    }
    with_body_as_statement(build, kind, &mut children);
    Some(build.joined(kind, &children, placement))
}

fn without_empty<'a>(statements: &[Term<'a>]) -> Vec<Term<'a>> {
    statements
        .iter()
        .copied()
        .filter(|it| !EmptyStatement.is(it))
        .collect()
}

fn has_terminator(kind: Kind, children: &[Term]) -> bool {
    match kind {
        BreakStatement | ContinueStatement | DebuggerStatement | DoStatement | ExportStatement => {
            true
        }
        ExpressionStatement | ImportAlias | ImportStatement | LexicalDeclaration => true,
        ReturnStatement | ThrowStatement | TypeAliasDeclaration | VariableDeclaration => true,
        FunctionDeclaration | Module => {
            children.last().and_then(|it| Kind::of_any(it)) != Some(StatementBlock)
        }
        _ => false,
    }
}

/// A semicolon that is left out is a token without text. So is one that starts a line, since that
/// guards the next statement.
fn terminate<'a>(build: Builder<'a>, children: &mut Vec<Term<'a>>, parent: Shape<Kind>) {
    if let [.., last, semicolon] = children[..]
        && semicolon.is_token(";")
    {
        let gap = Span::new(last.placement.span.end(), semicolon.placement.span.start());
        if parent == Shape::Node(ForStatement) || !has_line_break(&build.source[gap.range()]) {
            return;
        }
        children.pop();
    }
    children.push(token_with(build, b";", Span::at(extent(children).end())));
}

fn with_declarators<'a>(build: Builder<'a>, children: &[Term<'a>]) -> Option<Vec<Term<'a>>> {
    let first = children.iter().position(|it| VariableDeclarator.is(it))?;
    let last = children.iter().rposition(|it| VariableDeclarator.is(it))?;
    let declarators = list(build, Declarators, &children[first..=last]);
    Some([&children[..first], &[declarators], &children[last + 1..]].concat())
}

/// A part of a loop's head that is left out is no statement.
fn with_bare_semicolons(children: &mut [Term]) {
    let body = children.len() - 1;
    for child in children[..body]
        .iter_mut()
        .filter(|it| EmptyStatement.is(it))
    {
        *child = child.children[0];
    }
}

fn with_loop_target<'a>(build: Builder<'a>, children: &mut [Term<'a>]) -> Option<()> {
    let open = children.iter().position(|it| it.is_token("("))?;
    let index = open
        + children[open..]
            .iter()
            .position(|it| it.label != Label::Token)?;
    children[index] = match children[index] {
        target if index == open + 1 => as_target(build, target),
        name if name.label == Label::Name => build.in_role(name, Role::Pattern),
        pattern => pattern,
    };
    Some(())
}

/// The block of an `if` or a loop is a statement, unlike that of a function.
fn with_body_as_statement<'a>(build: Builder<'a>, kind: Kind, children: &mut [Term<'a>]) {
    if !matches!(
        kind,
        FunctionDeclaration | Module | TryStatement | AmbientDeclaration
    ) {
        for child in children
            .iter_mut()
            .filter(|it| is_statement(it) && !it.placement.statement)
        {
            *child = as_statement(build, child);
        }
    }
}

fn as_statement<'a>(build: Builder<'a>, term: Term<'a>) -> Term<'a> {
    build.arena.with_placement(
        term,
        Placement {
            statement: true,
            ..term.placement
        },
    )
}

/// The keyword, the value, and a body that starts at the colon.
pub fn with_case_body<'a>(build: Builder<'a>, children: &[Term<'a>]) -> Vec<Term<'a>> {
    let colon = children.iter().position(|it| it.is_token(":"));
    let (head, body) = children.split_at(colon.unwrap_or(children.len() - 1));
    let mut body = without_empty(body);
    for statement in &mut body[1..] {
        *statement = as_statement(build, statement);
    }
    [
        head,
        &[build.list(CaseBody, &body, extent(&body), placement_for(Role::Other))],
    ]
    .concat()
}

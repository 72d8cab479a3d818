//! Where tree-sitter's tree is not the one that a programmer sees: expressions, patterns and types.

use super::chain::with_ended_chain;
use super::members::{decorated, members, with_signature};
use super::regroup::regroup;
use super::{jsx, statements};
use crate::lang::backend::{self, Shape, is_bare, placement_for};
use crate::lang::typescript::kind::Kind::{self, *};
use crate::lang::typescript::language::Builder;
use crate::lang::typescript::precedence::{Precedence, first_operand};
use crate::lang::typescript::table::TABLE;
use crate::term::{Label, Node, Operator, Placement, Role, Term, with_stack};

pub type Branch<'a, 'c> = backend::Branch<'a, 'c, Kind>;

/// `None` for what the grammar accepts and the language does not.
pub fn normalize<'a>(build: Builder<'a>, branch: &Branch<'a, '_>) -> Option<Term<'a>> {
    value(build, branch).filter(|it| !cuts_type_short(it))
}

/// In `x as A | B` the bar is the type's. Where the grammar says otherwise, its tree is of no use.
fn cuts_type_short(node: Term) -> bool {
    first_operand(node).is_some_and(|index| {
        let operand = node.children[index];
        let goes_on_with_type = Precedence::at(node, index) == Precedence::Primary
            || matches!(node.operator(), Some(Operator::BitAnd | Operator::BitOr));
        matches!(Kind::of(operand), Some(AsExpression | SatisfiesExpression))
            && is_bare(operand)
            && goes_on_with_type
    })
}

fn value<'a>(build: Builder<'a>, branch: &Branch<'a, '_>) -> Option<Term<'a>> {
    let Branch {
        children,
        placement,
        ..
    } = *branch;
    match (branch.shape, children) {
        (Shape::Parentheses, [_, _, _]) if statements::has_head(branch.parent) => {
            Some(build.joined(Head, children, placement))
        }
        (Shape::Parentheses, [_, inner, _]) => Some(build.grouped(inner, branch)),
        // The operator that a union may start with is in the span of the union.
        (Shape::Operation, [_, only]) => Some(only),
        (Shape::Operation, [left, _, _]) => {
            let role = if left.placement.role == Role::Type {
                Role::Type
            } else {
                Role::Expression
            };
            let operation = build.operation(children, placement_for(role));
            regroup(build, build.arena.node(operation.read_at(branch.span)))
        }
        (Shape::Node(kind), _) if kind.is_statement() || kind == Program => {
            statements::statement(build, kind, branch)
        }
        (Shape::Node(JsxElement), _) => jsx::element(build, children),
        (Shape::Node(JsxSelfClosingElement), _) => jsx::self_closing_element(build, children),
        (Shape::Node(kind), [_, ..]) => node(build, kind, branch),
        _ => None,
    }
}

fn node<'a>(build: Builder<'a>, kind: Kind, branch: &Branch<'a, '_>) -> Option<Term<'a>> {
    let Branch {
        children,
        placement,
        ..
    } = *branch;
    let joined = |children: &[Term<'a>]| build.joined(kind, children, placement);
    Some(match (kind, children) {
        (
            ExportSpecifier | ImportSpecifier | JsxAttribute | RequiredParameter | TypeParameter,
            [only],
        ) => only,
        (RequiredParameter | OptionalParameter | Class, _) => decorated(build, joined(children)),
        (FunctionExpression | MethodDefinition, _) => joined(&with_signature(build, children)),
        (ArrowFunction, _) => joined(&with_parameter_list(build, children)),
        (ClassBody | ObjectType, _) => {
            build.list(kind, &members(build, children), branch.span, placement)
        }
        (Object | ObjectPattern, _) => build.list(
            kind,
            &entries(build, kind, children),
            branch.span,
            placement,
        ),
        (Array | ArrayPattern, _) if has_hole(children) => {
            build.joined(SparseArray, children, placement)
        }
        (ExtendsTypeClause | ImplementsClause, [keyword, types @ ..]) => {
            joined(&[keyword, list(build, Types, types)])
        }
        (SwitchCase | SwitchDefault, _) => joined(&statements::with_case_body(build, children)),
        (JsxOpeningElement, _) => joined(children),

        (LiteralType, [only]) => build.in_role(only, Role::Type),
        (TemplateString | TemplateLiteralType, _) => joined(&template_parts(build, children)),
        (TypeQuery, &[keyword, operand]) => type_query(build, keyword, operand),
        _ if TABLE.list_style(kind).is_some() => build.plain_branch(branch),
        _ => with_operands(build, kind, children, placement)?,
    })
}

/// A node that the grammar may have grouped wrongly.
fn with_operands<'a>(
    build: Builder<'a>,
    kind: Kind,
    children: &[Term<'a>],
    placement: Placement<'a>,
) -> Option<Term<'a>> {
    let joined = |children: &[Term<'a>]| build.joined(kind, children, placement);
    Some(match (kind, children) {
        (MemberExpression, &[object, dot, name]) if name.placement.role == Role::Type => {
            let children = [
                build.in_role(object, Role::Other),
                dot,
                build.in_role(name, Role::Member),
            ];
            build.joined(kind, &children, placement_for(Role::Type))
        }
        // The grammar ends the `new` of `new A!(b)` before its mark.
        (CallExpression, [new, rest @ ..])
            if Precedence::of(new) == Precedence::New
                && is_bare(new)
                && rest.last().is_some_and(|it| Arguments.is(it)) =>
        {
            build.joined(NewExpression, &[new.children, rest].concat(), placement)
        }
        // It takes the last arguments of `new new A()()` for those of a call.
        (NewExpression, [keyword, call]) if CallExpression.is(call) && is_bare(call) => {
            joined(&[&[*keyword], call.children].concat())
        }
        (AssignmentExpression, [target, rest @ ..]) => {
            regroup(build, joined(&[&[as_target(build, target)], rest].concat()))?
        }
        _ => {
            let ended = kind
                .is_link()
                .then(|| with_ended_chain(build, children))
                .flatten();
            regroup(build, joined(ended.as_deref().unwrap_or(children)))?
        }
    })
}

/// A list that the tree has among other children.
pub fn list<'a>(build: Builder<'a>, kind: Kind, children: &[Term<'a>]) -> Term<'a> {
    build.list(
        kind,
        children,
        backend::extent(children),
        placement_for(Role::Other),
    )
}

/// The same source, with other values for its parts.
fn with_children<'a>(build: Builder<'a>, term: Term<'a>, children: &[Term<'a>]) -> Term<'a> {
    let children = build.arena.terms(children);
    build.arena.node(Node { children, ..*term })
}

/// `x => y` has a list of parameters too, without its parentheses.
fn with_parameter_list<'a>(build: Builder<'a>, children: &[Term<'a>]) -> Vec<Term<'a>> {
    let mut children = children.to_vec();
    if let [name, _, _] | [_, name, _, _] = &mut children[..]
        && name.label == Label::Name
    {
        *name = list(build, FormalParameters, &[name]);
    }
    children
}

fn has_hole(children: &[Term]) -> bool {
    children
        .windows(2)
        .any(|pair| pair[0].label == Label::Token && pair[1].is_token(","))
}

/// A shorthand is a `Pair` too.
fn entries<'a>(build: Builder<'a>, list: Kind, children: &[Term<'a>]) -> Vec<Term<'a>> {
    let other = placement_for(Role::Other);
    let entry = |&child: &Term<'a>| match (Kind::of(child), child.children) {
        _ if child.label == Label::Name => build.joined(Pair, &[child], other),
        (Some(AssignmentPattern), _) => build.joined(Pair, &[child], other),
        (Some(Pair), &[key, colon, value])
            if list == ObjectPattern && value.label == Label::Name =>
        {
            with_children(
                build,
                child,
                &[key, colon, build.in_role(value, Role::Pattern)],
            )
        }
        _ => child,
    };
    children.iter().map(entry).collect()
}

/// The names in a pattern that is assigned to are expressions: they declare nothing.
pub fn as_target<'a>(build: Builder<'a>, term: Term<'a>) -> Term<'a> {
    match Kind::of(term) {
        None if term.placement.role == Role::Pattern => build.in_role(term, Role::Expression),
        Some(
            ArrayPattern | AssignmentPattern | ObjectPattern | Pair | RestPattern | SparseArray,
        ) => {
            let target = |child: &Term<'a>| with_stack(|| as_target(build, child));
            with_children(
                build,
                term,
                &Vec::from_iter(term.children.iter().map(target)),
            )
        }
        _ => term,
    }
}

/// Each stretch of text is one token, with the marks at both its ends.
fn template_parts<'a>(build: Builder<'a>, children: &[Term<'a>]) -> Vec<Term<'a>> {
    let is_token = |term: &Term| term.label == Label::Token;
    let runs = children.chunk_by(|left, right| is_token(left) && is_token(right));
    runs.map(|run| {
        if is_token(&run[0]) {
            build.token(backend::extent(run))
        } else {
            run[0]
        }
    })
    .collect()
}

/// In `typeof a["b"]`, the index is the type's.
fn type_query<'a>(build: Builder<'a>, keyword: Term<'a>, operand: Term<'a>) -> Term<'a> {
    let placement: Placement = placement_for(Role::Type);
    match (Kind::of(operand), operand.children) {
        (Some(SubscriptExpression), &[object, open, index, close]) if is_bare(operand) => {
            let query = with_stack(|| type_query(build, keyword, object));
            build.joined(
                LookupType,
                &[query, open, build.in_role(index, Role::Type), close],
                placement,
            )
        }
        _ => build.joined(TypeQuery, &[keyword, operand], placement),
    }
}

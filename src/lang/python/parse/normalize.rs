//! Where the value of an expression differs from tree-sitter's tree.

use super::expression::{joined, node};
use super::regroup::regrouped;
use crate::lang::ReadError;
use crate::lang::backend::{Branch, Shape, extent};
use crate::lang::python::kind::Kind;
use crate::lang::python::language::Build;
use crate::term::{Label, Node, Placement, Role, Span, Term};

type Normalized<'a> = Result<Term<'a>, ReadError>;

pub fn normalize<'a>(build: Build<'a>, branch: &Branch<'a, '_, Kind>) -> Normalized<'a> {
    use Kind::*;
    let Branch { children, span, .. } = *branch;
    if let Some(error) = children.iter().find(|child| Error.is(child)) {
        return Err(ReadError::Syntax(error.placement.span.start()));
    }

    let term = match (branch.shape, children) {
        (Shape::Operation, _) => operation(build, branch)?,
        (Shape::Node(UnaryOperator), &[sign, operand]) => unary(build, sign, operand),
        (Shape::Node(Call), &[function, generator]) if GeneratorExpression.is(generator) => {
            call_of_generator(build, function, generator)
        }
        (Shape::Node(Subscript), [value, brackets @ ..]) => {
            joined(build, Subscript, &[value, indices(build, brackets)])
        }
        (Shape::Node(Lambda), &[keyword, colon, body]) => {
            let none = Span::at(keyword.placement.span.end());
            let parameters = node(build, LambdaParameters, &[], none);
            joined(build, Lambda, &[keyword, parameters, colon, body])
        }
        (Shape::Node(kind), _) if kind.is_comprehension() => comprehension(build, kind, branch),

        (Shape::Node(kind @ (ListSplatPattern | DictionarySplatPattern)), &[star, name])
            if branch.parent == Shape::Node(LambdaParameters) =>
        {
            joined(build, kind, &[star, build.in_role(name, Role::Parameter)])
        }
        // The targets of a comprehension are expressions like any other.
        (Shape::Node(ListSplatPattern), _) => joined(build, ListSplat, children),
        (Shape::Node(ListPattern), _) => list(build, List, branch),
        (Shape::Node(Tuple | TuplePattern), &[open, inner, _]) if open.is_token("(") => {
            build.grouped(inner, branch)
        }
        (Shape::Node(TuplePattern), _) => list(build, Tuple, branch),

        (Shape::Node(AsPattern), _) if build.sole_role == Some(Role::Pattern) => {
            build.plain_branch(branch)
        }
        (Shape::Node(AsPattern), _) => return Err(ReadError::Syntax(span.start())),
        (Shape::Node(ForInClause), _) if children.iter().any(|child| child.is_token(",")) => {
            return Err(ReadError::Syntax(span.start()));
        }
        _ => build.plain_branch(branch),
    };
    regrouped(build, term)
}

fn list<'a>(build: Build<'a>, kind: Kind, branch: &Branch<'a, '_, Kind>) -> Term<'a> {
    let list = build.list(kind, branch.children, branch.span, branch.placement);
    build.in_role(list, Role::Expression)
}

/// `a < b < c` is not two comparisons.
fn operation<'a>(build: Build<'a>, branch: &Branch<'a, '_, Kind>) -> Normalized<'a> {
    let mut children = branch.children.to_vec();
    for operator in children.iter_mut().skip(1).step_by(2) {
        let text: &[u8] = match operator.text {
            b"<>" => return Err(ReadError::Syntax(operator.placement.span.start())),
            [b'n', ..] => b"not in",
            [b'i', b's', _, ..] => b"is not",
            _ => continue,
        };
        *operator = build.arena.node(Node { text, ..**operator });
    }

    Ok(match children.len() {
        3 => build.operation(&children, branch.placement),
        _ => joined(build, Kind::ComparisonOperator, &children),
    })
}

/// The mask has a sign for `await`, and for some stars.
fn unary<'a>(build: Build<'a>, sign: Term<'a>, operand: Term<'a>) -> Term<'a> {
    match sign.text {
        b"a" => {
            let start = sign.placement.span.start();
            let keyword = build.token(Span::new(start, start + "await".len()));
            joined(build, Kind::Await, &[keyword, operand])
        }
        b"*" => joined(build, Kind::ListSplat, &[sign, operand]),
        _ => joined(build, Kind::UnaryOperator, &[sign, operand]),
    }
}

/// The parentheses are the call's, and the generator is one argument.
fn call_of_generator<'a>(build: Build<'a>, function: Term<'a>, generator: Term<'a>) -> Term<'a> {
    let bare = joined(build, Kind::GeneratorExpression, generator.children);
    let arguments = node(build, Kind::ArgumentList, &[bare], generator.placement.span);
    joined(build, Kind::Call, &[function, arguments])
}

/// A comma after the only index makes it a tuple.
fn indices<'a>(build: Build<'a>, brackets: &[Term<'a>]) -> Term<'a> {
    let span = extent(brackets);
    if let [_, only, comma, _] = *brackets {
        let tuple = node(build, Kind::Tuple, &[only], extent(&[only, comma]));
        return node(build, Kind::Indices, &[tuple], span);
    }
    let mut elements = brackets.to_vec();
    elements.retain(|element| element.label != Label::Token);
    node(build, Kind::Indices, &elements, span)
}

fn comprehension<'a>(build: Build<'a>, kind: Kind, branch: &Branch<'a, '_, Kind>) -> Term<'a> {
    let [open, body, clauses @ .., close] = branch.children else {
        return build.plain_branch(branch);
    };
    let clauses = joined(build, Kind::Clauses, clauses);
    if kind != Kind::GeneratorExpression {
        return joined(build, kind, &[open, body, clauses, close]);
    }

    let generator = joined(build, kind, &[body, clauses]);
    let placement = Placement {
        span: branch.span,
        anchor: Some(branch.span),
        ..generator.placement
    };
    build.arena.with_placement(generator, placement)
}

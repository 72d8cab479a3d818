//! Where tree-sitter's tree is not the one that a Go programmer sees.

use super::kind::Kind::{self, *};
use super::language::Builder;
use crate::lang::backend::{self, Shape, extent, is_bare, placement_for};
use crate::term::{Label, Placement, Role, Span, Term, with_stack};

type Branch<'a, 'c> = backend::Branch<'a, 'c, Kind>;

pub fn normalize<'a>(build: Builder<'a>, branch: &Branch<'a, '_>) -> Term<'a> {
    let special = match (branch.shape, branch.children) {
        (Shape::Node(kind), _) => with_prefix_last(build, kind, branch)
            .or_else(|| expression(build, kind, branch))
            .or_else(|| statement(build, kind, branch))
            .or_else(|| declaration(build, kind, branch)),
        // A union of types.
        (Shape::Operation, [first, _, ..]) if is_in_type(branch.parent, first) => {
            Some(build.operation(branch.children, placement_for(Role::Type)))
        }
        _ => None,
    };
    special.unwrap_or_else(|| build.plain_branch(branch))
}

/// The grammar reads `*[]T(x).f` as `(*[]T(x)).f`, since it takes the star for part of the type.
fn with_prefix_last<'a>(
    build: Builder<'a>,
    kind: Kind,
    branch: &Branch<'a, '_>,
) -> Option<Term<'a>> {
    let is_postfix = matches!(
        kind,
        CallExpression
            | IndexExpression
            | SelectorExpression
            | SliceExpression
            | TypeAssertionExpression
    );
    let (&first, rest) = branch.children.split_first().filter(|_| is_postfix)?;
    let prefix = Kind::of(first).filter(|it| matches!(it, StarExpression | UnaryExpression))?;
    let &[operator, operand] = first.children else {
        return None;
    };
    if !is_bare(first) || operand.placement.role != Role::Expression {
        return None;
    }

    let children = [&[operand], rest].concat();
    let inner = Branch {
        children: &children,
        span: extent(&children),
        placement: placement_for(Role::Expression),
        ..*branch
    };
    let inner = with_stack(|| normalize(build, &inner));
    Some(build.joined(prefix, &[operator, inner], branch.placement))
}

fn is_in_type(parent: Shape<Kind>, first: Term) -> bool {
    first.placement.role == Role::Type
        && matches!(
            parent,
            Shape::Node(InterfaceType | Indices | TypeParameterDeclaration)
        )
}

fn in_role<'a>(role: Role, branch: &Branch<'a, '_>) -> Placement<'a> {
    Placement {
        role,
        ..branch.placement
    }
}

/// A list that the tree has among other children.
fn list<'a>(build: Builder<'a>, kind: Kind, children: &[Term<'a>]) -> Term<'a> {
    build.list(kind, children, extent(children), placement_for(Role::Other))
}

fn expression<'a>(build: Builder<'a>, kind: Kind, branch: &Branch<'a, '_>) -> Option<Term<'a>> {
    let Branch { placement, .. } = *branch;
    let as_type = in_role(Role::Type, branch);
    Some(match (kind, branch.children) {
        (CallExpression, &[callee, arguments]) => build.call(callee, arguments, placement),
        (CallExpression, &[callee, indices, arguments]) => {
            let instance = build.index(callee, indices, placement_for(Role::Expression));
            build.call(instance, arguments, placement)
        }
        (CallExpression, [target, operand @ ..]) => {
            build.call(target, list(build, ArgumentList, operand), placement)
        }
        (IndexExpression, &[generic, arguments]) => build.index(generic, arguments, as_type),
        (IndexExpression, [operand, indices @ ..]) => {
            let indices = list(build, Indices, indices);
            build.index(operand, indices, in_role(Role::Expression, branch))
        }
        (SelectorExpression, &[package, dot, name]) if name.placement.role == Role::Type => {
            let children = [package, dot, build.in_role(name, Role::Member)];
            build.joined(kind, &children, as_type)
        }
        (StarExpression, children) => build.joined(kind, children, as_type),
        (UnaryExpression, [star, _]) if star.is_token("*") => {
            build.joined(StarExpression, branch.children, placement)
        }
        (ChannelType, children) => build.channel(children, placement),
        (InterfaceType, [keyword, elements @ ..]) => {
            let elements = list(build, InterfaceElements, elements);
            build.joined(kind, &[keyword, elements], placement)
        }
        // Unless the literal's type shows otherwise.
        (KeyedElement, &[key, colon, value]) if key.label == Label::Name => {
            let children = [build.in_role(key, Role::Member), colon, value];
            build.joined(kind, &children, placement)
        }
        (CompositeLiteral, &[of, value]) => {
            build.joined(kind, &[of, with_keys_of(build, of, value)], placement)
        }
        _ => return None,
    })
}

/// The keys of a map, slice or array are expressions, and so in those that it holds.
fn with_keys_of<'a>(build: Builder<'a>, of: Term<'a>, value: Term<'a>) -> Term<'a> {
    let (Some(ArrayType | ImplicitLengthArrayType | MapType | SliceType), [.., held]) =
        (Kind::of(of), of.children)
    else {
        return value;
    };
    if !LiteralValue.is(value) {
        return value;
    }

    let inner = |value| with_stack(|| with_keys_of(build, held, value));
    let element = |&element: &Term<'a>| match element.children {
        &[key, colon, value] if KeyedElement.is(element) => {
            let key = if key.label == Label::Name {
                build.in_role(key, Role::Expression)
            } else {
                key
            };
            build.with_children(element, &[key, colon, inner(value)])
        }
        _ => inner(element),
    };
    build.with_children(value, &Vec::from_iter(value.children.iter().map(element)))
}

fn statement<'a>(build: Builder<'a>, kind: Kind, branch: &Branch<'a, '_>) -> Option<Term<'a>> {
    let Branch {
        span, placement, ..
    } = *branch;
    let node = |kind, children: &[Term<'a>]| build.joined(kind, children, placement);
    Some(match (kind, branch.children) {
        (ReturnStatement, [_, results]) => build.list(kind, results.children, span, placement),
        // What a `select` waits for is an ordinary statement.
        (AssignmentStatement, [receive]) => receive,
        (AssignmentStatement, &[left, sign, right]) if !ExpressionList.is(right) => {
            let right = list(build, ExpressionList, &[right]);
            match sign.text {
                b":=" => node(
                    ShortVarDeclaration,
                    &with_binders(build, &[left, sign, right]),
                ),
                _ => node(kind, &[left, sign, right]),
            }
        }
        (ShortVarDeclaration | RangeClause, children) => node(kind, &with_binders(build, children)),
        (ExpressionSwitchStatement | TypeSwitchStatement | SelectStatement, children) => {
            let is_case = |child: &&Term| CaseClause.is(child) || DefaultCase.is(child);
            let cases = children.iter().filter(is_case).count();
            let (head, body) = children.split_at(children.len() - cases - "{}".len());
            let mut children = with_statements(build, kind, &with_binders(build, head));
            children.push(list(build, CaseList, body));
            node(kind, &children)
        }
        (CaseClause | DefaultCase, children) => node(kind, &case(build, children)),
        (IfStatement | ForClause | LabeledStatement, children) => {
            node(kind, &with_statements(build, kind, children))
        }
        _ => return None,
    })
}

/// The names before a `:=` are declared there.
fn with_binders<'a>(build: Builder<'a>, children: &[Term<'a>]) -> Vec<Term<'a>> {
    let mut children = children.to_vec();
    let sign = children.iter().position(|child| child.is_token(":="));
    if let Some(names) = sign.and_then(|sign| children[..sign].last_mut()) {
        let binder = |name: &Term<'a>| build.in_role(name, Role::Pattern);
        *names = build.with_children(names, &Vec::from_iter(names.children.iter().map(binder)));
    }
    children
}

/// Marks the statements that stand outside any block, so that rules about statements see them.
fn with_statements<'a>(build: Builder<'a>, kind: Kind, children: &[Term<'a>]) -> Vec<Term<'a>> {
    let mut children = children.to_vec();
    let first_semicolon = children.iter().position(|child| child.is_token(";"));
    let last = children.len() - 1;
    let initializer = first_semicolon.and_then(|semicolon| semicolon.checked_sub(1));
    let ends_in_one = match kind {
        LabeledStatement | ForClause => true,
        _ => IfStatement.is(children[last]),
    };

    for index in initializer.into_iter().chain(ends_in_one.then_some(last)) {
        if children[index].label != Label::Token {
            children[index] = as_statement(build, children[index]);
        }
    }
    children
}

fn as_statement<'a>(build: Builder<'a>, term: Term<'a>) -> Term<'a> {
    let placement = Placement {
        statement: true,
        ..term.placement
    };
    build.arena.with_placement(term, placement)
}

/// The keyword, a list of what follows it, and a body that starts at the colon.
fn case<'a>(build: Builder<'a>, children: &[Term<'a>]) -> Vec<Term<'a>> {
    let colon = children.iter().position(|child| child.is_token(":"));
    let (head, body) = children.split_at(colon.unwrap_or(children.len() - 1));

    let mut parts = head[..1].to_vec();
    match &head[1..] {
        [] => {}
        [values] if ExpressionList.is(values) => parts.push(values),
        values => parts.push(list(build, ExpressionList, values)),
    }

    let is_statement = |child: &&Term| child.label != Label::Token;
    let statements = body.iter().filter(is_statement);
    let statements: Vec<_> = statements.map(|it| as_statement(build, it)).collect();
    let end = statements.last().unwrap_or(&body[0]).placement.span.end();
    let span = Span::new(body[0].placement.span.start(), end);
    parts.push(build.list(CaseBody, &statements, span, placement_for(Role::Other)));
    parts
}

fn declaration<'a>(build: Builder<'a>, kind: Kind, branch: &Branch<'a, '_>) -> Option<Term<'a>> {
    let node = |children: &[Term<'a>]| build.joined(kind, children, branch.placement);
    Some(match (kind, branch.children) {
        (ConstDeclaration | TypeDeclaration, [keyword, specs @ ..]) if specs.len() > 1 => {
            let specs: Vec<_> = specs.iter().map(|spec| as_statement(build, spec)).collect();
            node(&[keyword, list(build, SpecList, &specs)])
        }
        (ParameterDeclaration, [only]) => only,
        (TypeSpec, &[name, parameters, element]) => {
            node(&[name, build.misread_array(parameters, element)?])
        }
        (
            ConstSpec
            | FieldDeclaration
            | ParameterDeclaration
            | TypeParameterDeclaration
            | VarSpec
            | VariadicParameterDeclaration,
            children,
        ) => node(&with_name_list(build, children)),
        _ => return None,
    })
}

/// The names that start a declaration are a list. An embedded `*T` is one type.
fn with_name_list<'a>(build: Builder<'a>, children: &[Term<'a>]) -> Vec<Term<'a>> {
    let is_declared = |it: Term| it.label == Label::Name && it.placement.role != Role::Type;
    let among_names = |child: &&Term| is_declared(child) || child.is_token(",");
    let (names, rest) = children.split_at(children.iter().take_while(among_names).count());

    match (names, rest) {
        ([], [star, embedded, tag @ ..]) if star.is_token("*") => {
            let pointer =
                build.joined(StarExpression, &[star, embedded], placement_for(Role::Type));
            [&[pointer], tag].concat()
        }
        ([], _) => rest.to_vec(),
        _ => [&[list(build, NameList, names)], rest].concat(),
    }
}

//! Where a type and an expression are written alike.
//!
//! The grammar guesses which of the two it has, and what it guesses depends on the code round it.
//! Both get the same labels, so only roles differ, and the place decides those.

use super::kind::Kind::{self, *};
use super::language::Builder;
use super::table::TABLE;
use super::tokens::is_predeclared_type;
use crate::lang::backend::{extent, is_bare, placement_for};
use crate::term::{Label, Node, Operator, Placement, Role, Span, Term, with_stack};

/// Whether it could be a type, going by its outermost nodes.
pub fn may_be_type(mut term: Term) -> bool {
    loop {
        match (Kind::of(term), term.children) {
            (Some(StarExpression), [_, inner]) | (Some(IndexExpression), [inner, _]) => {
                term = inner
            }
            (Some(SelectorExpression), [package, ..]) => return package.label == Label::Name,
            _ => return term.label == Label::Name || term.placement.role == Role::Type,
        }
    }
}

/// Whether it is a type, wherever it stands and whatever its names mean.
pub fn is_surely_type(mut term: Term) -> bool {
    while let (Some(StarExpression), [_, inner]) = (Kind::of(term), term.children) {
        term = inner;
    }
    match Kind::of(term) {
        Some(kind) => TABLE.role(kind) == Some(Role::Type),
        None => term.label == Label::Name && is_predeclared_type(term.text),
    }
}

impl<'a> Builder<'a> {
    /// What is written alike in both roles, in this one. Anything else stays as it is.
    pub(super) fn recast(self, term: Term<'a>, role: Role) -> Term<'a> {
        if term.placement.role == role {
            return term;
        }
        let recast = |child| with_stack(|| self.recast(child, role));
        let children = match (Kind::of(term), term.children) {
            _ if term.label == Label::Name => Vec::new(),
            (Some(StarExpression), &[star, operand]) => vec![star, recast(operand)],
            (Some(SelectorExpression), &[operand, dot, name]) if role == Role::Type => {
                vec![self.in_role(operand, Role::Other), dot, name]
            }
            (Some(SelectorExpression), &[operand, dot, name]) => vec![recast(operand), dot, name],
            (Some(IndexExpression), &[operand, indices]) => {
                vec![recast(operand), self.recast_elements(indices, role)]
            }
            (_, &[operator, left, right]) if term.operator() == Some(Operator::BitOr) => {
                vec![operator, recast(left), recast(right)]
            }
            _ => return term,
        };
        self.in_role(self.with_children(term, &children), role)
    }

    fn recast_elements(self, list: Term<'a>, role: Role) -> Term<'a> {
        let recast = |child: &Term<'a>| with_stack(|| self.recast(child, role));
        self.with_children(list, &Vec::from_iter(list.children.iter().map(recast)))
    }

    /// The same source, with other values for its parts.
    pub(super) fn with_children(self, term: Term<'a>, children: &[Term<'a>]) -> Term<'a> {
        self.arena.node(Node {
            children: self.arena.terms(children),
            ..*term
        })
    }

    /// A call or a conversion.
    pub(super) fn call(self, callee: Term<'a>, arguments: Term<'a>, at: Placement<'a>) -> Term<'a> {
        // The grammar may read `*T[int](x)` as a conversion to a pointer, and `<-chan T(x)` as one
        // to a channel. In Go the operator comes last.
        match (
            Kind::of(callee).filter(|_| is_bare(callee)),
            callee.children,
        ) {
            (Some(StarExpression), &[star, operand]) => {
                let inner = placement_for(Role::Expression);
                let call = with_stack(|| self.call(operand, arguments, inner));
                return self.joined(StarExpression, &[star, call], at);
            }
            (Some(ChannelType), [arrow, rest @ ..]) if arrow.is_token("<-") => {
                let channel = self.joined(ChannelType, rest, placement_for(Role::Type));
                let call = self.call(channel, arguments, placement_for(Role::Expression));
                return self.joined(UnaryExpression, &[arrow, call], at);
            }
            _ => {}
        }

        // `(*T)(x)` is far commoner than a call through a pointer.
        let converts = is_surely_type(callee) || (StarExpression.is(callee) && may_be_type(callee));
        let role = if converts && callee.label != Label::Name {
            Role::Type
        } else {
            Role::Expression
        };
        let children = [
            self.maybe_type(self.recast(callee, role)),
            self.with_type_first(callee, arguments),
        ];
        self.joined(CallExpression, &children, at)
    }

    /// `T(x)` may be a conversion, and `f[T](x)` an instance.
    fn maybe_type(self, term: Term<'a>) -> Term<'a> {
        if term.placement.role != Role::Expression || !may_be_type(term) {
            return term;
        }
        let marked = |child: &Term<'a>| with_stack(|| self.maybe_type(child));
        let term = match (Kind::of(term), term.children) {
            (Some(IndexExpression), [generic, indices]) => {
                let arguments = Vec::from_iter(indices.children.iter().map(marked));
                self.with_children(
                    term,
                    &[marked(generic), self.with_children(indices, &arguments)],
                )
            }
            (Some(StarExpression), [star, operand]) => {
                self.with_children(term, &[star, marked(operand)])
            }
            _ => term,
        };
        let placement = Placement {
            may_be_type: true,
            ..term.placement
        };
        self.arena.with_placement(term, placement)
    }

    /// The arguments of `new` and `make` start with a type, as far as can be told.
    fn with_type_first(self, callee: Term<'a>, arguments: Term<'a>) -> Term<'a> {
        match (callee.text, arguments.children) {
            (b"new" | b"make", [first, rest @ ..]) if may_be_type(first) => {
                let first = self.recast(first, Role::Type);
                self.with_children(arguments, &[&[first], rest].concat())
            }
            _ => arguments,
        }
    }

    /// An index, or the instance of a generic function or type.
    pub(super) fn index(self, operand: Term<'a>, indices: Term<'a>, at: Placement<'a>) -> Term<'a> {
        // The grammar may read `[]T[int]` as an instance of `[]T`.
        if let (Some(kind), [prefix @ .., last]) = (Kind::of(operand), operand.children)
            && is_bare(operand)
            && (kind.is_prefix_type() || (kind == FunctionType && prefix.len() > 1))
        {
            let role = if kind == StarExpression {
                at.role
            } else {
                Role::Type
            };
            let last = with_stack(|| self.index(last, indices, placement_for(role)));
            return self.joined(kind, &[prefix, &[last]].concat(), Placement { role, ..at });
        }

        let are_types = at.role == Role::Type || indices.children.len() > 1;
        let indices = self.recast_elements(indices, if are_types { Role::Type } else { at.role });
        self.joined(
            IndexExpression,
            &[self.recast(operand, at.role), indices],
            at,
        )
    }

    /// An arrow belongs to the first `chan` that can take it.
    pub(super) fn channel(self, children: &[Term<'a>], at: Placement<'a>) -> Term<'a> {
        if let [keyword, inner] = children
            && let (Some(ChannelType), [arrow, rest @ ..]) = (Kind::of(inner), inner.children)
            && arrow.is_token("<-")
            && is_bare(inner)
        {
            let element = with_stack(|| self.channel(rest, placement_for(Role::Type)));
            return self.joined(ChannelType, &[keyword, arrow, element], at);
        }
        self.joined(ChannelType, children, at)
    }

    /// The type of `type A [N * M]T`, if the grammar took its length for a type parameter. Go
    /// wants a comma after such a parameter.
    pub(super) fn misread_array(self, parameters: Term<'a>, element: Term<'a>) -> Option<Term<'a>> {
        let [parameter] = parameters.children else {
            return None;
        };
        let (&[names, constraint], outer) = (parameter.children, parameters.placement.span) else {
            return None;
        };
        let (&[left], &[star, right]) = (names.children, constraint.children) else {
            return None;
        };
        let rest = &self.source[parameter.placement.span.end()..outer.end()];
        let is_product = StarExpression.is(constraint) && is_bare(constraint);
        if !is_product || rest.contains(&b',') || !may_be_operand(right) {
            return None;
        }

        let [left, right] = [left, right].map(|it| self.recast(it, Role::Expression));
        let length = self.operation(&[left, star, right], placement_for(Role::Expression));
        let [open, close] =
            [outer.start(), outer.end() - 1].map(|start| self.token(Span::new(start, start + 1)));
        let children = [open, length, close, element];
        Some(self.node(
            ArrayType,
            &children,
            extent(&children),
            placement_for(Role::Type),
        ))
    }
}

fn may_be_operand(term: Term) -> bool {
    term.label == Label::Name || !is_surely_type(term)
}

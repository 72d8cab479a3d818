//! Where tree-sitter's tree is not the one that a Rust programmer sees.
//!
//! Each difference is normalized here, once, so that rules, types and printing need not know of it.

use super::grammar::Reading;
use super::kind::{Kind, is_statement};
use super::lexer::{Lexer, says_skip};
use super::names;
use super::split;
use crate::term::{Arena, Label, Node, Payload, Placement, Role, Span, Term};

#[derive(Clone, Copy)]
pub struct Builder<'a> {
    pub source: &'a [u8],
    pub arena: &'a Arena,
    /// Inside an attribute, where nothing is an expression.
    pub is_data: bool,
}

fn extent(terms: &[Term]) -> Span {
    terms[0]
        .placement
        .span
        .join(terms[terms.len() - 1].placement.span)
}

fn is_bare(term: Term) -> bool {
    term.source_span() == Some(term.placement.span)
}

fn is_decoration(term: Term) -> bool {
    Kind::AttributeItem.is(term) || Kind::VisibilityModifier.is(term)
}

fn placement_for(role: Role) -> Placement<'static> {
    Placement {
        role,
        ..Placement::default()
    }
}

impl<'a> Builder<'a> {
    pub fn new(source: &'a [u8], arena: &'a Arena) -> Self {
        Self {
            source,
            arena,
            is_data: false,
        }
    }

    pub fn leaf(self, label: Label, span: Span, placement: Placement<'a>) -> Term<'a> {
        let text = match label {
            Label::Name => names::value(self.spelling(span)),
            _ => self.spelling(span),
        };
        let leaf = Node {
            placement,
            ..Node::leaf(label, text)
        };
        self.arena.node(leaf.read_at(span))
    }

    /// Rust reads CRLF as LF, in literals too, so a value does not depend on its file's line ends.
    pub fn spelling(self, span: Span) -> &'a [u8] {
        let text = &self.source[span.range()];
        if !text.contains(&b'\r') {
            return text;
        }
        let kept = (0..text.len())
            .filter(|&at| !text[at..].starts_with(b"\r\n"))
            .map(|at| text[at]);
        self.arena.bytes(&kept.collect::<Vec<_>>())
    }

    pub fn token(self, span: Span) -> Term<'a> {
        self.leaf(Label::Token, span, placement_for(Role::Other))
    }

    fn labelled(
        self,
        label: Label,
        children: &[Term<'a>],
        span: Span,
        placement: Placement<'a>,
    ) -> Term<'a> {
        let node = Node {
            children: self.arena.terms(children),
            payload: if label == Label::Op {
                Payload::Tuple
            } else {
                Payload::List
            },
            placement,
            ..Node::leaf(label, b"")
        };
        self.arena.node(node.read_at(span))
    }

    pub fn node(
        self,
        kind: Kind,
        children: &[Term<'a>],
        span: Span,
        placement: Placement<'a>,
    ) -> Term<'a> {
        self.labelled(kind.label(), children, span, placement)
    }

    fn joined(self, kind: Kind, children: &[Term<'a>], placement: Placement<'a>) -> Term<'a> {
        self.node(kind, children, extent(children), placement)
    }

    pub fn normalized(
        self,
        reading: Reading,
        children: &[Term<'a>],
        span: Span,
        placement: Placement<'a>,
        parent: Reading,
    ) -> Term<'a> {
        use Kind::*;
        let kind = match (reading, children) {
            (Reading::Parentheses, [_, inner, _]) => return self.grouped(inner, span, placement),
            (Reading::Node(kind), _) => kind,
            _ => return self.operation(children, placement),
        };
        let other = placement_for(Role::Other);
        match (kind, children) {
            // `(A + B)` and `(a | b)` are parentheses, not tuples.
            (TupleType | TuplePattern, [_, inner, _])
                if !inner.is_token(",") && !RemainingFieldPattern.is(inner) =>
            {
                self.grouped(inner, span, placement)
            }
            // `if a {}` is the same expression, whether or not it is the last in its block.
            (ExpressionStatement, [only]) => self.arena.with_placement(
                only,
                Placement {
                    statement: true,
                    ..only.placement
                },
            ),
            (MatchPattern | LifetimeParameter, [only]) => only,
            // The `T` of `fn f<T>(x: T)` is the same value in both places, and so is a plain variant.
            (TypeParameter, [name]) => self.arena.with_placement(
                name,
                Placement {
                    role: Role::Parameter,
                    ..name.placement
                },
            ),
            (EnumVariant, [name]) => self.arena.with_placement(
                name,
                Placement {
                    role: Role::Variant,
                    ..name.placement
                },
            ),
            // What the parser was shown in disguise.
            (YieldExpression, [dots, ..]) if dots.text.starts_with(b"..") => {
                self.node(RangeExpression, children, span, placement)
            }
            (ReturnExpression, [keyword, value @ ..]) if keyword.text.starts_with(b"break") => {
                let mut lexer = Lexer::new(self.source, keyword.placement.span);
                let mut tokens =
                    std::iter::from_fn(|| lexer.next_code()).map(|token| self.token(token.span()));
                let (keyword, label) = (
                    tokens.next(),
                    tokens
                        .next()
                        .map(|label| self.joined(LoopLabel, &[label], other)),
                );
                self.node(
                    BreakExpression,
                    &[keyword.as_slice(), label.as_slice(), value].concat(),
                    span,
                    placement,
                )
            }
            (CallExpression, [callee, arguments]) => self.call(callee, arguments, placement),
            (AssignmentExpression | CompoundAssignmentExpr, _) => {
                self.assignment(kind, children, placement, parent)
            }
            (ArrayExpression, [.., semicolon, _, _]) if semicolon.is_token(";") => {
                self.node(ArrayRepeat, children, span, placement)
            }
            (Block, [label, colon, body @ ..]) if LoopLabel.is(label) => {
                let block = self.list(Block, body, extent(body), placement_for(Role::Expression));
                self.node(LabeledBlock, &[label, colon, block], span, placement)
            }
            // The fields of a pattern get a list of their own, like the arguments of a call.
            (TupleStructPattern | StructPattern, [name, fields @ ..]) => {
                let list = if kind == StructPattern {
                    FieldPatterns
                } else {
                    PatternArguments
                };
                self.node(
                    kind,
                    &[name, self.list(list, fields, extent(fields), other)],
                    span,
                    placement,
                )
            }
            // The `;` of `struct S where T: Copy;`, which the parser was shown as `{}`.
            (FieldDeclarationList, _) if span.len() == 1 => self.token(span),
            // A body that the parser was not shown.
            (DeclarationList, [_, _]) => {
                let items = split::items(
                    self.source,
                    Span::new(span.start() + 1, span.end() - 1),
                    self.arena,
                );
                self.node(kind, &items, span, placement)
            }
            // A macro's rules are data.
            (MacroDefinition, [keyword, name, rules @ ..]) => self.node(
                kind,
                &[keyword, name, self.token(extent(rules))],
                span,
                placement,
            ),
            (MatchArm, _) => self.arm(children, placement),
            _ if kind.list_style().is_some() => self.list(kind, children, span, placement),
            _ => self.with_decoration_outside(kind, children, span, placement),
        }
    }

    /// An integer, or the negative bound of a range, which the parser was shown as one.
    pub fn number(self, span: Span, placement: Placement<'a>) -> Term<'a> {
        let mut lexer = Lexer::new(self.source, span);
        let (Some(sign), Some(first)) = (
            lexer.next_code().filter(|sign| sign.is(b'-')),
            lexer.next_code(),
        ) else {
            return self.leaf(Label::Number, span, placement);
        };
        let digits = Span::new(first.start, span.end());
        let text = &self.source[digits.range()];
        let has_exponent = text
            .windows(2)
            .any(|pair| pair[0].is_ascii_digit() && pair[1].eq_ignore_ascii_case(&b'e'));
        let literal = if text.contains(&b'.') || (has_exponent && !text.starts_with(b"0x")) {
            self.node(Kind::FloatLiteral, &[self.token(digits)], digits, placement)
        } else {
            self.leaf(Label::Number, digits, placement)
        };
        let kind = if placement.role == Role::Expression {
            Kind::UnaryExpression
        } else {
            Kind::NegativeLiteral
        };
        self.node(
            kind,
            &[self.token(sign.span()), literal],
            span,
            placement_for(kind.role().unwrap_or(placement.role)),
        )
    }

    /// Grouping parentheses are no part of the value. They only widen its place.
    fn grouped(self, inner: Term<'a>, span: Span, placement: Placement<'a>) -> Term<'a> {
        self.arena.with_placement(
            inner,
            Placement {
                span: span,
                anchor: Some(span),
                role: inner.placement.role,
                ..placement
            },
        )
    }

    /// `a * b`, and a `let` chain, which is a flat list in the tree.
    fn operation(self, children: &[Term<'a>], placement: Placement<'a>) -> Term<'a> {
        children[1..]
            .chunks_exact(2)
            .fold(children[0], |left, rest| {
                let name = super::operators::spelled(rest[0].text)
                    .map_or(rest[0].text, |operator| operator.name().as_bytes());
                let operator = self.arena.node(Node {
                    label: Label::Custom,
                    text: name,
                    ..*rest[0]
                });
                self.labelled(
                    Label::Op,
                    &[operator, left, rest[1]],
                    extent(&[left, rest[1]]),
                    placement,
                )
            })
    }

    /// `x.f(y)` is a method call, not a call of the field `x.f`.
    fn call(self, callee: Term<'a>, arguments: Term<'a>, placement: Placement<'a>) -> Term<'a> {
        let (field, turbofish) = match callee.children {
            [field, turbofish @ ..] if Kind::GenericFunction.is(callee) && is_bare(callee) => {
                (*field, turbofish)
            }
            _ => (callee, &[][..]),
        };
        match field.children {
            [_, _, name]
                if Kind::FieldExpression.is(field)
                    && is_bare(field)
                    && name.label == Label::Name =>
            {
                self.joined(
                    Kind::MethodCall,
                    &[field.children, turbofish, &[arguments]].concat(),
                    placement,
                )
            }
            _ => self.joined(Kind::CallExpression, &[callee, arguments], placement),
        }
    }

    /// The grammar reads `a = b = c` and `return a = b` from the left, and Rust from the right.
    fn assignment(
        self,
        kind: Kind,
        children: &[Term<'a>],
        placement: Placement<'a>,
        parent: Reading,
    ) -> Term<'a> {
        use Kind::*;
        let assigns = |kind| matches!(kind, AssignmentExpression | CompoundAssignmentExpr);
        let is_range = children
            .get(1)
            .is_some_and(|operator| operator.text.starts_with(b".."));
        let mut term = self.joined(
            if is_range { RangeExpression } else { kind },
            children,
            placement,
        );
        if matches!(parent, Reading::Node(parent) if assigns(parent)) {
            return term;
        }
        while let (Some(outer), [left, operator, right]) = (Kind::of(term), term.children)
            && let (Some(inner), [start @ .., last]) = (Kind::of(left), left.children)
            && (assigns(outer) || outer == RangeExpression)
            && (assigns(inner)
                || matches!(inner, ReturnExpression | YieldExpression | BreakExpression))
            && is_bare(left)
            && last.placement.role == Role::Expression
        {
            let tail = self.joined(
                outer,
                &[last, operator, right],
                placement_for(Role::Expression),
            );
            term = self.joined(inner, &[start, &[tail]].concat(), placement);
        }
        term
    }

    /// The comma belongs to the list of arms, and the guard to the arm.
    fn arm(self, children: &[Term<'a>], placement: Placement<'a>) -> Term<'a> {
        let opened = |child: &'_ Term<'a>| {
            if Kind::MatchPattern.is(child) {
                child.children.to_vec()
            } else {
                vec![*child]
            }
        };
        let children: Vec<_> = children
            .iter()
            .filter(|child| !child.is_token(","))
            .flat_map(opened)
            .collect();
        self.with_decoration_outside(Kind::MatchArm, &children, extent(&children), placement)
    }

    fn with_decoration_outside(
        self,
        kind: Kind,
        children: &[Term<'a>],
        span: Span,
        placement: Placement<'a>,
    ) -> Term<'a> {
        let (decoration, own) = children.split_at(
            children
                .iter()
                .take_while(|child| is_decoration(child))
                .count(),
        );
        let inner = match (kind, own) {
            (_, []) => return self.node(kind, children, span, placement),
            // `S { x }` holds both the field's name and the variable.
            (Kind::ShorthandFieldInitializer, [name]) => {
                let member = self.arena.with_placement(
                    name,
                    Placement {
                        role: Role::Member,
                        ..name.placement
                    },
                );
                self.joined(kind, &[member, name], placement)
            }
            _ => self.joined(kind, own, placement),
        };
        self.decorated(decoration, inner)
    }

    fn decorated(self, decoration: &[Term<'a>], term: Term<'a>) -> Term<'a> {
        if decoration.is_empty() {
            return term;
        }
        let (own, inner) = term.split_decoration();
        let children = [decoration, own, &[inner]].concat();
        let decorated = self.labelled(
            Label::Decorated,
            &children,
            extent(&children),
            inner.placement,
        );
        let is_marked = |pair: &[Term]| {
            says_skip(
                self.source,
                Span::new(pair[0].placement.span.end(), pair[1].placement.span.start()),
            )
        };
        if children.windows(2).any(is_marked) {
            self.protected(decorated)
        } else {
            decorated
        }
    }

    fn protected(self, term: Term<'a>) -> Term<'a> {
        self.arena.node(Node {
            protected: true,
            ..*term
        })
    }

    /// Drops delimiters and separators, and joins what the tree has as siblings.
    fn list(
        self,
        kind: Kind,
        children: &[Term<'a>],
        span: Span,
        placement: Placement<'a>,
    ) -> Term<'a> {
        let mut elements: Vec<Term<'a>> = Vec::with_capacity(children.len());
        let mut pending = Vec::new();
        for &child in children.iter().filter(|child| child.label != Label::Token) {
            if is_decoration(child) {
                pending.push(child);
                continue;
            }
            let joined_as = match (Kind::of(child), elements.last()) {
                // `m!();` among items, and `if a {};`.
                (Some(Kind::EmptyStatement), Some(last)) if !is_statement(last) => {
                    Some((Kind::ExpressionStatement, child.children[0]))
                }
                // `Iterator<Item: Clone>`.
                (Some(Kind::TraitBounds), _) => Some((Kind::BoundedArgument, child)),
                _ => None,
            };
            let element = match joined_as.and_then(|joined| Some((joined, elements.pop()?))) {
                Some(((joined_kind, end), last)) => {
                    let (decoration, start) = last.split_decoration();
                    let inner = self.arena.with_placement(
                        start,
                        Placement {
                            statement: false,
                            ..start.placement
                        },
                    );
                    let placement = Placement {
                        role: Role::Other,
                        ..start.placement
                    };
                    self.decorated(
                        decoration,
                        self.joined(joined_kind, &[inner, end], placement),
                    )
                }
                None => self.decorated(&std::mem::take(&mut pending), child),
            };
            elements.push(element);
        }
        elements.append(&mut pending);
        let mut after = span.start();
        for element in &mut elements {
            let place = element.placement.span;
            if says_skip(self.source, Span::new(after, place.start())) {
                *element = self.protected(element);
            }
            after = place.end();
        }
        self.node(kind, &elements, span, placement)
    }
}

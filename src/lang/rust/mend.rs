//! Where tree-sitter's tree is not the one that a Rust programmer sees.
//!
//! Each difference is mended here, once, so that rules, types and printing need not know of it.

use super::grammar::Reading;
use super::kind::{Kind, is_statement};
use super::lexer::{Lexer, says_skip};
use super::skim;
use crate::term::{Arena, Label, Node, Operator, Role, Seat, Span, Term};

#[derive(Clone, Copy)]
pub struct Builder<'a> {
    pub source: &'a [u8],
    pub arena: &'a Arena,
    /// Inside an attribute, where nothing is an expression.
    pub is_data: bool,
}

fn extent(terms: &[Term]) -> Span {
    terms[0].seat.place.join(terms[terms.len() - 1].seat.place)
}

fn is_bare(term: Term) -> bool {
    term.span() == Some(term.seat.place)
}

fn is_decoration(term: Term) -> bool {
    Kind::AttributeItem.is(term) || Kind::VisibilityModifier.is(term)
}

fn seat_of(role: Role) -> Seat<'static> {
    Seat {
        role,
        ..Seat::default()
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

    pub fn leaf(self, label: Label, span: Span, seat: Seat<'a>) -> Term<'a> {
        self.arena.node(
            Node {
                seat,
                ..Node::leaf(label, self.spelling(span))
            }
            .read_at(span),
        )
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
        self.leaf(Label::Token, span, seat_of(Role::Other))
    }

    fn labelled(self, label: Label, kids: &[Term<'a>], span: Span, seat: Seat<'a>) -> Term<'a> {
        let node = Node {
            kids: self.arena.terms(kids),
            listed: label != Label::Op,
            seat,
            ..Node::leaf(label, b"")
        };
        self.arena.node(node.read_at(span))
    }

    pub fn node(self, kind: Kind, kids: &[Term<'a>], span: Span, seat: Seat<'a>) -> Term<'a> {
        self.labelled(kind.label(), kids, span, seat)
    }

    fn joined(self, kind: Kind, kids: &[Term<'a>], seat: Seat<'a>) -> Term<'a> {
        self.node(kind, kids, extent(kids), seat)
    }

    pub fn mended(
        self,
        reading: Reading,
        kids: &[Term<'a>],
        span: Span,
        seat: Seat<'a>,
        parent: Reading,
    ) -> Term<'a> {
        use Kind::*;
        let kind = match (reading, kids) {
            (Reading::Parentheses, [_, inner, _]) => return self.grouped(inner, span, seat),
            (Reading::Node(kind), _) => kind,
            _ => return self.operation(kids, seat),
        };
        let other = seat_of(Role::Other);
        match (kind, kids) {
            // `(A + B)` and `(a | b)` are parentheses, not tuples.
            (TupleType | TuplePattern, [_, inner, _])
                if !inner.is_token(",") && !RemainingFieldPattern.is(inner) =>
            {
                self.grouped(inner, span, seat)
            }
            // `if a {}` is the same expression, whether or not it is the last in its block.
            (ExpressionStatement, [only]) => self.arena.seated(
                only,
                Seat {
                    statement: true,
                    ..only.seat
                },
            ),
            (MatchPattern | LifetimeParameter, [only]) => only,
            // The `T` of `fn f<T>(x: T)` is the same value in both places, and so is a plain variant.
            (TypeParameter, [name]) => self.arena.seated(
                name,
                Seat {
                    role: Role::Parameter,
                    ..name.seat
                },
            ),
            (EnumVariant, [name]) => self.arena.seated(
                name,
                Seat {
                    role: Role::Variant,
                    ..name.seat
                },
            ),
            // What the parser was shown in disguise.
            (YieldExpression, [dots, ..]) if dots.text.starts_with(b"..") => {
                self.node(RangeExpression, kids, span, seat)
            }
            (ReturnExpression, [keyword, value @ ..]) if keyword.text.starts_with(b"break") => {
                let mut lexer = Lexer::new(self.source, keyword.seat.place);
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
                    seat,
                )
            }
            (CallExpression, [callee, arguments]) => self.call(callee, arguments, seat),
            (AssignmentExpression | CompoundAssignmentExpr, _) => {
                self.assignment(kind, kids, seat, parent)
            }
            (ArrayExpression, [.., semicolon, _, _]) if semicolon.is_token(";") => {
                self.node(ArrayRepeat, kids, span, seat)
            }
            (Block, [label, colon, body @ ..]) if LoopLabel.is(label) => {
                let block = self.list(Block, body, extent(body), seat_of(Role::Expression));
                self.node(LabeledBlock, &[label, colon, block], span, seat)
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
                    seat,
                )
            }
            // The `;` of `struct S where T: Copy;`, which the parser was shown as `{}`.
            (FieldDeclarationList, _) if span.len() == 1 => self.token(span),
            // A body that the parser was not shown.
            (DeclarationList, [_, _]) => {
                let items = skim::items(
                    self.source,
                    Span::new(span.start() + 1, span.end() - 1),
                    self.arena,
                );
                self.node(kind, &items, span, seat)
            }
            // A macro's rules are data.
            (MacroDefinition, [keyword, name, rules @ ..]) => self.node(
                kind,
                &[keyword, name, self.token(extent(rules))],
                span,
                seat,
            ),
            (MatchArm, _) => self.arm(kids, seat),
            _ if kind.list_style().is_some() => self.list(kind, kids, span, seat),
            _ => self.with_decoration_outside(kind, kids, span, seat),
        }
    }

    /// An integer, or the negative bound of a range, which the parser was shown as one.
    pub fn number(self, span: Span, seat: Seat<'a>) -> Term<'a> {
        let mut lexer = Lexer::new(self.source, span);
        let (Some(sign), Some(first)) = (
            lexer.next_code().filter(|sign| sign.is(b'-')),
            lexer.next_code(),
        ) else {
            return self.leaf(Label::Number, span, seat);
        };
        let digits = Span::new(first.start, span.end());
        let text = &self.source[digits.range()];
        let has_exponent = text
            .windows(2)
            .any(|pair| pair[0].is_ascii_digit() && pair[1].eq_ignore_ascii_case(&b'e'));
        let literal = if text.contains(&b'.') || (has_exponent && !text.starts_with(b"0x")) {
            self.node(Kind::FloatLiteral, &[self.token(digits)], digits, seat)
        } else {
            self.leaf(Label::Number, digits, seat)
        };
        let kind = if seat.role == Role::Expression {
            Kind::UnaryExpression
        } else {
            Kind::NegativeLiteral
        };
        self.node(
            kind,
            &[self.token(sign.span()), literal],
            span,
            seat_of(kind.role().unwrap_or(seat.role)),
        )
    }

    /// Grouping parentheses are no part of the value. They only widen its place.
    fn grouped(self, inner: Term<'a>, span: Span, seat: Seat<'a>) -> Term<'a> {
        self.arena.seated(
            inner,
            Seat {
                place: span,
                home: span,
                role: inner.seat.role,
                ..seat
            },
        )
    }

    /// `a * b`, and a `let` chain, which is a flat list in the tree.
    fn operation(self, kids: &[Term<'a>], seat: Seat<'a>) -> Term<'a> {
        kids[1..].chunks_exact(2).fold(kids[0], |left, rest| {
            let name = Operator::spelled(rest[0].text)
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
                seat,
            )
        })
    }

    /// `x.f(y)` is a method call, not a call of the field `x.f`.
    fn call(self, callee: Term<'a>, arguments: Term<'a>, seat: Seat<'a>) -> Term<'a> {
        let (field, turbofish) = match callee.kids {
            [field, turbofish @ ..] if Kind::GenericFunction.is(callee) && is_bare(callee) => {
                (*field, turbofish)
            }
            _ => (callee, &[][..]),
        };
        match field.kids {
            [_, _, name]
                if Kind::FieldExpression.is(field)
                    && is_bare(field)
                    && name.label == Label::Name =>
            {
                self.joined(
                    Kind::MethodCall,
                    &[field.kids, turbofish, &[arguments]].concat(),
                    seat,
                )
            }
            _ => self.joined(Kind::CallExpression, &[callee, arguments], seat),
        }
    }

    /// The grammar reads `a = b = c` and `return a = b` from the left, and Rust from the right.
    fn assignment(
        self,
        kind: Kind,
        kids: &[Term<'a>],
        seat: Seat<'a>,
        parent: Reading,
    ) -> Term<'a> {
        use Kind::*;
        let assigns = |kind| matches!(kind, AssignmentExpression | CompoundAssignmentExpr);
        let is_range = kids
            .get(1)
            .is_some_and(|operator| operator.text.starts_with(b".."));
        let mut term = self.joined(if is_range { RangeExpression } else { kind }, kids, seat);
        if matches!(parent, Reading::Node(parent) if assigns(parent)) {
            return term;
        }
        while let (Some(outer), [left, operator, right]) = (Kind::of(term), term.kids)
            && let (Some(inner), [start @ .., last]) = (Kind::of(left), left.kids)
            && (assigns(outer) || outer == RangeExpression)
            && (assigns(inner)
                || matches!(inner, ReturnExpression | YieldExpression | BreakExpression))
            && is_bare(left)
            && last.seat.role == Role::Expression
        {
            let tail = self.joined(outer, &[last, operator, right], seat_of(Role::Expression));
            term = self.joined(inner, &[start, &[tail]].concat(), seat);
        }
        term
    }

    /// The comma belongs to the list of arms, and the guard to the arm.
    fn arm(self, kids: &[Term<'a>], seat: Seat<'a>) -> Term<'a> {
        let opened = |kid: &'_ Term<'a>| {
            if Kind::MatchPattern.is(kid) {
                kid.kids.to_vec()
            } else {
                vec![*kid]
            }
        };
        let kids: Vec<_> = kids
            .iter()
            .filter(|kid| !kid.is_token(","))
            .flat_map(opened)
            .collect();
        self.with_decoration_outside(Kind::MatchArm, &kids, extent(&kids), seat)
    }

    fn with_decoration_outside(
        self,
        kind: Kind,
        kids: &[Term<'a>],
        span: Span,
        seat: Seat<'a>,
    ) -> Term<'a> {
        let (decoration, own) =
            kids.split_at(kids.iter().take_while(|kid| is_decoration(kid)).count());
        let inner = match (kind, own) {
            (_, []) => return self.node(kind, kids, span, seat),
            // `S { x }` holds both the field's name and the variable.
            (Kind::ShorthandFieldInitializer, [name]) => {
                let member = self.arena.seated(
                    name,
                    Seat {
                        role: Role::Member,
                        ..name.seat
                    },
                );
                self.joined(kind, &[member, name], seat)
            }
            _ => self.joined(kind, own, seat),
        };
        self.decorated(decoration, inner)
    }

    fn decorated(self, decoration: &[Term<'a>], term: Term<'a>) -> Term<'a> {
        if decoration.is_empty() {
            return term;
        }
        let (own, inner) = term.split_decoration();
        let kids = [decoration, own, &[inner]].concat();
        let decorated = self.labelled(Label::Decorated, &kids, extent(&kids), inner.seat);
        let is_marked = |pair: &[Term]| {
            says_skip(
                self.source,
                Span::new(pair[0].seat.place.end(), pair[1].seat.place.start()),
            )
        };
        if kids.windows(2).any(is_marked) {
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
    fn list(self, kind: Kind, kids: &[Term<'a>], span: Span, seat: Seat<'a>) -> Term<'a> {
        let mut elements: Vec<Term<'a>> = Vec::with_capacity(kids.len());
        let mut pending = Vec::new();
        for &kid in kids.iter().filter(|kid| kid.label != Label::Token) {
            if is_decoration(kid) {
                pending.push(kid);
                continue;
            }
            let joined_as = match (Kind::of(kid), elements.last()) {
                // `m!();` among items, and `if a {};`.
                (Some(Kind::EmptyStatement), Some(last)) if !is_statement(last) => {
                    Some((Kind::ExpressionStatement, kid.kids[0]))
                }
                // `Iterator<Item: Clone>`.
                (Some(Kind::TraitBounds), _) => Some((Kind::BoundedArgument, kid)),
                _ => None,
            };
            let element = match joined_as.and_then(|joined| Some((joined, elements.pop()?))) {
                Some(((joined_kind, end), last)) => {
                    let (decoration, start) = last.split_decoration();
                    let inner = self.arena.seated(
                        start,
                        Seat {
                            statement: false,
                            ..start.seat
                        },
                    );
                    let seat = Seat {
                        role: Role::Other,
                        ..start.seat
                    };
                    self.decorated(decoration, self.joined(joined_kind, &[inner, end], seat))
                }
                None => self.decorated(&std::mem::take(&mut pending), kid),
            };
            elements.push(element);
        }
        elements.append(&mut pending);
        let mut after = span.start();
        for element in &mut elements {
            let place = element.seat.place;
            if says_skip(self.source, Span::new(after, place.start())) {
                *element = self.protected(element);
            }
            after = place.end();
        }
        self.node(kind, &elements, span, seat)
    }
}

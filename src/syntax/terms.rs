//! Reads terms and patterns, in core syntax and with the arithmetic sugar.

use super::ast::{Head, TermExpr, TermKind, Variable};
use super::lexer::{Symbol, TokenKind};
use super::parser::{Parsed, Parser};
use crate::term::Operator;

/// From the loosest to the tightest.
const LEVELS: [[(Symbol, Operator); 2]; 2] = [
    [
        (Symbol::Plus, Operator::Add),
        (Symbol::Minus, Operator::Sub),
    ],
    [
        (Symbol::Star, Operator::Mul),
        (Symbol::Slash, Operator::Div),
    ],
];

impl Parser<'_> {
    pub(super) fn at_term(&self, ahead: usize) -> bool {
        match self.peek(ahead) {
            TokenKind::Symbol(symbol) => matches!(symbol, Symbol::OpenParen | Symbol::OpenBracket),
            TokenKind::Invalid | TokenKind::End => false,
            _ => true,
        }
    }

    /// Whether the `op n` of `m op n` comes next.
    fn at_operator_variable(&self) -> bool {
        matches!(self.peek(0), TokenKind::Lower(_) | TokenKind::Capture(_)) && self.at_term(1)
    }

    pub(super) fn term(&mut self) -> Parsed<TermExpr> {
        self.nested(|parser| {
            let left = parser.arithmetic(0)?;
            if !parser.at_operator_variable() {
                return Ok(left);
            }
            let operator = parser.atom()?;
            Ok(infix(operator, left, parser.arithmetic(0)?))
        })
    }

    fn arithmetic(&mut self, level: usize) -> Parsed<TermExpr> {
        let Some(operators) = LEVELS.get(level) else {
            return self.variant();
        };
        let mut left = self.arithmetic(level + 1)?;
        while let Some(&(_, operator)) = operators.iter().find(|entry| self.sees(entry.0)) {
            self.descend()?;
            let operator = TermExpr {
                kind: TermKind::Variant(Head::Operator(operator), None),
                span: self.advance(),
            };
            left = infix(operator, left, self.arithmetic(level + 1)?);
        }
        Ok(left)
    }

    fn variant(&mut self) -> Parsed<TermExpr> {
        let has_head = matches!(self.peek(0), TokenKind::Upper(_) | TokenKind::Number(_));
        let mut term = self.atom()?;
        if let TermKind::Variant(head, payload) = &mut term.kind
            && has_head
            && self.at_term(0)
            && !(matches!(head, Head::Number(_)) && self.at_operator_variable())
        {
            *payload = Some(Box::new(self.nested(Self::variant)?));
            term.span = self.since(term.span);
        }
        Ok(term)
    }

    pub(super) fn variable(&mut self) -> Parsed<Variable> {
        let variable = match self.peek(0).clone() {
            TokenKind::Capture(variable) => variable,
            TokenKind::Lower(name) => Variable {
                name: if name == "_" { String::new() } else { name },
                list: false,
                span: self.span(),
            },
            _ => return self.expected("a variable"),
        };
        self.advance();
        Ok(variable)
    }

    pub(super) fn atom(&mut self) -> Parsed<TermExpr> {
        let start = self.span();
        let constant = |parser: &mut Self, kind| {
            Ok(TermExpr {
                kind,
                span: parser.advance(),
            })
        };
        let kind = match self.peek(0).clone() {
            TokenKind::Upper(name) => {
                return constant(self, TermKind::Variant(Head::Label(name), None));
            }
            TokenKind::Number(digits) => {
                return constant(self, TermKind::Variant(Head::Number(digits), None));
            }
            TokenKind::DoubleQuoted(text) => {
                return constant(self, TermKind::Variant(Head::Name(text), None));
            }
            TokenKind::SingleQuoted(text) => {
                return constant(self, TermKind::Variant(Head::Token(text), None));
            }
            TokenKind::Quote(quote) => return constant(self, TermKind::Quote(quote)),
            TokenKind::Lower(_) | TokenKind::Capture(_) => TermKind::Variable(self.variable()?),
            _ if self.eat(Symbol::OpenBracket) => {
                TermKind::List(self.terms_until(Symbol::CloseBracket)?)
            }
            _ if self.eat(Symbol::OpenParen) => {
                let mut terms = self.terms_until(Symbol::CloseParen)?;
                if terms.len() == 1 {
                    terms.remove(0).kind
                } else {
                    TermKind::Tuple(terms)
                }
            }
            _ => return self.expected("a term"),
        };
        Ok(TermExpr {
            kind,
            span: self.since(start),
        })
    }

    fn terms_until(&mut self, close: Symbol) -> Parsed<Vec<TermExpr>> {
        let mut terms = Vec::new();
        while !self.eat(close) {
            terms.push(self.term()?);
            if !self.eat(Symbol::Comma) {
                self.expect(close)?;
                break;
            }
        }
        Ok(terms)
    }
}

fn infix(operator: TermExpr, left: TermExpr, right: TermExpr) -> TermExpr {
    let span = left.span.join(right.span);
    TermExpr {
        kind: TermKind::Infix(Box::new([operator, left, right])),
        span,
    }
}

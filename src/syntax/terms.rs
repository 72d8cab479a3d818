//! Reads terms and patterns, in core syntax and with the arithmetic sugar.

use super::ast::{Arity, Constructor, Infix, TermExpr, TermKind, Variable};
use super::parser::{Parsed, Parser};
use super::token::{ElvTokenKind, Symbol};
use crate::term::Operator;

/// The operators that bind equally tightly.
type Operators = [(Symbol, Operator); 2];

const ADDITIVE: Operators = [
    (Symbol::Plus, Operator::Add),
    (Symbol::Minus, Operator::Sub),
];
const MULTIPLICATIVE: Operators = [
    (Symbol::Star, Operator::Mul),
    (Symbol::Slash, Operator::Div),
];

impl Parser<'_> {
    pub fn term(&mut self) -> Parsed<TermExpr> {
        self.nested(|parser| {
            let left = parser.sum()?;
            if !parser.at_operator_variable() {
                return Ok(left);
            }

            let operator = parser.atom()?;
            Ok(infix(left, operator, parser.sum()?))
        })
    }

    /// Whether the `op n` of `m op n` comes next.
    fn at_operator_variable(&self) -> bool {
        let at_variable = matches!(
            self.peek(),
            ElvTokenKind::Lower(_) | ElvTokenKind::Capture(_)
        );
        at_variable && self.peek_ahead(1).starts_term() && !self.at_next_using()
    }

    fn sum(&mut self) -> Parsed<TermExpr> {
        self.left_associative(ADDITIVE, Self::product)
    }

    fn product(&mut self) -> Parsed<TermExpr> {
        self.left_associative(MULTIPLICATIVE, Self::variant)
    }

    fn left_associative(
        &mut self,
        operators: Operators,
        operand: fn(&mut Self) -> Parsed<TermExpr>,
    ) -> Parsed<TermExpr> {
        let mut left = operand(self)?;
        while let Some(&(_, operator)) = operators.iter().find(|&&(symbol, _)| self.sees(symbol)) {
            self.descend()?;
            let operator = self.constant(Constructor::Operator(operator));
            left = infix(left, operator, operand(self)?);
        }
        Ok(left)
    }

    /// An atom, and its payload if it is a label or a number that has one.
    fn variant(&mut self) -> Parsed<TermExpr> {
        let is_label = matches!(self.peek(), ElvTokenKind::Upper(_));
        let is_number = matches!(self.peek(), ElvTokenKind::Number(_));
        let mut term = self.atom()?;

        // In `1 op n`, the `op` is not the payload of `1`.
        let takes_payload = is_label || (is_number && !self.at_operator_variable());
        if takes_payload
            && self.peek().starts_term()
            && !self.at_next_using()
            && let TermKind::Variant(_, payload) = &mut term.kind
        {
            *payload = Some(Box::new(self.nested(Self::variant)?));
            term.span = self.since(term.span);
        }
        Ok(term)
    }

    pub fn variable(&mut self) -> Parsed<Variable> {
        let variable = match self.peek() {
            ElvTokenKind::Capture(variable) => variable.clone(),
            ElvTokenKind::Lower(name) => Variable::new(name, Arity::One, self.span()),
            _ => return self.expected("a variable"),
        };
        self.advance();
        Ok(variable)
    }

    pub fn atom(&mut self) -> Parsed<TermExpr> {
        let start = self.span();
        let kind = match self.peek().clone() {
            ElvTokenKind::Upper(name) => return Ok(self.constant(Constructor::Label(name))),
            ElvTokenKind::Number(digits) => return Ok(self.constant(Constructor::Number(digits))),
            ElvTokenKind::DoubleQuoted(text) => return Ok(self.constant(Constructor::Name(text))),
            ElvTokenKind::SingleQuoted(text) => return Ok(self.constant(Constructor::Token(text))),
            ElvTokenKind::Quote(quote) => {
                self.advance();
                TermKind::Quote(quote)
            }
            ElvTokenKind::Lower(_) | ElvTokenKind::Capture(_) => {
                TermKind::Variable(self.variable()?)
            }
            ElvTokenKind::Symbol(Symbol::OpenBracket) => {
                TermKind::List(self.terms_between(Symbol::OpenBracket, Symbol::CloseBracket)?)
            }
            ElvTokenKind::Symbol(Symbol::OpenParen) => {
                let mut terms = self.terms_between(Symbol::OpenParen, Symbol::CloseParen)?;
                match terms.len() {
                    1 => terms.remove(0).kind,
                    _ => TermKind::Tuple(terms),
                }
            }
            _ => return self.expected("a term"),
        };

        let span = self.since(start);
        Ok(TermExpr { kind, span })
    }

    /// Takes the next token as a variant without a payload.
    fn constant(&mut self, constructor: Constructor) -> TermExpr {
        TermExpr {
            kind: TermKind::Variant(constructor, None),
            span: self.advance(),
        }
    }

    fn terms_between(&mut self, open: Symbol, close: Symbol) -> Parsed<Vec<TermExpr>> {
        self.expect(open)?;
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

fn infix(left: TermExpr, operator: TermExpr, right: TermExpr) -> TermExpr {
    TermExpr {
        span: left.span.join(right.span),
        kind: TermKind::Infix(Box::new(Infix {
            left,
            operator,
            right,
        })),
    }
}
